using System.Text.Json;
using PhyloEpi.Tracks.Precompute.Ingest;

namespace PhyloEpi.Tracks.Pipeline.Tests.Ingest;

public sealed class RealStudyTests
{
    internal static StudyOptions Bock => Shared("bock2012", "mm9");

    private static StudyOptions Blood => Shared("blood-hg19", "hg19");

    [Fact]
    public void BockGivesTheExpectedSitesAndObservations()
    {
        var result = Ingested.From(Bock);

        string[][] expected =
            [.. File.ReadLines(Repository.SharedData("bock2012/expected/sites.tsv")).Select(line => line.Split('\t'))];
        bool IsCovered(MergedSite site, string cellType) => result.Samples
            .Where((_, sample) => site.Total[sample] > 0)
            .Any(sample => sample.Name.StartsWith($"{cellType}_", StringComparison.Ordinal));
        string Found(MergedSite site) =>
            $"{site.Chromosome} {site.Start} {string.Concat(expected[0][4..].Select(type => IsCovered(site, type)))}";

        // An observed state is in upper case.
        static string Expected(string[] row) =>
            $"{row[0]} {row[1]} {string.Concat(row[4..].Select(state => char.IsUpper(state[0])))}";
        Assert.Equal(expected.Skip(1).Select(Expected).Order(), result.Sites.Select(Found).Order());
        Assert.Equal(
            "All 26 files: read as bismark-cov; 1-based, as bismark-cov is; strands taken as already merged, at the C.",
            Assert.Single(result.Summary.Notes));
    }

    [Fact]
    public void NothingDependsOnShardSizeOrThreads()
    {
        var options = Bock with { MinDepth = 30 };
        var small = Ingested.From(options, shardSites: 7, threads: 3);
        var large = Ingested.From(options, shardSites: 100_000, threads: 1);

        Assert.Equal(large.Lines, small.Lines);
        var json = JsonSerializer.Serialize(large.Summary);
        Assert.Equal(json, JsonSerializer.Serialize(small.Summary));
        Assert.Equal(json, JsonSerializer.Serialize(JsonSerializer.Deserialize<IngestSummary>(json)));
    }

    [Theory]
    [InlineData(false, "1-based, assumed, since the rows are not in strand pairs")]
    [InlineData(true, "1-based, since that puts its rows on the CpGs that begin and end the islands")]
    public void BloodLooksLikeBedButIsReadAsOneBased(bool withIslands, string note)
    {
        var islands = withIslands ? Repository.SharedData("blood-hg19/cpgIslandExt.chr8.txt") : null;
        var result = Ingested.From(Blood with { Islands = islands });

        // Of the 25,668 positions, 10 have no reads, and 2 are stray rows one base before a CpG of other samples.
        Assert.Equal(25_656, result.Sites.Length);
        Assert.Contains("chr8:10591730 0/3 0/2 0/0", result.Lines);
        Assert.Contains("chr8:10351672 6/10 5/8 7/8", result.Lines);
        Assert.Contains(note, result.Summary.Notes[0]);
        Assert.Contains("All 3 files: a few rows (at most 2%) span more bases than the others", result.Notes);
        Assert.DoesNotContain("in common", result.Notes);
        Assert.DoesNotContain("the levels are", result.Notes);
    }

    private static StudyOptions Shared(string name, string genome) => new()
    {
        Samples = Repository.SharedData($"{name}/samples.tsv"),
        Tree = Repository.SharedData($"{name}/lineage.nwk"),
        Genome = genome,
    };
}
