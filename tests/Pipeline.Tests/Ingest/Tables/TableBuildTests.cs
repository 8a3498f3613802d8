using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Queries;
using PhyloEpi.Tracks.Queries.Tables;

namespace PhyloEpi.Tracks.Pipeline.Tests.Ingest.Tables;

/// <summary>Spans and probes, from a table through to the queries and the tracks.</summary>
public sealed class TableBuildTests
{
    private const string ReadWig = "import sys, pyBigWig\n"
        + "for start, end, value in pyBigWig.open(sys.argv[1]).intervals('chr1'): print(start, end, round(value, 2))";

    [Fact]
    public void QueriesFindEveryOverlappingRegionOnce()
    {
        var random = new Random(1);
        (int Start, int End)[] regions = [.. Enumerable.Range(0, 700)
            .Select(_ => 7 * random.Next(1, 900))
            .Select(start => (start, start + (random.Next(20) == 0 ? random.Next(3_000) : random.Next(40)) + 3))
            .Distinct()
            .Order()];
        using var study = new TestStudy().WithTable(
            string.Join('|', ["chr,start,end,A,B", .. regions.Select(one => $"chr1,{one.Start},{one.End},0.1,0.9")]),
            "A", "B");
        var dataset = Build(study, "--paper-only", "--shard-sites", "300");

        for (var trial = 0; trial < 30; trial++)
        {
            int[] places = [.. Enumerable.Range(0, 3).Select(_ => random.Next(7_000))];
            var request = new V1.SitesRequest
            {
                PageSize = 1 + (trial % 4),
                Intervals = { places.Select(at => new V1.Interval { Chrom = "chr1", Start = at, End = at + 9 }) },
            };
            var expected = regions.Where(one => places.Any(place => one.Start < place + 9 && place < one.End));
            Assert.Equal(expected, Sites(dataset, request).Select(site => (site.Start, site.End)));
        }
    }

    [Fact]
    public void ABigWigHasEachRegionAndTheMeanWhereTheyOverlap()
    {
        var rows = "chr,start,end,A,B|chr1,103,200,20,5|chr1,103,150,40,5|chr1,180,260,80,5|chr1,300,333,NA,5|"
            + "chr1,400,444,50,5";
        using var study = new TestStudy().WithTable(rows, "A", "B");
        var dataset = Build(study, "--paper-only");
        var track = dataset.Manifest.Tracks.Single(track => track is { Kind: TrackKind.Level, CellType: "A" });

        var read = Command.Run(Command.Python, "-c", ReadWig, Path.Combine(dataset.Folder, track.Path)).Succeeded();
        Assert.Equal("103 150 0.3\n150 180 0.2\n180 200 0.5\n200 260 0.8\n400 444 0.5\n", read);
    }

    [Fact]
    public void ProbesAreShownSearchedAndQueried()
    {
        var rows = "id,A,B|cg00000012_TC21,0.2,0.9|cg00000012_BC11,0.4,0.9|cg00000001,0.1,0.1|cg00000013,0.8,0.7";
        using var study = new TestStudy().WithManifest(13).WithTable(rows, "A", "B");
        var dataset = Build(study, "--manifest", study.Options.Manifest!);

        var all = Command.PhyloEpi("query", dataset.Folder).Succeeded().TrimEnd().Split('\n');
        Assert.Equal(
            ["probe", "cg00000001", "cg00000012_BC11,cg00000012_TC21", "cg00000013"],
            all.Select(line => line.Split('\t')[^1]));
        Assert.Equal(1200, Assert.Single(Sites(dataset, new() { Region = "CG00000012" })).Start);
        Assert.Equal(1200, Assert.Single(Sites(dataset, new() { Region = "cg00000012_TC21" })).Start);
        Assert.Contains("probe", Command.PhyloEpi("query", dataset.Folder, "cg0000001").Refused());
        var matches = NameSearch.Answer(dataset, new V1.SearchRequest { Query = "cg0000001" }).Matches;
        Assert.Equal([1200, 1200, 1300], matches.Where(match => match.Kind == "probe").Select(match => match.Start));
    }

    private static Dataset Build(TestStudy study, params string[] options)
    {
        var (samples, tree, folder) = (study.Options.Samples, study.Options.Tree!, study.Folder["dataset"]);
        string[] files = ["--samples", samples, "--tree", tree, "--out", folder];
        Command.PhyloEpi(["build", "--genome", "mm9", .. files, .. options]).Succeeded();
        return Dataset.Open(folder);
    }

    private static List<V1.Site> Sites(Dataset dataset, V1.SitesRequest request)
    {
        var query = ResultTable.Ask(dataset, request);
        List<V1.Site> sites = [];
        var token = "";
        do
        {
            var page = (V1.SitePage)query.Page(token, CancellationToken.None);
            sites.AddRange(page.Sites);
            token = page.NextPageToken;
        }
        while (token != "");
        return sites;
    }
}
