using System.Text.Json;
using PhyloEpi.Tracks.Server.Tests.Fixtures;
using PhyloEpi.Tracks.V1;

namespace PhyloEpi.Tracks.Server.Tests.Api;

/// <summary>Every way of asking gives the sites that a plain scan of the study's own reads gives.</summary>
public sealed class AgreementTests(ServedStudy study)
{
    // Tracks hold two decimals.
    private const double TrackRounding = 0.005;

    private static readonly Interval[] Intervals = [.. RandomIntervals(60).Concat(Edges())];

    private RunningServer Server => study.Server;

    [Fact]
    public async Task GrpcGivesTheSitesAndLevelsOfAScan()
    {
        foreach (var interval in Intervals)
        {
            var expected = Scan(interval);
            var found = await Server.SitesAsync(new() { Dataset = "toy", Intervals = { interval }, PageSize = 37 });
            Assert.Equal(
                expected.Select(site => (site.Chrom, site.Start, site.End)),
                found.Select(site => (site.Chrom, site.Start, site.End)));
            Assert.Equal(expected.SelectMany(LevelsOf), found.SelectMany(site => site.Levels));
        }
    }

    [Fact]
    public async Task JsonUcscAndTextGiveTheSameSitesAndRates()
    {
        var rates = (await Server.SitesAsync(new() { Dataset = "toy" }))
            .ToDictionary(site => (site.Chrom, site.Start), site => (double)site.Rate);
        foreach (var interval in Intervals)
        {
            var chrom = interval.Chrom;
            var start = interval.Start;
            var end = interval.End;
            var place = $"chrom={chrom}&start={start}&end={end}";
            var ucsc = $"getData/track?genome=toy;chrom={chrom};start={start};end={end}";
            var expected = Scan(interval).Select(site => (site.Start, site.End, Rate: rates[(chrom, site.Start)]))
                .ToList();

            var asText = end > start ? $"region={chrom[3..]}:{start + 1:N0}-{end:N0}" : place;
            AssertSame(expected, (await Server.RowsAsync("toy", "sites", $"{asText}&pageSize=150")).Select(
                row => ((int)row["start"]!, (int)row["end"]!, (double)row["rate"]!)));
            AssertSame(expected, await LinesAsync($"sites.bedgraph?{place}", column: 3));
            AssertSame(expected, await LinesAsync($"tracks/rate.bedGraph?{place}", column: 3), TrackRounding);
            AssertSame(expected, await LinesAsync($"tracks/sites.bed?{place}", column: 10), TrackRounding);

            var items = (await Server.JsonAsync($"{ucsc};track=sites"))["sites"]!.AsArray();
            AssertSame(
                expected,
                items.Select(row => ((int)row!["chromStart"]!, (int)row["chromEnd"]!, (double)row["rate"]!)),
                TrackRounding);
            var values = (await Server.JsonAsync($"{ucsc};track=rate"))["rate"]![chrom]?.AsArray() ?? [];
            AssertSame(
                [.. expected.Select(site => (Math.Max(site.Start, start), Math.Min(site.End, end), site.Rate))],
                values.Select(row => ((int)row!["start"]!, (int)row["end"]!, (double)row["value"]!)),
                TrackRounding);
        }
    }

    [Fact]
    public void PythonsGrpcAndPyBigWigGiveTheSameSites()
    {
        using var folder = new TempFolder();
        const string Script = "tests/Server.Tests/Api/python_clients.py";
        var intervals = Intervals.Where(one => one.End > one.Start).ToList();
        var lines = intervals.Select(one => $"{one.Chrom}\t{one.Start}\t{one.End}\n");
        var bed = folder.Write("intervals.bed", string.Concat(lines));
        var tracks = Datasets.Dataset.Open(study.Folder).Manifest.Tracks;
        var bigBed = Path.Combine(study.Folder, tracks.Single(track => track.Id == "sites").Path);
        var output = Command.Run(Command.Python, Script, Server.Host.GrpcAddress, bigBed, bed).Succeeded();

        var answers = JsonSerializer.Deserialize<Dictionary<string, int[][]>>(output)!;
        int[][] expected = [.. intervals.Select(one => Scan(one).Select(site => site.Start).ToArray())];
        Assert.Equal(expected, answers["grpc"]);
        Assert.Equal(expected, answers["bigBed"]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1000)]
    public async Task ManyIntervalsGiveEachSiteOnceInGenomeOrder(int pageSize)
    {
        Interval[] many = [.. Edges().Where(one => one.End - one.Start < 100).Reverse()];
        var expected = AwkwardStudy.Sites.Where(site => many.Any(one => site.Touches(one.Chrom, one.Start, one.End)))
            .Select(site => site.Start).ToList();
        Assert.Equal(expected, (await Server.SitesAsync(
            new() { Dataset = "toy", Intervals = { many }, PageSize = pageSize })).Select(site => site.Start));

        var peaks = many.Select(one => $"{one.Chrom}\t{one.Start}\t{one.End}\tpeak\r\n");
        using var bed = new StringContent($"track name=mine\r\n{string.Concat(peaks)}");
        using var response = await Server.Http.PostAsync($"v1/datasets/toy/sites.bed?pageSize={pageSize}", bed);
        Assert.Equal(
            expected, Tsv.Lines(await response.Content.ReadAsStringAsync()).Select(line => (int)Tsv.Number(line[1])));
    }

    [Theory]
    [InlineData("rnf220")]
    [InlineData("TWICE")]
    [InlineData("=1+1")]
    public async Task AGeneGivesTheSitesOfAllItsTranscripts(string name)
    {
        var transcripts = AwkwardStudy.Genes.Where(gene => gene.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            .ToList();
        var expected = AwkwardStudy.Sites.Where(
            site => transcripts.Any(gene => site.Touches(gene.Chrom, gene.Start, gene.End)))
            .Select(site => site.Start);
        foreach (var request in new SitesRequest[] { new() { Dataset = "toy", Gene = name },
            new() { Dataset = "toy", Region = name } })
        {
            var found = await Server.SitesAsync(request);
            Assert.Equal(expected, found.Select(site => site.Start));
            Assert.All(found, site => Assert.Equal(transcripts[0].Name, site.Gene));
            Assert.All(found, site => Assert.Equal(site is { Chrom: "chr1", Start: < 3000 }, site.Island));
        }
    }

    [Fact]
    public async Task FiltersKeepTheCategoriesAndCellTypesAskedFor()
    {
        var all = await Server.SitesAsync(new() { Dataset = "toy", Posteriors = true });
        var found = await Server.SitesAsync(
            new()
            {
                Dataset = "toy",
                Categories = { "Fast", "slow" },
                CellTypes = { "B", "CD4+ T" },
                Posteriors = true,
                PageSize = 11
            });

        Assert.NotEmpty(found);
        Assert.Equal(
            all.Where(site => site.Category is "fast" or "slow").Select(site => Cells(site, 4, 2)),
            found.Select(site => Cells(site, 0, 1)));

        static (char, float, float, float) Cell(Site site, int cell) =>
            (site.States[cell], site.Levels[cell], site.Estimates[cell], site.Posteriors.PM[cell]);

        static string Cells(Site site, params int[] cells) =>
            $"{site.Start} {string.Concat(cells.Select(cell => Cell(site, cell)))}";
    }

    [Fact]
    public async Task SummariesEqualAScanOfTheBases()
    {
        foreach (var (interval, bins) in RandomIntervals(20).Concat(Edges().Take(12)).Select(
            (interval, index) => (interval, 1 + (7 * index))))
        {
            var summary = await Server.Grpc.SummarizeTrackAsync(
                new() { Dataset = "toy", Track = "level_B", Interval = interval, Bins = bins });
            Assert.Equal(Math.Min(bins, interval.End - interval.Start), summary.Bins.Count);
            Assert.Equal(
                summary.Bins.Select(bin => bin.Start).Append(interval.End),
                summary.Bins.Select(bin => bin.End).Prepend(interval.Start));
            var bases = Scan(interval).Where(site => !double.IsNaN(site.Level(4)))
                .SelectMany(site => new[] { (At: site.Start, Level: (float)site.Level(4)),
                    (At: site.Start + 1, Level: (float)site.Level(4)) }).ToList();
            foreach (var bin in summary.Bins)
            {
                var levels = bases.Where(one => one.At >= bin.Start && one.At < bin.End).Select(one => one.Level)
                    .ToList();
                var orNone = levels.DefaultIfEmpty(float.NaN).ToList();
                Assert.Equal(levels.Count, bin.CoveredBases);
                Assert.Equal(orNone.Min(), bin.Min, TrackRounding);
                Assert.Equal(orNone.Max(), bin.Max, TrackRounding);
                Assert.Equal(orNone.Average(level => (double)level), bin.Mean, TrackRounding);
            }
        }
    }

    private static List<KnownSite> Scan(Interval interval) =>
        [.. AwkwardStudy.Sites.Where(site => site.Touches(interval.Chrom, interval.Start, interval.End))];

    private static IEnumerable<float> LevelsOf(KnownSite site) =>
        AwkwardStudy.CellTypes.Select((_, cell) => (float)site.Level(cell));

    private static void AssertSame(
        List<(int Start, int End, double Rate)> expected,
        IEnumerable<(int Start, int End, double Rate)> found,
        double rounding = 0) =>
        Assert.Equal(expected, found, (one, other) =>
            (one.Start, one.End) == (other.Start, other.End)
            && Math.Abs(one.Rate - other.Rate) <= rounding + 1e-5 * one.Rate);

    private static IEnumerable<Interval> RandomIntervals(int count)
    {
        var random = new Random(7);
        for (var index = 0; index < count; index++)
        {
            var (chrom, length) = AwkwardStudy.Chromosomes[2 * random.Next(2)];
            var start = random.Next(length);
            yield return new Interval
            {
                Chrom = chrom,
                Start = start,
                End = Math.Min(length, start + (int)Math.Pow(10, 4 * random.NextDouble())),
            };
        }
    }

    // Around the first and last sites of chromosomes and some shards: beside a CpG, on its C, on its G, and between.
    private static IEnumerable<Interval> Edges() =>
        AwkwardStudy.Chromosomes.Select(whole => new Interval { Chrom = whole.Name, End = whole.Length }).Concat(
            from chromosome in AwkwardStudy.Chromosomes
            let sites = AwkwardStudy.Sites.Where(site => site.Chrom == chromosome.Name).ToArray()
            let shardSites = AwkwardStudy.ShardSites
            from row in new[] { 0, shardSites - 1, shardSites, (3 * shardSites) - 1, sites.Length - 1 }
            where sites.Length > 0
            from offsets in new (int From, int To)[] { (-1, 0), (0, 1), (1, 1), (1, 2), (2, 3), (-30, 30) }
            let start = Math.Max(0, sites[row].Start + offsets.From)
            where start < chromosome.Length
            select new Interval
            {
                Chrom = chromosome.Name,
                Start = start,
                End = Math.Min(chromosome.Length, sites[row].Start + offsets.To)
            });

    private async Task<IEnumerable<(int, int, double)>> LinesAsync(string route, int column) =>
        Tsv.Lines(await Server.TextAsync($"v1/datasets/toy/{route}"))
            .Select(line => ((int)Tsv.Number(line[1]), (int)Tsv.Number(line[2]), Tsv.Number(line[column])));
}
