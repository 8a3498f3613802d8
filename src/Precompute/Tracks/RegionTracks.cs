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

    private static readonly BedSchema FeatureSchema =
        new("features", "A feature of the annotation given to the build", []);

    public static IEnumerable<TrackPlan> Of(Dataset dataset)
    {
        TrackPlan?[] plans =
        [
            OfRegions(dataset, TrackKind.DynamicRegions, "Dynamic", "clusters of mostly fast CpGs"),
            OfRegions(dataset, TrackKind.DenseRegions, "Dense", "all clusters of closely spaced CpGs"),
            OfFeatures(dataset, TrackKind.Genes, "Genes", dataset.Genes, Palette.Slate),
            OfFeatures(dataset, TrackKind.Islands, "CpG islands", dataset.Islands, Palette.Green),
        ];
        return plans.OfType<TrackPlan>();
    }

    private static TrackPlan? OfRegions(Dataset dataset, TrackKind kind, string label, string meaning)
    {
        var onlyDynamic = kind == TrackKind.DynamicRegions;
        var count = onlyDynamic ? dataset.Manifest.Totals.DynamicRegions : dataset.Manifest.Totals.Regions;
        if (count == 0)
        {
            return null;
        }

        BedColumn[] columns = dataset.HasCountModel ? [.. RegionColumns, SupportColumn] : RegionColumns;
        var schema = new BedSchema("cpgRegions", "A run of closely spaced CpGs", columns, IsSearchable: true);
        return new TrackPlan
        {
            Kind = kind,
            ShortLabel = dataset.Manifest.Simulated ? label : $"{label} regions",
            LongLabel = $"{label} regions: {meaning}",
            Schema = schema,
            Write = TrackWriting.Rows(dataset, schema, count, RegionRows(dataset, onlyDynamic)),
            Settings =
            {
                ["visibility"] = onlyDynamic ? "pack" : "dense",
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
            List<object?> columns =
                [region.Sites, region.FastSites, region.FastFraction, region.Gene, region.GeneDistance, region.Island];
            if (changes is not null)
            {
                var branches = changes.SupportedBranches(region.Locus).Select(node => dataset.Tree.Names[node]);
                columns.Add(string.Join(',', branches));
            }

            var colour = region.IsDynamic ? Palette.Vermilion : Palette.Grey;
            yield return new BedRow(region.Locus, region.Name!, Score: region.FastFraction, colour, columns);
        }
    }

    private static TrackPlan? OfFeatures(
        Dataset dataset, TrackKind kind, string label, FeatureIndex features, string colour)
    {
        var rows = features.All
            .Where(feature => feature.Locus.Span.Length > 0)
            .Select(feature => new BedRow(feature.Locus, feature.Name, Score: 0, colour, [], feature.Strand))
            .ToList();
        if (rows.Count == 0)
        {
            return null;
        }

        return new TrackPlan
        {
            Kind = kind,
            ShortLabel = label,
            LongLabel = $"{label}, as given to the build",
            Schema = FeatureSchema,
            Write = TrackWriting.Rows(dataset, FeatureSchema, rows.Count, rows),
            Settings = { ["visibility"] = kind == TrackKind.Genes ? "pack" : "dense" },
        };
    }
}
