using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Formats.Bbi;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Precompute.Tracks;

/// <summary>The tracks of the paper's model: categories, rates, and each cell type's levels and states.</summary>
internal static class SiteTracks
{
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
        if (AreAllProbes(dataset))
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
        Write = stream => SiteItems.WriteCategories(dataset, stream, SchemaOfSites(dataset), topRate),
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
        Write = stream => SiteItems.WriteStates(dataset, stream, StateSchema, node),
        Settings =
        {
            ["mouseOver"] = "${name}, ${source}",
            ["filterValues.source"] = "observed,imputed",
            ["filterType.source"] = "multipleListOr",
        },
    };

    // Beside sequencing, the index would hold millions of sites that have no id.
    private static bool AreAllProbes(Dataset dataset) =>
        dataset.Manifest.Samples.All(sample => sample.Unit == SiteUnit.Probe);

    private static BedSchema SchemaOfSites(Dataset dataset) => AreAllProbes(dataset) ? ProbeSchema : SiteSchema;

    private static bool IsObserved(Dataset dataset, int node)
    {
        return dataset.Manifest.Samples.Any(sample => sample.Node == node) && dataset.Shards.Any(HasLevel);

        bool HasLevel(Shard shard)
        {
            using var sites = dataset.OpenSites(shard);
            return sites.Levels(node).ContainsAnyExcept(float.NaN);
        }
    }
}
