using PhyloEpi.Tracks.Model.Samples;

namespace PhyloEpi.Tracks.Model.Lineage;

/// <summary>What the data say of one branch of a tree.</summary>
/// <param name="Support">
/// The share of resamples in which the branch beats the rearrangements around it; null if it has none, or no samples.
/// </param>
/// <param name="BetterParent">A node on which the branch fits decisively better.</param>
/// <param name="SharesAncestorWith">
/// Sisters that change along with it, as if an ancestor were missing above them.
/// </param>
public sealed record BranchCheck(int Branch, double? Support, int? BetterParent, IReadOnlyList<int> SharesAncestorWith)
{
    /// <summary>One for each branch, in lineage order.</summary>
    /// <param name="leftOut">Flagged samples, which would put the blame for their faults on the tree.</param>
    public static IReadOnlyList<BranchCheck> Run(LineageTree tree, SitePanel panel, IReadOnlyCollection<int> leftOut)
    {
        var (distances, sampled, _) = CellTypeDistances.Of(panel, tree.Count, leftOut);
        var unrooted = UnrootedTree.Of(tree, sampled);
        var doubts = new BranchDoubts(tree, unrooted, distances);
        int?[] betterParents = [null, .. tree.Branches.Select(doubts.BetterParent)];
        var sisters = CloseSisters(tree, doubts, [.. tree.Branches.Where(branch => betterParents[branch] is null)]);
        double? Support(int branch) =>
            BranchSupport.Of(unrooted, distances, branch, tree.Parent(branch), LineageTree.Root);
        return
        [
            .. tree.Branches.Select(branch =>
                new BranchCheck(branch, Support(branch), betterParents[branch], [.. sisters[branch].Order()])),
        ];
    }

    /// <summary>Where missing ancestors are nested, only the nearest is named.</summary>
    private static ILookup<int, int> CloseSisters(LineageTree tree, BranchDoubts doubts, int[] branches)
    {
        var pairs = branches.GroupBy(tree.Parent)
            .SelectMany(family => family.SelectMany(_ => family, (one, other) => (One: one, Other: other)))
            .Where(pair => pair.One < pair.Other)
            .Select(pair => (pair.One, pair.Other, Common: doubts.CommonPart(pair.One, pair.Other)))
            .Where(pair => pair.Common > 0)
            .ToList();
        pairs.AddRange(pairs.ConvertAll(pair => (pair.Other, pair.One, pair.Common)));
        var longest = pairs.GroupBy(pair => pair.One).ToDictionary(own => own.Key, own => own.Max(pair => pair.Common));
        return pairs.Where(pair => 2 * pair.Common >= Math.Max(longest[pair.One], longest[pair.Other]))
            .ToLookup(pair => pair.One, pair => pair.Other);
    }
}
