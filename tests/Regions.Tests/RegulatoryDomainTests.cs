namespace PhyloEpi.Tracks.Regions.Tests;

public sealed class RegulatoryDomainTests
{
    [Fact]
    public void ADomainReachesItsNeighboursBasalDomainsOrAMegabase()
    {
        var chromosome = new Chromosome(0, "chr1", 5_000_000);
        Feature Gene(string name, int start, int end, Strand strand) =>
            new(new Locus(chromosome, new Interval(start, end)), name, strand);
        Feature[] transcripts =
        [
            Gene("Last", 4_000_000, 4_500_000, Strand.Minus), Gene("First", 2000, 9000, Strand.Plus),
            Gene("First", 7000, 9000, Strand.Plus), Gene("Second", 90_000, 100_000, Strand.Minus),
            Gene("Close", 103_000, 110_000, Strand.Plus), Gene("", 300_000, 400_000, Strand.Plus),
        ];

        Assert.Equal(
            [
                ("First", 0, 98_000), ("Second", 3000, 105_000), ("Close", 98_000, 1_103_000),
                ("Last", 3_500_000, 5_000_000),
            ],
            RegulatoryDomains.Of(transcripts).Select(gene => (gene.Name, gene.Locus.Span.Start, gene.Locus.Span.End)));
    }
}
