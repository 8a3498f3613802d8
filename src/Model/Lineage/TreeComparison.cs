namespace PhyloEpi.Tracks.Model.Lineage;

/// <summary>Compares two trees by how their branches divide the sampled cell types, wherever their roots are.</summary>
/// <param name="Shared">Branches of the first tree that the second has too.</param>
/// <param name="Missing">Those that it lacks.</param>
/// <param name="Extra">Branches of the second tree that the first lacks.</param>
public sealed record TreeComparison(IReadOnlyList<int> Shared, IReadOnlyList<int> Missing, IReadOnlyList<int> Extra)
{
    /// <param name="cellTypes">Names that are in both trees.</param>
    public static TreeComparison Of(LineageTree first, LineageTree second, IReadOnlyList<string> cellTypes)
    {
        var firstSplits = Splits(first, cellTypes);
        var secondSplits = Splits(second, cellTypes);
        var isShared = firstSplits.ToLookup(split => secondSplits.ContainsKey(split.Key), split => split.Value);
        var extra = secondSplits.Where(split => !firstSplits.ContainsKey(split.Key)).Select(split => split.Value);
        return new TreeComparison([.. isShared[true].Order()], [.. isShared[false].Order()], [.. extra.Order()]);
    }

    /// <summary>
    /// Each way of dividing the cell types, as one letter for each, with the last branch that does so.
    /// </summary>
    private static Dictionary<string, int> Splits(LineageTree tree, IReadOnlyList<string> cellTypes)
    {
        int[] nodes = [.. cellTypes.Select(name => tree.Find(name)!.Value)];
        Dictionary<string, int> splits = [];
        foreach (var branch in tree.Branches)
        {
            bool IsBelow(int node) => branch <= node && node < tree.SubtreeEnd(branch);
            var split = string.Concat(nodes.Select(node => IsBelow(node) == IsBelow(nodes[0]) ? 'a' : 'b'));
            if (split.Contains('b'))
            {
                splits[split] = branch;
            }
        }

        return splits;
    }
}
