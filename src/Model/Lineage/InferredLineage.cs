using PhyloEpi.Tracks.Model.Samples;

namespace PhyloEpi.Tracks.Model.Lineage;

/// <summary>A lineage that was found from the samples alone. Its lists are by node.</summary>
/// <param name="CellTypes">
/// Each node's number among the cell types that were given; null for an unsampled ancestor.
/// </param>
/// <param name="Lengths">Mean squared differences in level, corrected for sites that change more than once.</param>
public sealed record InferredLineage(
    IReadOnlyList<int> Parents,
    IReadOnlyList<int?> CellTypes,
    IReadOnlyList<double> Lengths,
    IReadOnlyList<double?> Support)
{
    /// <summary>
    /// Cell types that share too few sites with the others are left out. Null if one at most remains.
    /// </summary>
    /// <param name="root">If null or left out, the node that divides the cell types most evenly.</param>
    public static InferredLineage? Of(SitePanel panel, int cellTypes, int? root)
    {
        var measured = CellTypeDistances.Of(panel, cellTypes, leftOut: []);
        if (measured.Sampled.Length < 2)
        {
            return null;
        }

        var distances = measured.Distances;
        var (tree, top) = TreeSearch.Run(measured, measured.Sampled.Contains(root ?? -1) ? root : null);
        double Length(int node, int parent)
        {
            var graft = Graft.Of(tree, node, parent)!;
            return Math.Max(0, graft.Length(graft.Present)(distances.Observed));
        }

        var branches = tree.Branches(top).ToList();
        int[] nodes = [top, .. branches.Select(branch => branch.Node)];
        return new InferredLineage(
            [LineageTree.NoParent, .. branches.Select(branch => Array.IndexOf(nodes, branch.Parent))],
            [.. nodes.Select(node => tree.IsSampled(node) ? node : (int?)null)],
            [0, .. branches.Select(branch => Length(branch.Node, branch.Parent))],
            [null, .. branches.Select(branch => BranchSupport.Of(tree, distances, branch.Node, branch.Parent, top))]);
    }
}
