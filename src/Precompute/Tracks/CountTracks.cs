using System.Numerics.Tensors;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Formats.Bbi;
using PhyloEpi.Tracks.Model.Changes;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Tracks;

/// <summary>
/// The tracks of the count model: its changes, each cell type's estimated level, and each branch's gain or loss.
/// </summary>
internal static class CountTracks
{
    private static readonly BedColumn[] ChangeColumns =
    [
        new("string", "branch", "The branch, named by its child"),
        new("string", "direction", "Gain or loss"),
        new("uint", "sites", "CpG sites"),
        new("float", "delta", "Mean change of level"),
        new("float", "qValue", "q-value among changes of its kind"),
        new("string", "alternative", "Another branch that explains the reads about as well"),
        new("string", "kind", "Region, site, block or gradual"),
        new("string", "since", "The cell type where the change begins"),
        new("string", "caveat", "What the study cannot tell it from"),
    ];

    private static readonly BedSchema ChangeSchema =
        new("cpgChanges", "A region that gains or loses methylation on one branch", ChangeColumns);

    public static IEnumerable<TrackPlan> Of(Dataset dataset)
    {
        var changes = dataset.Manifest.Totals.Changes ?? 0;
        if (changes > 0)
        {
            yield return Changes(dataset, changes);
        }

        for (var node = 0; node < dataset.Tree.Count; node++)
        {
            yield return Estimates(dataset, node);
            if (node != LineageTree.Root)
            {
                yield return GainsAndLosses(dataset, node);
            }
        }
    }

    private static TrackPlan Changes(Dataset dataset, int count) => new()
    {
        Kind = TrackKind.Changes,
        ShortLabel = "Changes",
        LongLabel = $"Gains and losses by branch, at q up to {Change.SignificantQValue}",
        Schema = ChangeSchema,
        Write = TrackWriting.OrderedRows(dataset, ChangeSchema, count, ChangeRows(dataset)),
        Settings =
        {
            ["visibility"] = "pack",
            ["filterValues.direction"] = "gain,loss",
            ["filterType.direction"] = "multipleListOr",
            ["filterValues.kind"] = string.Join(',', ChangeWords.Kinds),
            ["filterType.kind"] = "multipleListOr",
            ["filterText.branch"] = "*",
            ["mouseOver"] = "${name}: ${delta} over ${sites} CpGs, q ${qValue}, caveat ${caveat}",
        },
    };

    private static TrackPlan Estimates(Dataset dataset, int node) => new()
    {
        Kind = TrackKind.Estimate,
        Node = node,
        ShortLabel = "est.",
        LongLabel = $"Estimated methylation level in {dataset.Tree.Names[node]}",
        Write = TrackWriting.SiteValues(dataset, dataset.OpenEstimates, shard => shard.Values(node, Estimate.Level)),
        Settings = { ["viewLimits"] = "0:1", ["color"] = Palette.Green },
    };

    private static TrackPlan GainsAndLosses(Dataset dataset, int child)
    {
        var parent = dataset.Tree.Parent(child);
        float[] shifts = [];
        return new TrackPlan
        {
            Kind = TrackKind.GainLoss,
            Node = child,
            ShortLabel = "+/-",
            LongLabel = $"Gain or loss from {dataset.Tree.Names[parent]} to {dataset.Tree.Names[child]}",
            Write = TrackWriting.SiteValues(dataset, dataset.OpenEstimates, ShiftsIn),
            Settings = { ["viewLimits"] = "-1:1", ["color"] = Palette.Red, ["altColor"] = Palette.Blue },
        };

        ReadOnlySpan<float> ShiftsIn(EstimateShard estimates)
        {
            var after = estimates.Values(child, Estimate.Level);
            shifts = shifts.Length < after.Length ? new float[after.Length] : shifts;
            TensorPrimitives.Subtract(after, estimates.Values(parent, Estimate.Level), shifts);
            return shifts.AsSpan(0, after.Length);
        }
    }

    private static IEnumerable<BedRow> ChangeRows(Dataset dataset)
    {
        using var changes = dataset.OpenChanges();
        var chromosomes = TrackOrder.Of(dataset.Genome).Chromosomes;
        foreach (var change in chromosomes.SelectMany(chromosome => changes.Supporting(Locus.Whole(chromosome))))
        {
            var branch = dataset.Tree.Names[change.Branch];
            var name = $"{branch} {change.Direction}";
            var colour = change.IsGain ? Palette.Red : Palette.Blue;
            var alternative = change.Alternative is { } other ? dataset.Tree.Names[other] : null;
            var caveat = change.Caveats == Caveats.None ? "none" : ChangeWords.CaveatLists[(int)change.Caveats];
            object?[] columns =
            [
                branch, change.Direction, change.Sites, $"{change.Delta:0.###}", $"{change.QValue:G3}", alternative,
                change.Kind.Word(), dataset.Tree.Names[change.Since], caveat,
            ];
            yield return new BedRow(change.Locus, name, Score: Math.Abs(change.Delta), colour, columns);
        }
    }
}
