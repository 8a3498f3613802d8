using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Formats.Trees;

/// <summary>A lineage as a table with the columns parent and child.</summary>
internal sealed class EdgeTable(string path)
{
    private static readonly string[] ParentNames = ["parent", "from"];
    private static readonly string[] ChildNames = ["child", "to", "celltype", "node"];

    private readonly OrderedDictionary<string, Edge> edgeTo = [];

    /// <summary>Null if the file has no such header.</summary>
    public static LineageTree? Read(string path)
    {
        if (SmallTable.Read(path, row => row.Find(ParentNames) >= 0 && row.Find(ChildNames) >= 0) is not { } table)
        {
            return null;
        }

        var edges = new EdgeTable(path);
        foreach (var row in table.Body(table.Header.Find(ParentNames), table.Header.Find(ChildNames)))
        {
            edges.Add(row, table.Header);
        }

        return edges.ToTree();
    }

    private void Add(TextRow row, TextRow header)
    {
        var parent = row[header.Find(ParentNames)];
        var edge = new Edge(row.Line, parent is "NA" or "-" or "." ? "" : parent, row[header.Find(ChildNames)]);
        var problem = edge switch
        {
            _ when row.Cells.Length > header.Cells.Length => $"the row {row} has more cells than the header.",
            _ when edgeTo.Count == TreeLimits.MaxNodes => TreeLimits.TooManyNodes,
            { Child: "" } => "the row has no child.",
            _ when edgeTo.TryGetValue(edge.Child, out var earlier) =>
                $"{Wording.Quote(edge.Child)} is already a child on line {earlier.Line}. A node has one parent.",
            _ => TreeLimits.NameProblem(edge.Parent) ?? TreeLimits.NameProblem(edge.Child),
        };
        if (problem is not null)
        {
            throw InputException.At(path, row.Line, problem);
        }

        edgeTo.Add(edge.Child, edge);
    }

    private LineageTree ToTree()
    {
        string[] names = [.. edgeTo.Values.SelectMany(edge => new[] { edge.Parent, edge.Child }).Except([""])];
        if (names.Length is 0 or > TreeLimits.MaxNodes)
        {
            throw InputException.In(
                path, names is [] ? "there are no rows below the header." : TreeLimits.TooManyNodes);
        }

        string[] roots = [.. names.Where(name => !edgeTo.TryGetValue(name, out var edge) || edge.Parent == "")];
        if (roots is [var first, var second, ..])
        {
            throw InputException.In(path, $"the tree has a second root: neither {Wording.Quote(first)} nor "
                + $"{Wording.Quote(second)} has a parent. Is {Wording.Quote(second)} misspelt? "
                + Wording.Nearest(second, names.Except([second])));
        }

        var nodes = InLineageOrder(roots);
        var unreached = names.Except(nodes.Select(node => node.Name)).FirstOrDefault();
        return unreached is null ? new LineageTree(nodes) : throw CycleAbove(unreached);
    }

    private List<(string Name, int Parent)> InLineageOrder(string[] roots)
    {
        var children = edgeTo.Values.ToLookup(edge => edge.Parent, edge => edge.Child);
        var nodes = new List<(string Name, int Parent)>();
        var waiting = new Stack<(string Name, int Parent)>(roots.Select(root => (root, LineageTree.NoParent)));
        while (waiting.TryPop(out var node))
        {
            foreach (var child in children[node.Name].Reverse())
            {
                waiting.Push((child, nodes.Count));
            }

            nodes.Add(node);
        }

        return nodes;
    }

    private InputException CycleAbove(string name)
    {
        var ancestors = new List<string>();
        while (!ancestors.Contains(name))
        {
            ancestors.Add(name);
            name = edgeTo[name].Parent;
        }

        var cycle = string.Join(" > ", ancestors.Skip(ancestors.IndexOf(name)).Append(name).Reverse());
        return InputException.At(
            path, edgeTo[name].Line, $"the table has a cycle, {cycle}. A cell type cannot descend from itself.");
    }

    private sealed record Edge(long Line, string Parent, string Child);
}
