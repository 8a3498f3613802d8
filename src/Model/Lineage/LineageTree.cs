namespace PhyloEpi.Tracks.Model.Lineage;

/// <summary>
/// A rooted tree of cell types. Nodes are numbered in lineage order (depth first, from the root at 0), so a parent
/// always precedes its children and a subtree is a range of numbers. A branch has the number and name of its child.
/// </summary>
public sealed class LineageTree
{
    public const int Root = 0;
    public const int NoParent = -1;

    private readonly int[] parents;
    private readonly int[][] children;
    private readonly int[] subtreeEnds;
    private readonly Dictionary<string, int> nodesByName;

    /// <param name="nodes">Distinct names in lineage order, each with its parent's number.</param>
    public LineageTree(IReadOnlyList<(string Name, int Parent)> nodes)
    {
        Names = [.. nodes.Select(node => node.Name)];
        parents = [.. nodes.Select(node => node.Parent)];
        if (!IsDepthFirst(parents))
        {
            throw new ArgumentException("The nodes are not one tree in depth-first order.", nameof(nodes));
        }

        nodesByName = Names.Index().ToDictionary(node => node.Item, node => node.Index, StringComparer.Ordinal);
        var byParent = Enumerable.Range(0, Count).ToLookup(node => parents[node]);
        children = [.. Enumerable.Range(0, Count).Select(node => byParent[node].ToArray())];
        subtreeEnds = new int[Count];
        for (var node = Count - 1; node >= Root; node--)
        {
            subtreeEnds[node] = children[node] is [.., var last] ? subtreeEnds[last] : node + 1;
        }
    }

    public int Count => parents.Length;

    public IReadOnlyList<string> Names { get; }

    /// <summary>Every node but the root.</summary>
    public IEnumerable<int> Branches => Enumerable.Range(1, Count - 1);

    public int Parent(int node) => parents[node];

    public ReadOnlySpan<int> Children(int node) => children[node];

    /// <summary>The parent, if there is one, and the children.</summary>
    public IEnumerable<int> Neighbours(int node) =>
        node == Root ? children[node] : children[node].Prepend(parents[node]);

    /// <summary>The number after the node's last descendant.</summary>
    public int SubtreeEnd(int node) => subtreeEnds[node];

    /// <summary>Whether the node is the branch's child, or descends from it.</summary>
    public bool IsBelow(int node, int branch) => node >= branch && node < subtreeEnds[branch];

    /// <summary>The branches between a node and one of its ancestors, the node's own first.</summary>
    public IEnumerable<int> PathUp(int node, int ancestor)
    {
        for (var branch = node; branch != ancestor; branch = parents[branch])
        {
            yield return branch;
        }
    }

    public int? Find(string name) => nodesByName.TryGetValue(name, out var node) ? node : null;

    private static bool IsDepthFirst(int[] parents)
    {
        for (var node = 1; node < parents.Length; node++)
        {
            var ancestor = node - 1;
            while (ancestor > Root && ancestor != parents[node])
            {
                ancestor = parents[ancestor];
            }

            if (ancestor != parents[node])
            {
                return false;
            }
        }

        return parents is [NoParent, ..];
    }
}
