namespace PhyloEpi.Tracks.Regions.Tests;

public class GenomeTests
{
    private static readonly Genome Genome = new("toy", [("chr1", 300), ("chr2", 300), ("chrM", 300)]);

    [Theory]
    [InlineData("2", "chr2")]
    [InlineData("Chr2", "chr2")]
    [InlineData("MT", "chrM")]
    [InlineData("chrMT", "chrM")]
    [InlineData("3", null)]
    public void ChromosomesAreFoundUnderEitherSpelling(string name, string? expected) =>
        Assert.Equal(expected, Genome.Find(name)?.Name);

    [Fact]
    public void BuiltInLengthsAreUcscs() => Assert.Equal(
        File.ReadLines(Repository.SharedData("assemblies.tsv")).Skip(1),
        KnownGenomes.All.SelectMany(genome =>
            genome.Chromosomes.Select(chromosome => $"{genome.Name}\t{chromosome.Name}\t{chromosome.Length}")));
}
