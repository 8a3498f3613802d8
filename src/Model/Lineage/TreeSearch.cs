using PhyloEpi.Tracks.Model.Samples;

namespace PhyloEpi.Tracks.Model.Lineage;

/// <summary>
/// Finds a short tree in which sampled cell types may be ancestors. It starts from neighbour joining, and
/// removes the unsampled nodes that the data do not need.
/// </summary>
internal sealed class TreeSearch(UnrootedTree tree, CellTypeDistances cellTypes, int? root)
{
    // An unsampled node is needed if each of its branches is there in this share of the resamples...
    private const double MinShare = 0.95;

    // ...and is this long beside the branches around it. Sites that change back make any ancestor a little peculiar.
    private const double MinBesideSampled = 0.25;
    private const double MinBesideUnsampled = 0.1;

    // The root is known to be an ancestor.
    private const double MinBesideRoot = 0.5;

    private readonly Distances distances = cellTypes.Distances;

    /// <param name="root">If null, the most central node.</param>
    public static (UnrootedTree Tree, int Root) Run(CellTypeDistances cellTypes, int? root)
    {
        var tree = NeighbourJoining.Join(cellTypes.Distances, cellTypes.Sampled);
        var search = new TreeSearch(tree, cellTypes, root);
        search.RemoveNeedlessNodes();
        var top = root ?? tree.Centre();
        search.PartSisters(top);
        return (tree, top);
    }

    private void RemoveNeedlessNodes()
    {
        var branches =
            from node in tree.Nodes
            where !tree.IsSampled(node)
            from neighbour in tree.Neighbours(node)
            orderby Length(node, neighbour)(distances.Observed)
            select (node, neighbour);
        bool hasMerged;
        do
        {
            hasMerged = false;
            foreach (var (node, neighbour) in branches.ToList())
            {
                if (tree.Neighbours(node).Contains(neighbour) && !IsNeeded(node, neighbour))
                {
                    tree.Merge(node, neighbour);
                    hasMerged = true;
                }
            }
        }
        while (hasMerged);
    }

    private bool IsNeeded(int node, int neighbour)
    {
        var length = Length(node, neighbour);
        var others = tree.Neighbours(node).Where(other => other != neighbour)
            .Select(other => Math.Max(0, Length(node, other)(distances.Observed))).Order().ToList();

        // Where sites saturate, a very long branch seems to leave the lineage before its parent, and counts for more.
        var beside = cellTypes.IsSaturated && tree.IsSampled(neighbour)
            ? (others[0] + others[1]) / 2
            : Math.Sqrt(others[0] * others[1]);
        var isLong = length(distances.Observed) >= MinRatio(neighbour) * beside;
        return isLong && IsSure(length);
    }

    private double MinRatio(int neighbour)
    {
        if (neighbour == root)
        {
            return MinBesideRoot;
        }

        return tree.IsSampled(neighbour) ? MinBesideSampled : MinBesideUnsampled;
    }

    /// <summary>
    /// Two cell types that have come a long way together become sisters, unless it is decided which comes first.
    /// </summary>
    private void PartSisters(int top)
    {
        var branches = tree.Branches(top).ToList();
        var parents = branches.ToDictionary(branch => branch.Node, branch => branch.Parent);
        foreach (var (child, parent) in branches.Where(branch => branch.Parent != top))
        {
            var above = parents[parent];
            if (tree.IsSampled(parent) && tree.IsSampled(child) && AreSisters(above, parent, child))
            {
                var fork = tree.AddNode();
                tree.Unlink(above, parent);
                tree.Unlink(parent, child);
                Array.ForEach([above, parent, child], node => tree.Link(fork, node));
                parents[parent] = parents[child] = fork;
            }
        }
    }

    private bool AreSisters(int above, int parent, int child)
    {
        var descent = new Descent(tree.PlaceOf(above, parent)!, new Place([[parent]]), new Place([[child]]));
        return descent.IsOpen(distances) && IsSure(descent.Stem);
    }

    private bool IsSure(Func<Distance, double> length) => distances.Share(distance => length(distance) > 0) >= MinShare;

    private Func<Distance, double> Length(int node, int neighbour)
    {
        var graft = Graft.Of(tree, node, neighbour)!;
        return graft.Length(graft.Present);
    }
}
