using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Changes;

/// <summary>
/// A branch that has sampled cell types on both sides. Its twins, which meet it at unobserved ancestors, split them in
/// the same way, so no reads can tell a change on one from a change on another. It stands for them all.
/// </summary>
public sealed record BranchSplit(int Branch, int[] Twins)
{
    public static BranchSplit[] Of(LineageTree tree, IEnumerable<Sample> samples)
    {
        var sampled = samples.Select(sample => sample.Node).ToHashSet();
        var sampledBefore = new int[tree.Count + 1];
        for (var node = 0; node < tree.Count; node++)
        {
            sampledBefore[node + 1] = sampledBefore[node] + (sampled.Contains(node) ? 1 : 0);
        }

        // A subtree's sampled nodes are a range. One that starts at the first is named by its complement.
        (int First, int End) Side(int branch) => (sampledBefore[branch], sampledBefore[tree.SubtreeEnd(branch)]) switch
        {
            (0, > 0 and var end) => (end, sampledBefore[^1]),
            var range => range,
        };

        return
        [
            .. from branch in tree.Branches
               group branch by Side(branch) into twins
               where twins.Key.First < twins.Key.End
               let lowest = twins.Last(twin => twin < tree.SubtreeEnd(twins.First()))
               select new BranchSplit(lowest, [.. twins.Where(twin => twin != lowest)]),
        ];
    }
}
