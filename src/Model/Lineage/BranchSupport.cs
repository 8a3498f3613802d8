using PhyloEpi.Tracks.Model.Samples;

namespace PhyloEpi.Tracks.Model.Lineage;

/// <summary>How often a branch beats the rearrangements around it. The shorter tree wins.</summary>
internal static class BranchSupport
{
    /// <summary>Null if the branch has no samples on one side, or cannot be rearranged.</summary>
    public static double? Of(UnrootedTree tree, Distances distances, int node, int parent, int root)
    {
        if (Graft.Of(tree, node, parent) is not { } graft)
        {
            return null;
        }

        // Only the place of the root sets a clade apart from one other cell type, and distances do not show that.
        if (!tree.IsSampled(node) && !tree.IsSampled(parent) && tree.Reach(parent, node).Count(tree.IsSampled) < 2)
        {
            return null;
        }

        // The subtree moves to a neighbour of its parent.
        List<Func<Distance, double>> gains = [.. graft.Best(graft.Around(graft.Present), distances).Select(graft.Gain)];
        var children = Grafts(tree, node, parent);
        if (!tree.IsSampled(node))
        {
            // An unsampled ancestor stands only while its children stay together.
            var free = children.Where(child => child.Present != graft.Present && child.CanHangOn(graft.Present));
            gains.AddRange(free.Select(child => child.Gain(graft.Present)));
        }
        else if (tree.IsSampled(parent) && parent != root)
        {
            // Parent and child change places.
            var moves = children.Select(child => child.Gain(parent))
                .Concat(Grafts(tree, parent, node).Select(other => other.Gain(node))).ToList();
            gains.Add(distance => moves.Sum(gain => gain(distance)));
        }

        return gains is [] ? null : distances.Share(distance => gains.TrueForAll(gain => gain(distance) < 0));
    }

    /// <summary>All that hangs on a node, but for one neighbour.</summary>
    private static List<Graft> Grafts(UnrootedTree tree, int node, int except) =>
        [.. tree.Neighbours(node).Except([except]).Select(next => Graft.Of(tree, next, node)).OfType<Graft>()];
}
