using System.Text;
using System.Text.Unicode;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Formats.Bbi;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Tracks;

/// <summary>The tracks of the paper's model: categories, rates, and each cell type's levels and states.</summary>
internal static class SiteTracks
{
    // With a probe's id, which has at most 64 bytes.
    private const int LongestSiteRow = 192;

    private static readonly BedSchema SiteSchema = new("cpgSites", "The rate category of one CpG",
    [
        new("string", "category", "Rate category"),
        new("float", "rate", "Posterior mean rate"),
    ]);

    // A probe's item is named by its id, which browsers can then find.
    private static readonly BedSchema ProbeSchema = SiteSchema with { IsSearchable = true };

    private static readonly BedSchema StateSchema = new("cpgStates", "The state of one CpG in one cell type: u, p or m",
    [
        new("string", "source", "Observed or imputed"),
    ]);

    public static IEnumerable<TrackPlan> Of(Dataset dataset)
    {
        var models = dataset.Models;
        var topRate = models.ByChromosome.Values.Append(models.Genome).Max(fit => fit.Parameters.Rates()[^1]);

        // The limit is whole, because igv.js reads an integer, and above the data, because UCSC's filter leaves it out.
        var rateRange = $"0:{(int)topRate + 1}";
        var categories = Categories(dataset, topRate, rateRange);
        if (dataset.HasProbes)
        {
            categories.Settings["searchIndex"] = "name";
            categories.Settings["mouseOver"] = "${name}: ${category}, rate ${rate}";
        }

        yield return categories;
        yield return Rates(dataset, rateRange);
        for (var node = 0; node < dataset.Tree.Count; node++)
        {
            if (IsObserved(dataset, node))
            {
                yield return LevelsOf(dataset, node);
            }

            yield return StatesOf(dataset, node);
        }
    }

    private static TrackPlan Categories(Dataset dataset, double topRate, string rateRange) => new()
    {
        Kind = TrackKind.Sites,
        ShortLabel = dataset.SitesAreRegions ? "Sites" : "CpG sites",
        LongLabel = $"{(dataset.SitesAreRegions ? "The study's regions" : "CpG sites")} by rate category",
        Schema = SchemaOfSites(dataset),
        Write = stream => WriteSites(dataset, stream, topRate),
        Settings =
        {
            ["visibility"] = "dense",
            ["filterValues.category"] = string.Join(',', RateCategories.Names),
            ["filterType.category"] = "multipleListOr",
            ["filter.rate"] = rateRange,
            ["filterByRange.rate"] = "on",
            ["filterLimits.rate"] = rateRange,
            ["filterLabel.rate"] = "Posterior mean rate",
            ["mouseOver"] = "${category}, rate ${rate}",
        },
    };

    private static TrackPlan Rates(Dataset dataset, string rateRange) => new()
    {
        Kind = TrackKind.Rate,
        ShortLabel = dataset.SitesAreRegions ? "Rate" : "CpG rate",
        LongLabel = "Posterior mean rate of methylation change",
        Write = TrackWriting.SiteValues(dataset, dataset.OpenSites, sites => sites.Rates),
        Settings =
        {
            ["visibility"] = "full",
            ["viewLimits"] = rateRange,
            ["color"] = Palette.Vermilion,
            ["maxHeightPixels"] = "128:48:16",
        },
    };

    private static TrackPlan LevelsOf(Dataset dataset, int node) => new()
    {
        Kind = TrackKind.Level,
        Node = node,
        ShortLabel = "level",
        LongLabel = $"Observed methylation level in {dataset.Tree.Names[node]}",
        Write = TrackWriting.SiteValues(dataset, dataset.OpenSites, sites => sites.Levels(node)),
        Settings = { ["viewLimits"] = "0:1", ["color"] = Palette.Slate },
    };

    private static TrackPlan StatesOf(Dataset dataset, int node) => new()
    {
        Kind = TrackKind.State,
        Node = node,
        ShortLabel = "state",
        LongLabel = $"State (pale if imputed) in {dataset.Tree.Names[node]}",
        Schema = StateSchema,
        Write = stream => WriteStates(dataset, stream, node),
        Settings =
        {
            ["mouseOver"] = "${name}, ${source}",
            ["filterValues.source"] = "observed,imputed",
            ["filterType.source"] = "multipleListOr",
        },
    };

    private static BedSchema SchemaOfSites(Dataset dataset) => dataset.HasProbes ? ProbeSchema : SiteSchema;

    private static bool IsObserved(Dataset dataset, int node)
    {
        return dataset.Manifest.Samples.Any(sample => sample.Node == node) && dataset.Shards.Any(HasLevel);

        bool HasLevel(Shard shard)
        {
            using var sites = dataset.OpenSites(shard);
            return sites.Levels(node).ContainsAnyExcept(float.NaN);
        }
    }

    private static void WriteSites(Dataset dataset, Stream stream, double topRate)
    {
        using var writer = new BigBedWriter(stream, dataset.Genome, SchemaOfSites(dataset), dataset.Manifest.Totals.Sites);
        using var probes = dataset.OpenProbes();
        Span<byte> columns = stackalloc byte[LongestSiteRow];
        foreach (var shard in TrackWriting.ShardsInTrackOrder(dataset))
        {
            using var sites = dataset.OpenSites(shard);
            var categories = sites.Categories;
            var rates = sites.Rates;
            var starts = sites.Starts;
            var ends = sites.Ends;
            var ids = probes?.IdsAt(shard.Chromosome, starts);
            for (var row = 0; row < starts.Length; row++)
            {
                var site = new Interval(starts[row], ends[row]);
                var category = RateCategories.Names[(int)categories[row]];
                var name = ids?[row] is { Length: > 0 } own ? own.Split(',')[0] : category;
                var colour = Palette.Categories[(int)categories[row]];
                var score = (int)(TrackWriting.MaxScore * Math.Min(1, rates[row] / topRate));
                Utf8.TryWrite(
                    columns,
                    $"{name}\t{score}\t.\t{site.Start}\t{site.End}\t{colour}\t{category}\t{rates[row]:G6}",
                    out var length);
                writer.Add(shard.Chromosome, site, columns[..length]);
            }
        }

        writer.Finish();
    }

    private static void WriteStates(Dataset dataset, Stream stream, int node)
    {
        // BED allows 0 for "no thick part". That leaves six distinct rows, which halves the file and the time.
        var observed = Rows(Palette.ObservedStates, TrackWriting.MaxScore, "observed");
        var imputed = Rows(Palette.ImputedStates, 0, "imputed");
        using var writer = new BigBedWriter(stream, dataset.Genome, StateSchema, dataset.Manifest.Totals.Sites);
        foreach (var shard in TrackWriting.ShardsInTrackOrder(dataset))
        {
            using var sites = dataset.OpenSites(shard);
            var states = sites.States(node);
            var levels = sites.Levels(node);
            var starts = sites.Starts;
            var ends = sites.Ends;
            for (var row = 0; row < starts.Length; row++)
            {
                var byState = float.IsNaN(levels[row]) ? imputed : observed;
                writer.Add(shard.Chromosome, new Interval(starts[row], ends[row]), byState[(int)states[row]]);
            }
        }

        writer.Finish();

        static byte[][] Rows(string[] colours, int score, string source) =>
            [.. States.Letters.Zip(colours, (letter, colour) =>
                Encoding.UTF8.GetBytes($"{letter}\t{score}\t.\t0\t0\t{colour}\t{source}"))];
    }
}
