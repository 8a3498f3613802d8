using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Pipeline.Tests.Build;
using static PhyloEpi.Tracks.Pipeline.Tests.Tracks.ExpectedTrack;

namespace PhyloEpi.Tracks.Pipeline.Tests.Tracks;

/// <summary>Every track, read back by pyBigWig, @gmod/bbi and rtracklayer.</summary>
public sealed class IndependentReaderTests : IDisposable
{
    // `query` rounds to six digits.
    private const double Rounding = 2e-5;

    // A bigWig's values are multiples of 1/128.
    private const double HalfStep = (1.0 / 256) + Rounding;

    private static readonly string[][] Readers =
    [
        [Command.Python, "tests/readers/read_tracks.py"],
        ["node", "tests/readers/read_tracks.mjs"],
        ["Rscript", "tests/readers/read_tracks.R"],
    ];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheBloodData()
    {
        var dataset = Builds.Run(
            folder["out"], Builds.Blood, "--genes", Repository.SharedData("mm9/ensembl_genes.bed.gz"), "--islands",
            Repository.SharedData("mm9/cpgIslandExt.txt.gz"));

        Assert.Equal(
            Enum.GetValues<TrackKind>().Except([TrackKind.Features]),
            dataset.Manifest.Tracks.Select(track => track.Kind).Distinct());
        AssertReadBack(dataset);
    }

    [Fact]
    public void VerySparseTracksWithSitesAtTheEdges()
    {
        (string, int)[] sites = [("chr1", 0), ("chr1", 63), ("chr1", 197_195_430), ("chrX", 65_535), ("chrM", 16_297)];

        AssertReadBack(Builds.Run(folder["out"], Builds.Tiny(folder, sites)));
    }

    [Fact]
    public void AnAssemblyOfSeventyThousandContigs()
    {
        var sizes = folder.Write("contigs.sizes",
            string.Concat(Enumerable.Range(1, 70_000).Select(contig => $"scaffold_{contig}\t{5000 + contig}\n")));

        // More than 256 contigs have sites, which gives the index of blocks two levels as well.
        var sites = Enumerable.Range(0, 301)
            .Select(step => $"scaffold_{70_000 - (233 * step)}")
            .SelectMany(contig => Enumerable.Range(0, 6).Select(site => (contig, 100 + (15 * site))));
        var study = Builds.Tiny(folder, sites, "draft1");
        var dataset = Builds.Run(folder["out"], study, "--chrom-sizes", sizes, "--paper-only");
        AssertReadBack(dataset);
        Assert.Single(dataset.ShardsByFile);

        using var regions = dataset.OpenRegions();
        var track = dataset.Manifest.Tracks.Single(track => track.Kind == TrackKind.DenseRegions);
        var path = Path.Combine(dataset.Folder, track.Path);
        var names = regions.Select(region => region.Name!);
        var found = Command.Run("node", ["tests/readers/find_names.mjs", path, .. names]).Succeeded();
        Assert.Equal(301, regions.Count);
        Assert.Equal(regions.Select(region => $"100 177 {region.Name}"), found.TrimEnd().Split('\n'));
    }

    [Fact]
    public void TablesOpenInAnotherArrowLibrary()
    {
        var dataset = Builds.Run(folder["out"], Builds.Blood);
        var shard = dataset.Shards.MaxBy(shard => shard.Sites)!;
        var sites = Builds.Query(dataset, shard.Chromosome.Name, "--posteriors");

        string[] words = ["chrom", "start", "end", "category", "CLP.state"];
        Assert.Equal(
            sites.Select(row => words.Select(column => row[column])), Read(DatasetLayout.SitesPart, words));
        Assert.Equal(
            sites.Select(row => Number(row["CLP.upper"])),
            Read(DatasetLayout.EstimatesPart, "CLP.upper").Select(cells => Number(cells[0])),
            (printed, read) => Math.Abs(printed - read) < Rounding);
        Assert.Equal(
            Counts(),
            Read(DatasetLayout.CallsPart, [.. dataset.Manifest.Samples.Select(sample => $"{sample.Name}.total")]));

        IEnumerable<string[]> Read(string part, params string[] columns)
        {
            var file = dataset.FullPathOf(new PartFile(part, shard.FileName));
            var lines = Command.Run("node", ["tests/readers/read_arrow.mjs", file, .. columns]).Succeeded();
            return lines.TrimEnd().Split('\n').Select(line => line.Split('\t'));
        }

        IEnumerable<string[]> Counts()
        {
            using var calls = dataset.OpenCalls(shard);
            var totals = calls.Read(..).Total;
            return Enumerable.Range(0, shard.Sites).Select(row => Array.ConvertAll(totals, total => $"{total[row]}"));
        }
    }

    private static void AssertReadBack(Dataset dataset)
    {
        var expectations = new ExpectedTrack(dataset);
        var tracks = dataset.Manifest.Tracks
            .ToDictionary(track => Path.Combine(dataset.Folder, track.Path), expectations.Of);

        // pyBigWig finds a name by linear search, so of 70,000 contigs it is asked only for the first and those with
        // sites.
        var asked = string.Join(',', dataset.Genome.Chromosomes
            .Where(chromosome => chromosome.Index < 100 || dataset.ShardsOf(chromosome).Count > 0)
            .Select(chromosome => chromosome.Name));
        foreach (var reader in Readers)
        {
            var lines = Command.Run(reader[0], [reader[1], asked, .. tracks.Keys]).Succeeded()
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => line.Split('\t'))
                .ToLookup(cells => (Path: cells[0], Kind: cells[1]), cells => cells[2..]);
            Assert.All(lines, group => Assert.True(group.Key.Kind is "item" or "zoom", $"{reader[1]}: {group.Key}"));
            foreach (var (path, expected) in tracks)
            {
                var isBigWig = path.EndsWith(".bw", StringComparison.Ordinal);
                AssertItems(expected, [.. lines[(path, "item")]], isBigWig);
                var canSummarise = isBigWig || reader[0] == "node";
                Assert.True(lines[(path, "zoom")].Any() || !canSummarise, $"{reader[1]} read no summary of {path}");
                var stored = lines[(path, "item")]
                    .Select(cells => new Item(cells[0], (int)Number(cells[1]), (int)Number(cells[2]), cells[3]));
                AssertSummaries([.. stored], lines[(path, "zoom")], isBigWig);
            }
        }
    }

    private static void AssertItems(List<Item> expected, string[][] read, bool isBigWig)
    {
        Assert.Equal(expected.Count, read.Length);
        var pairs = expected.OrderBy(item => item.Chromosome, StringComparer.Ordinal)
            .Zip(read.OrderBy(cells => cells[0], StringComparer.Ordinal));
        foreach (var (item, cells) in pairs)
        {
            var extra = string.Join('\t', cells.Skip(9));
            var isRight = (item.Chromosome, item.Start, item.End) == (cells[0], Number(cells[1]), Number(cells[2]))
                && (isBigWig ? Math.Abs(Number(item.Value) - Number(cells[3])) < HalfStep : item.Value == cells[3])
                && (cells.Length <= 7 || (cells[6], cells[7]) == (cells[1], cells[2]))
                && (cells.Length <= 9 || extra.StartsWith(item.Extra, StringComparison.Ordinal));
            if (!isRight)
            {
                Assert.Fail($"Expected {item}, but read {string.Join(' ', cells)}.");
            }
        }
    }

    // A summary is chrom, start, end, mean, min and max, and from @gmod/bbi its level. A bigBed's is of depth.
    private static void AssertSummaries(List<Item> items, IEnumerable<string[]> summaries, bool isBigWig)
    {
        var covered = items.GroupBy(item => item.Chromosome).ToDictionary(
            group => group.Key, group => isBigWig
                ? [.. group.Select(item => (item.Start, item.End, Value: Number(item.Value)))]
                : Depths(group));
        foreach (var level in summaries.GroupBy(cells => (Chromosome: cells[0], Level: cells.ElementAtOrDefault(6))))
        {
            var pieces = covered[level.Key.Chromosome];
            var next = 0;
            var summarised = 0L;
            foreach (var cells in level)
            {
                var start = (int)Number(cells[1]);
                var end = (int)Number(cells[2]);
                next += pieces.Skip(next).TakeWhile(piece => piece.End <= start).Count();
                var within = pieces.Skip(next).TakeWhile(piece => piece.Start < end)
                    .Select(piece => (Bases: Math.Min(end, piece.End) - Math.Max(start, piece.Start), piece.Value))
                    .ToList();
                var bases = within.Sum(piece => piece.Bases);
                summarised += bases;
                Assert.Equal(within.Sum(piece => piece.Bases * piece.Value) / bases, Number(cells[3]), 1e-4);
                Assert.Equal(within.Min(piece => piece.Value), Number(cells[4]), Rounding);
                Assert.Equal(within.Max(piece => piece.Value), Number(cells[5]), Rounding);
            }

            Assert.Equal(pieces.Sum(piece => (long)piece.End - piece.Start), summarised);
        }
    }

    private static List<(int Start, int End, double Value)> Depths(IEnumerable<Item> items)
    {
        var steps = items.SelectMany(item => new[] { (At: item.Start, Step: 1), (At: item.End, Step: -1) })
            .OrderBy(step => step.At).ToList();
        List<(int Start, int End, double Value)> pieces = [];
        var depth = 0;
        foreach (var (step, next) in steps.Zip(steps.Skip(1)))
        {
            depth += step.Step;
            if (depth > 0 && step.At < next.At)
            {
                pieces.Add((step.At, next.At, depth));
            }
        }

        return pieces;
    }
}
