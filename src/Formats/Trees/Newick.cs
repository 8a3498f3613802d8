using System.Buffers;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Formats.Trees;

/// <summary>Newick trees. Branch lengths and comments are skipped, and an underscore stays one.</summary>
public static class Newick
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create("()[],:;'\" ");

    /// <param name="notes">Gets what was assumed.</param>
    public static LineageTree Parse(string text, string sourceName, ICollection<string>? notes = null)
    {
        var scanner = new TreeScanner(text, sourceName);
        var nodes = NewickParser.ReadNodes(scanner);
        var isClosed = scanner.Take(';');
        if (!scanner.IsAtEnd)
        {
            var expected = isClosed ? "the end of the file" : "';'";
            throw scanner.Unexpected(expected, "The file must hold one tree, with one root.");
        }

        return NodeNames.Complete(nodes, scanner, notes);
    }

    /// <param name="suffix">What follows a node's name, such as a length or a comment.</param>
    public static string Write(LineageTree tree, Func<int, string>? suffix = null)
    {
        var subtrees = new string[tree.Count];
        for (var node = tree.Count - 1; node >= LineageTree.Root; node--)
        {
            var name = tree.Names[node];
            var label = name.AsSpan().ContainsAny(NeedQuotes) ? $"'{name.Replace("'", "''")}'" : name;
            label += suffix?.Invoke(node);
            var children = tree.Children(node).ToArray().Select(child => subtrees[child]);
            subtrees[node] = tree.Children(node).IsEmpty ? label : $"({string.Join(',', children)}){label}";
        }

        return subtrees[LineageTree.Root] + ";";
    }
}
