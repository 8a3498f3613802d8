using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Changes.Design;

/// <summary>
/// A branch that has sampled cell types on both sides. Its twins, which meet it at unobserved ancestors, split them in
/// the same way, so no reads can tell a change on one from a change on another. It stands for them all.
/// </summary>
/// <param name="Below">The samples of the branch's child and of its descendants.</param>
public sealed record BranchSplit(int Branch, int[] Twins, int[] Below)
{
    public static BranchSplit[] Of(LineageTree tree, IReadOnlyList<Sample> samples)
    {
        int[] SamplesBelow(int branch) =>
            [.. Enumerable.Range(0, samples.Count).Where(sample => tree.IsBelow(samples[sample].Node, branch))];

        var below = Arrays.Of(tree.Count, SamplesBelow);
        var alike = tree.Branches
            .Where(branch => below[branch].Length > 0 && below[branch].Length < samples.Count)
            .GroupBy(branch => SampleGroup.DivisionOf(below[branch], samples.Count));
        List<BranchSplit> splits = [];
        foreach (var branches in alike)
        {
            var lowest = branches.Last(branch => tree.IsBelow(branch, branches.First()));
            splits.Add(new BranchSplit(lowest, [.. branches.Except([lowest])], below[lowest]));
        }

        return [.. splits];
    }
}
