using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Formats.Trees;

/// <summary>Reads a lineage as Newick, or as a table with the columns parent and child. Children keep the file's order.</summary>
public static class TreeFile
{
    public const int MaxNodes = 2_000;
    private const int MaxNameLength = 200;
    private const int MaxTextLength = 4 << 20;

    internal static string TooLarge => $"the tree has more than the limit of {MaxNodes:N0} nodes.";

    public static LineageTree Read(string path)
    {
        var text = SmallTable.IsWorkbook(path) ? "" : ReadText(path);
        if (text.TrimStart() is ['(' or '[', ..])
        {
            return Newick.Parse(text, path);
        }

        foreach (var table in SmallTable.Readings(path))
        {
            foreach (var header in table)
            {
                if (header.Find("parent", "from") is >= 0 and var parent
                    && header.Find("child", "to", "celltype", "node") is >= 0 and var child)
                {
                    var rows = table.Where(row => row.Line > header.Line && !SmallTable.IsComment(row));
                    return FromEdges(path, [.. rows.Select(row => row.Cells.Length <= header.Cells.Length
                        ? new Edge(row.Line, row[parent] is "NA" or "-" or "." ? "" : row[parent], row[child])
                        : throw InputException.At(path, row.Line, $"the row {row} has more cells than the header."))]);
                }
            }
        }

        return text.Trim() is [.., ';'] && !text.Contains('(') ? Newick.Parse(text, path) : throw InputException.In(
            path, "this is neither a Newick tree, such as ((B,T)Lymphoid,Myeloid)Stem; nor a table under the header parent, child.");
    }

    internal static string? NameProblem(string name) =>
        name.Length > MaxNameLength ? $"the name {Wording.Quote(name)} is longer than the limit of {MaxNameLength} characters."
        : name.Any(char.IsControl) ? $"the name {Wording.Quote(name)} holds a tab, a line break or another control character."
        : InputFile.EncodingProblem(name);

    /// <summary>The text, with comment lines emptied.</summary>
    private static string ReadText(string path)
    {
        using var reader = new StreamReader(InputFile.OpenText(path));
        var text = new System.Text.StringBuilder();
        var block = new char[1 << 12];
        while (reader.Read(block) is > 0 and var count)
        {
            if (text.Append(block, 0, count).Length > MaxTextLength)
            {
                throw InputException.In(path, $"the file is larger than the limit of {MaxTextLength >> 20} MiB for a tree.");
            }
        }

        return string.Join(
            '\n', text.ToString().ReplaceLineEndings("\n").Split('\n').Select(line => line.StartsWith('#') ? "" : line));
    }

    private static LineageTree FromEdges(string path, Edge[] edges)
    {
        var edgeTo = new Dictionary<string, Edge>();
        foreach (var edge in edges)
        {
            var problem = edge.Child == "" ? "the row has no child."
                : !edgeTo.TryAdd(edge.Child, edge)
                    ? $"{Wording.Quote(edge.Child)} is already a child on line {edgeTo[edge.Child].Line}. A node has one parent."
                : NameProblem(edge.Parent) ?? NameProblem(edge.Child);
            if (problem is not null)
            {
                throw InputException.At(path, edge.Line, problem);
            }
        }

        string[] names = [.. edges.SelectMany(edge => new[] { edge.Parent, edge.Child }).Where(name => name != "").Distinct()];
        if (names.Length is 0 or > MaxNodes)
        {
            throw InputException.In(path, names.Length == 0 ? "there are no rows below the header." : TooLarge);
        }

        string[] roots = [.. names.Where(name => edgeTo.GetValueOrDefault(name)?.Parent is null or "")];
        if (roots is [var first, var second, ..])
        {
            throw InputException.In(path, $"the tree has a second root: neither {Wording.Quote(first)} nor "
                + $"{Wording.Quote(second)} has a parent. Is {Wording.Quote(second)} misspelt? "
                + $"{Wording.Nearest(second, names.Where(name => name != second))}");
        }

        var children = edges.ToLookup(edge => edge.Parent, edge => edge.Child);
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

        return names.Except(nodes.Select(node => node.Name)).FirstOrDefault() is { } unreached
            ? throw CycleAbove(unreached, edgeTo, path)
            : new LineageTree(nodes);
    }

    private static InputException CycleAbove(string name, Dictionary<string, Edge> edgeTo, string path)
    {
        var ancestors = new List<string>();
        for (; !ancestors.Contains(name); name = edgeTo[name].Parent)
        {
            ancestors.Add(name);
        }

        var cycle = ancestors.Skip(ancestors.IndexOf(name)).Append(name).Reverse();
        return InputException.At(path, edgeTo[name].Line, $"the table has a cycle, {string.Join(" > ", cycle)}. A cell type cannot "
            + "descend from itself.");
    }

    private sealed record Edge(long Line, string Parent, string Child);
}
