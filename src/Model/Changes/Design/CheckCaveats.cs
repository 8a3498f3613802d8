using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Changes.Design;

/// <summary>What the checks of the samples and the tree hold against each branch's changes.</summary>
public static class CheckCaveats
{
    // Beyond the branch's own ends, flagged samples matter if they are at least one in so many below it.
    private const int SamplesPerFlagged = 4;

    /// <returns>By node.</returns>
    public static Caveats[] Of(
        LineageTree tree, IReadOnlyList<Sample> samples, IEnumerable<int> flagged, IEnumerable<BranchCheck> branches)
    {
        int[] flaggedNodes = [.. flagged.Select(sample => samples[sample].Node)];
        var unrooted = UnrootedTree.Of(tree, samples.Select(sample => sample.Node));
        var caveats = new Caveats[tree.Count];
        foreach (var check in branches)
        {
            var branch = check.Branch;
            int[] ends = [.. unrooted.Side(branch, tree.Parent(branch)), .. unrooted.Side(tree.Parent(branch), branch)];
            var flaggedBelow = flaggedNodes.Count(node => tree.IsBelow(node, branch));
            var allBelow = samples.Count(sample => tree.IsBelow(sample.Node, branch));
            if (ends.Intersect(flaggedNodes).Any() || SamplesPerFlagged * flaggedBelow >= Math.Max(allBelow, 1))
            {
                caveats[branch] |= Caveats.Sample;
            }

            if (check.BetterParent is not null)
            {
                caveats[branch] |= Caveats.Tree;
            }
        }

        return caveats;
    }
}
