using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Paper;

/// <summary>What the placing of the observed cell types lets any data say about branch lengths.</summary>
/// <param name="Determined">
/// Groups of branches whose total length counts. A group of several is a path through nodes that are never observed.
/// </param>
/// <param name="Undetermined">Branches with nothing observed on one side, whose lengths change no likelihood.</param>
internal sealed record BranchGroups(IReadOnlyList<int[]> Determined, IReadOnlyList<int> Undetermined)
{
    public static BranchGroups Of(LineageTree tree, PatternCounts patterns)
    {
        var observedBefore = new int[tree.Count + 1];
        for (var node = 0; node < tree.Count; node++)
        {
            var isObserved = Enumerable.Range(0, patterns.Count)
                .Any(pattern => patterns.State(pattern, node) != MethylationState.Missing);
            observedBefore[node + 1] = observedBefore[node] + (isObserved ? 1 : 0);
        }

        // Under a reversible model, branches that split the observed nodes in the same way act as one.
        var bySplit = tree.Branches.ToLookup(
            node => SplitOf(observedBefore[node], observedBefore[tree.SubtreeEnd(node)], observedBefore[^1]));
        var determined = bySplit.Where(group => group.Key is not null).Select(group => group.ToArray());
        return new BranchGroups([.. determined], [.. bySplit[null]]);
    }

    /// <summary>
    /// Names a split by the range of observed nodes on the side that lacks the first of them; null if a side is empty.
    /// </summary>
    /// <param name="first">With <paramref name="end"/>, the range below the branch.</param>
    private static (int First, int End)? SplitOf(int first, int end, int observed)
    {
        if (end == first || end - first == observed)
        {
            return null;
        }

        return first == 0 ? (end, observed) : (first, end);
    }
}
