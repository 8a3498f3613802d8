using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Formats.Trees;

/// <summary>
/// Makes a tree of a file's nodes, in which the inner ones that had no name are named for their leaves.
/// </summary>
public static class NodeNames
{
    private const int MostLeavesNamed = 3;
    private const int LongestLeafName = 60;

    /// <param name="names">In lineage order; null for an inner node that is to be named.</param>
    public static LineageTree Complete(IReadOnlyList<string?> names, IReadOnlyList<int> parents)
    {
        var nodes = names.Select((name, node) => new NewickNode(parents[node], !parents.Contains(node), name ?? ""));
        return Name([.. nodes], [.. Enumerable.Range(0, names.Count).Where(node => names[node] is null)]);
    }

    internal static LineageTree Complete(List<NewickNode> nodes, TreeScanner scanner, ICollection<string>? notes)
    {
        // Where every node has a label of its own, even a number is a name. Programs leave the root without support.
        var areAllNames = nodes.All(node => node.Label != "")
            && nodes.DistinctBy(node => node.Label).Count() == nodes.Count;
        bool IsUnnamed(NewickNode node) => !node.IsLeaf && !areAllNames && (node.Label == "" || IsSupport(node.Label));

        var taken = new HashSet<string>();
        foreach (var node in nodes.Where(node => !IsUnnamed(node)).OrderBy(node => node.Place))
        {
            if (ProblemOf(node.Label, isNew: taken.Add(node.Label)) is { } problem)
            {
                throw scanner.ErrorAt(node.Place, problem);
            }
        }

        int[] unnamed = [.. Enumerable.Range(0, nodes.Count).Where(node => IsUnnamed(nodes[node]))];
        var tree = Name(nodes, unnamed);
        if (unnamed is not [])
        {
            notes?.Add(Note(tree, unnamed));
        }

        return tree;
    }

    private static LineageTree Name(List<NewickNode> nodes, int[] unnamed)
    {
        string[] names = [.. nodes.Select(node => node.Label)];
        var taken = Enumerable.Range(0, nodes.Count).Except(unnamed).Select(node => names[node]).ToHashSet();
        foreach (var node in unnamed.Reverse())
        {
            names[node] = Unique(NameFor(LeavesBelow(nodes, node)), taken);
        }

        return new LineageTree([.. nodes.Select((node, index) => (names[index], node.Parent))]);
    }

    private static string? ProblemOf(string name, bool isNew) => name switch
    {
        "" => "a leaf has no name. Name every leaf, with or without data, as in ((B,T)Lymphoid,Myeloid)Stem;",
        _ when !isNew => $"two nodes are named {Wording.Quote(name)}. Rename one.",
        _ => TreeLimits.NameProblem(name),
    };

    /// <summary>A bootstrap percentage or a probability, or several, as IQ-TREE's 98.5/100.</summary>
    private static bool IsSupport(string label) =>
        label.Split('/').All(part => !double.IsNaN(Numbers.Real(part.TrimEnd('%'))));

    /// <summary>In lineage order, a node's descendants follow it, and none of them has an earlier parent.</summary>
    private static IEnumerable<string> LeavesBelow(List<NewickNode> nodes, int ancestor) => nodes.Skip(ancestor + 1)
        .TakeWhile(node => node.Parent >= ancestor)
        .Where(node => node.IsLeaf)
        .Select(leaf => leaf.Label);

    /// <summary>The leaves are sorted, so that the name does not change with the order of the children.</summary>
    private static string NameFor(IEnumerable<string> leaves)
    {
        string[] all = [.. leaves];
        var first = all.Order(StringComparer.Ordinal)
            .Take(all.Length <= MostLeavesNamed ? all.Length : MostLeavesNamed - 1)
            .Select(leaf => string.Concat(leaf.EnumerateRunes().Take(LongestLeafName)));
        var name = string.Join('+', first);
        return all.Length <= MostLeavesNamed ? name : $"{name}+{all.Length - MostLeavesNamed + 1}more";
    }

    /// <summary>A node with one child has the same leaves as that child.</summary>
    private static string Unique(string name, HashSet<string> taken)
    {
        var unique = name;
        for (var generation = 1; !taken.Add(unique); generation++)
        {
            unique = $"{name}_ancestor{generation}";
        }

        return unique;
    }

    private static string Note(LineageTree tree, int[] unnamed)
    {
        var note = "Inner nodes of the tree without a name were named for their leaves: "
            + $"{Wording.List(unnamed.Select(node => tree.Names[node]))}.";
        var looksUnrooted = unnamed[0] == LineageTree.Root && tree.Children(LineageTree.Root).Length == 3;
        return looksUnrooted
            ? $"{note} The root has three children, as programs write an unrooted tree. Gains and losses depend on the "
                + "root, so check that it is the true ancestor."
            : note;
    }
}
