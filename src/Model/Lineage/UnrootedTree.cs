namespace PhyloEpi.Tracks.Model.Lineage;

/// <summary>A tree that can be rearranged, in which any node may or may not have samples.</summary>
internal sealed class UnrootedTree
{
    // A few near cell types place a fork better than many far ones, and keep the work small on a large tree.
    private const int MaxSides = 6;
    private const int MaxPerSide = 3;

    private readonly List<List<int>> neighbours;
    private readonly HashSet<int> sampled;

    public UnrootedTree(int nodes, IEnumerable<int> sampled)
    {
        neighbours = [.. Enumerable.Range(0, nodes).Select(_ => new List<int>())];
        this.sampled = [.. sampled];
    }

    /// <summary>All but those that were merged away.</summary>
    public IEnumerable<int> Nodes =>
        Enumerable.Range(0, neighbours.Count).Where(node => IsSampled(node) || neighbours[node].Count > 0);

    public static UnrootedTree Of(LineageTree lineage, IEnumerable<int> sampled)
    {
        var tree = new UnrootedTree(lineage.Count, sampled);
        foreach (var branch in lineage.Branches)
        {
            tree.Link(lineage.Parent(branch), branch);
        }

        return tree;
    }

    public bool IsSampled(int node) => sampled.Contains(node);

    public IReadOnlyList<int> Neighbours(int node) => neighbours[node];

    public int AddNode()
    {
        neighbours.Add([]);
        return neighbours.Count - 1;
    }

    public void Link(int one, int other)
    {
        neighbours[one].Add(other);
        neighbours[other].Add(one);
    }

    public void Unlink(int one, int other)
    {
        neighbours[one].Remove(other);
        neighbours[other].Remove(one);
    }

    /// <summary>Removes an unsampled node, and hands its other branches to one of its neighbours.</summary>
    public void Merge(int node, int into)
    {
        Unlink(node, into);
        foreach (var neighbour in neighbours[node].ToList())
        {
            Unlink(node, neighbour);
            Link(into, neighbour);
        }
    }

    /// <summary>The nodes that can be reached from a start without passing the barred ones, nearest first.</summary>
    public IEnumerable<int> Reach(int start, params int[] barred)
    {
        HashSet<int> seen = [start, .. barred];
        var queue = new Queue<int>([start]);
        while (queue.TryDequeue(out var node))
        {
            yield return node;
            foreach (var neighbour in neighbours[node].Where(seen.Add))
            {
                queue.Enqueue(neighbour);
            }
        }
    }

    /// <summary>Each node with its parent, in lineage order from a root.</summary>
    public IEnumerable<(int Node, int Parent)> Branches(int root)
    {
        var stack = new Stack<(int Node, int Parent)>([(root, LineageTree.NoParent)]);
        while (stack.TryPop(out var branch))
        {
            if (branch.Node != root)
            {
                yield return branch;
            }

            foreach (var child in neighbours[branch.Node].Where(next => next != branch.Parent).OrderDescending())
            {
                stack.Push((child, branch.Node));
            }
        }
    }

    /// <summary>The node whose largest subtree has the fewest sampled cell types.</summary>
    public int Centre() =>
        Nodes.MinBy(node => neighbours[node].Select(next => Reach(next, node).Count(IsSampled)).DefaultIfEmpty().Max());

    /// <summary>
    /// Where a node is, if all behind <paramref name="cut"/> is taken away; null if nothing fixes that.
    /// </summary>
    public Place? PlaceOf(int node, int cut) => IsSampled(node) ? new Place([[node]]) : ForkAt(node, cut);

    /// <summary>
    /// The same, but with the node's own samples as one side of a fork. What is peculiar to those samples then cancels.
    /// </summary>
    public Place? ForkAt(int node, int cut)
    {
        int[][] sides = [.. Sides(node, cut).Take(MaxSides)];
        return sides.Length > 1 ? new Place(sides) : null;
    }

    /// <summary>
    /// A fork that is measured without the side on which another node lies, if it has sides to spare.
    /// </summary>
    public Place? ForkFacing(int node, int other, int cut)
    {
        var ahead = neighbours[node].First(next => Reach(next, node).Contains(other));
        int[][] sides = [.. Sides(node, cut, ahead).Take(MaxSides)];
        return sides.Length > 1 ? new Place(sides) : ForkAt(node, cut);
    }

    /// <summary>The node itself, or else the nearest on its side of the cut that has a place.</summary>
    public int? Anchor(int node, int cut) =>
        Reach(node, cut).Cast<int?>().FirstOrDefault(near => PlaceOf(near!.Value, cut) is not null);

    /// <summary>The nearest sampled cell types in each direction that has any.</summary>
    public IEnumerable<int[]> Sides(int node, params int[] cuts)
    {
        var sides = neighbours[node].Except(cuts).Select(next => Side(next, [node, .. cuts]));
        return (IsSampled(node) ? sides.Prepend([node]) : sides).Where(side => side.Length > 0);
    }

    /// <summary>The nearest sampled cell types from a start, looking away from the barred nodes.</summary>
    public int[] Side(int start, params int[] barred) =>
        IsSampled(start) ? [start] : [.. Reach(start, barred).Where(IsSampled).Take(MaxPerSide)];
}
