using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats.Bbi;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Tracks;

/// <summary>The tracks of dense and dynamic regions, and of the user's genes and islands.</summary>
internal static class RegionTracks
{
    private static readonly BedColumn[] RegionColumns =
    [
        new("uint", "sites", "CpG sites"),
        new("uint", "fastSites", "Sites in the fast category"),
        new("float", "fastFraction", "Share of sites in the fast category"),
        new("string", "gene", "Overlapping or nearest gene"),
        new("string", "geneDistance", "Bases to that gene"),
        new("string", "island", "Overlapping CpG island"),
    ];

    private static readonly BedColumn SupportColumn =
        new("string", "supportedBranches", "Branches on which the reads support a change");

    public static IEnumerable<TrackPlan> Of(Dataset dataset)
    {
        var totals = dataset.Manifest.Totals;
        TrackPlan?[] plans =
        [
            OfRegions(dataset, TrackKind.DynamicRegions, "Dynamic", "Dynamic regions: clusters of mostly fast CpGs",
                totals.DynamicRegions),
            OfRegions(dataset, TrackKind.DenseRegions, "Dense", "Dense regions: all clusters of closely spaced CpGs", totals.Regions),
            OfFeatures(dataset, TrackKind.Genes, "Genes", dataset.Genes, Palette.Slate),
            OfFeatures(dataset, TrackKind.Islands, "CpG islands", dataset.Islands, Palette.Green),
        ];
        return plans.OfType<TrackPlan>();
    }

    private static TrackPlan? OfRegions(Dataset dataset, TrackKind kind, string shortLabel, string longLabel, int count)
    {
        if (count == 0)
        {
            return null;
        }

        BedColumn[] columns = dataset.HasCountModel ? [.. RegionColumns, SupportColumn] : RegionColumns;
        var schema = new BedSchema("cpgRegions", "A run of closely spaced CpGs", columns, IsSearchable: true);
        var write = TrackWriting.Rows(dataset, schema, count, RegionRows(dataset, onlyDynamic: kind == TrackKind.DynamicRegions));
        return new TrackPlan(kind, dataset.Manifest.Simulated ? shortLabel : $"{shortLabel} regions", longLabel, write)
        {
            Schema = schema,
            Settings =
            {
                ["visibility"] = kind == TrackKind.DynamicRegions ? "pack" : "dense",
                ["searchIndex"] = "name",
                ["mouseOver"] = "${name}: ${fastSites} of ${sites} CpGs are fast",
            },
        };
    }

    private static IEnumerable<BedRow> RegionRows(Dataset dataset, bool onlyDynamic)
    {
        using var regions = dataset.OpenRegions();
        using var changes = dataset.HasCountModel ? dataset.OpenChanges() : null;
        foreach (var region in regions.Where(region => region.IsDynamic || !onlyDynamic))
        {
            var branches = changes?.SupportedBranches(region.Locus).Select(node => dataset.Tree.Names[node]);
            object?[] columns = [region.Sites, region.FastSites, region.FastFraction, region.Gene, region.GeneDistance, region.Island];
            yield return new BedRow(
                region.Locus,
                region.Name!,
                region.FastFraction,
                region.IsDynamic ? Palette.Vermilion : Palette.Grey,
                branches is null ? columns : [.. columns, string.Join(',', branches)]);
        }
    }

    private static TrackPlan? OfFeatures(Dataset dataset, TrackKind kind, string label, FeatureIndex features, string colour)
    {
        var schema = new BedSchema("features", "A feature of the annotation given to the build", []);
        BedRow[] rows = [.. features.All.Where(feature => feature.Locus.Span.Length > 0)
            .Select(feature => new BedRow(feature.Locus, feature.Name, Score: 0, colour) { Strand = feature.Strand })];
        return rows.Length == 0
            ? null
            : new TrackPlan(kind, label, $"{label}, as given to the build", TrackWriting.Rows(dataset, schema, rows.Length, rows))
            {
                Schema = schema,
                Settings = { ["visibility"] = kind == TrackKind.Genes ? "pack" : "dense" },
            };
    }
}
