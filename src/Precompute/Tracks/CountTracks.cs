using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Formats.Bbi;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Precompute.Tracks;

/// <summary>The tracks of the count model: its changes, each cell type's estimated level, and each branch's gain or loss.</summary>
internal static class CountTracks
{
    private static readonly BedSchema ChangeSchema = new("cpgChanges", "A region that gains or loses methylation on one branch",
    [
        new("string", "branch", "The branch, named by its child"),
        new("string", "direction", "Gain or loss"),
        new("uint", "sites", "CpG sites"),
        new("float", "delta", "Mean change of level"),
        new("float", "qValue", "Region-level q-value"),
        new("string", "alternative", "Another branch that explains the reads about as well"),
    ]);

    public static IEnumerable<TrackPlan> Of(Dataset dataset)
    {
        if (dataset.Manifest.Totals.Changes is > 0 and int count)
        {
            var write = TrackWriting.Rows(dataset, ChangeSchema, count, ChangeRows(dataset));
            yield return new TrackPlan(
                TrackKind.Changes, "Changes", $"Gains and losses by branch, at q up to {Change.SignificantQValue}", write)
            {
                Schema = ChangeSchema,
                Settings =
                {
                    ["visibility"] = "pack",
                    ["filterValues.direction"] = "gain,loss",
                    ["filterType.direction"] = "multipleListOr",
                    ["filterText.branch"] = "*",
                    ["mouseOver"] = "${name}: ${delta} over ${sites} CpGs, q ${qValue}",
                },
            };
        }

        var tree = dataset.Tree;
        foreach (var (node, name) in tree.Names.Index())
        {
            var levels = TrackWriting.SiteValues(dataset, dataset.OpenEstimates, estimates => estimates.Values(node, Estimate.Level));
            yield return new TrackPlan(TrackKind.Estimate, "est.", $"Estimated methylation level in {name}", levels)
            {
                Node = node,
                Settings = { ["viewLimits"] = "0:1", ["color"] = Palette.Green },
            };
            if (node != LineageTree.Root)
            {
                var shifts = TrackWriting.SiteValues(dataset, dataset.OpenEstimates, estimates =>
                    Shifts(estimates, tree.Parent(node), node));
                yield return new TrackPlan(
                    TrackKind.GainLoss, "+/-", $"Gain or loss from {tree.Names[tree.Parent(node)]} to {name}", shifts)
                {
                    Node = node,
                    Settings = { ["viewLimits"] = "-1:1", ["color"] = Palette.Red, ["altColor"] = Palette.Blue },
                };
            }
        }
    }

    private static float[] Shifts(EstimateShard estimates, int parent, int child)
    {
        var shifts = estimates.Values(child, Estimate.Level).ToArray();
        var before = estimates.Values(parent, Estimate.Level);
        for (var row = 0; row < shifts.Length; row++)
        {
            shifts[row] -= before[row];
        }

        return shifts;
    }

    private static IEnumerable<BedRow> ChangeRows(Dataset dataset)
    {
        using var changes = dataset.OpenChanges();
        foreach (var change in changes.Where(change => change.IsSignificant))
        {
            var (branch, colour) = (dataset.Tree.Names[change.Branch], change.IsGain ? Palette.Red : Palette.Blue);
            var alternative = change.Alternative is { } other ? dataset.Tree.Names[other] : null;
            object?[] columns = [branch, change.Direction, change.Sites, change.Delta, change.QValue, alternative];
            yield return new BedRow(change.Locus, $"{branch} {change.Direction}", Math.Abs(change.Delta), colour, columns);
        }
    }
}
