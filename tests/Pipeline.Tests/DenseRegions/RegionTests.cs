using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Pipeline.Tests.Build;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Pipeline.Tests.DenseRegions;

public sealed class RegionTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void FiltersAndAnnotationFollowThePaper()
    {
        // Five clusters of eleven CpGs, 10 bp apart, from 1000, 2000, and so on.
        var study = Builds.Tiny(folder, Enumerable.Range(1, 5)
            .SelectMany(cluster => Enumerable.Range(0, 11).Select(site => ("chr1", (1000 * cluster) + (10 * site)))));
        var repeats = folder.Write("repeats.bed", "chr1\t1051\t1052\nchr1\t2015\t2035\n");

        // The third cluster scores well on its CpGs but badly between two of them, and the fourth has no score.
        var conservation = folder.Write("scores.bedGraph",
            "chr1\t0\t3002\t1\nchr1\t3002\t3010\t-20\nchr1\t3010\t3200\t1\n"
            + "chr1\t5000\t5010\t3\nchr1\t5010\t5020\t-1\n");
        var genes = folder.Write("genes.bed", "chr1\t900\t1001\tOver\t0\t+\nchr1\t2200\t2300\tNear\t0\t-\n");
        var islands = folder.Write("islands.bed", "chr1\t1101\t1200\tCpG: 9\nchr1\t2102\t2200\tCpG: 7\n");

        var dataset = Builds.Run(
            folder["out"], study, "--paper-only", "--shard-sites", "16", "--repeats", repeats,
            "--conservation", conservation, "--genes", genes, "--islands", islands);

        using var regions = dataset.OpenRegions();
        Assert.Equal(
            [("chr1:1001-1102", 10, 1f, "Over", 0, "CpG: 9"), ("chr1:2041-2102", 7, 1f, "Near", 98, null),
                ("chr1:5001-5102", 11, 1f, "Near", 2700, null)],
            regions.Select(region => (
                region.Locus.ToString(), region.Sites, region.Conservation,
                region.Gene, region.GeneDistance, region.Island)));
        Assert.DoesNotContain(dataset.Manifest.Notes, note => note.Contains("filter was skipped"));
    }

    [Fact]
    public void ConservationAsBigWigInSmallShardsEqualsTheSameScoresAsBedGraph()
    {
        var random = new Random(5);
        var starts = Enumerable.Range(0, 3000).Select(site => (12 * site) + (site / 9 * 30) + (site / 500 * 5000));
        var study = Builds.Tiny(folder, starts.Select(start => ("chr1", start)));
        var scores = Enumerable.Range(0, 10_000)
            .Select(step => $"chr1\t{7 * step}\t{(7 * step) + random.Next(3, 8)}\t{random.Next(-8, 9) / 4.0}\n");
        var bedGraph = folder.Write("scores.bedGraph", string.Concat(scores));
        const string Convert = """
            import sys, pyBigWig
            chroms, starts, ends, scores = zip(*map(str.split, open(sys.argv[1])))
            file = pyBigWig.open(sys.argv[2], "w")
            file.addHeader([("chr1", 197195432)])
            file.addEntries(list(chroms), [*map(int, starts)], ends=[*map(int, ends)], values=[*map(float, scores)])
            file.close()
            """;
        Command.Run(Command.Python, "-c", Convert, bedGraph, folder["scores.bw"]).Succeeded();

        using var fromText = Builds
            .Run(folder["text"], study, "--paper-only", "--conservation", bedGraph)
            .OpenRegions();
        using var fromBinary = Builds
            .Run(folder["binary"], study, "--paper-only", "--conservation", folder["scores.bw"], "--shard-sites", "16")
            .OpenRegions();

        Assert.InRange(fromText.Count, 100, 250);
        Assert.Equal(fromText.ToList(), [.. fromBinary]);
    }

    [Fact]
    public void RegionsCalledInAWindowAreThoseOfTheWholeChromosome()
    {
        var random = new Random(2);
        var position = 0;
        List<(string, int)> sites = [];
        while (sites.Count < 1500)
        {
            position += random.Next(25) == 0 ? random.Next(15, 60) : random.Next(2, 15);
            sites.Add(("chr2", position));
        }

        var dataset = Builds.Run(folder["out"], Builds.Tiny(folder, sites), "--paper-only", "--shard-sites", "16");
        var chromosome = dataset.Genome.Find("chr2")!;
        using var stored = dataset.OpenRegions();

        Assert.InRange(stored.Count, 20, 100);
        Assert.All(Enumerable.Range(0, 300).Select(_ => random.Next(position + 50)), start =>
        {
            var window = new Locus(chromosome, new Interval(start, start + random.Next(1, 300)));
            var expected = stored.Where(region => region.Locus.Span.Overlaps(window.Span)).ToList();
            Assert.Equal(expected, stored.Overlapping(window));
            var called = RegionScan.Call(dataset, window, new RegionRules(), TestContext.Current.CancellationToken);
            Assert.Equal(expected.Select(region => region with { Name = null }), called);
        });
    }
}
