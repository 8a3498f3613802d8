using System.Buffers;
using System.Text;
using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Formats.Trees;

/// <summary>Newick trees with named inner nodes. Branch lengths and comments are skipped; an underscore stays one.</summary>
public static class Newick
{
    private static readonly SearchValues<char> Punctuation = SearchValues.Create("()[],:;\r\n");
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create("()[],:;'\" ");

    public static LineageTree Parse(string text, string sourceName) => new Parser(text, sourceName).ReadTree();

    public static string Write(LineageTree tree)
    {
        var subtrees = new string[tree.Count];
        for (var node = tree.Count - 1; node >= LineageTree.Root; node--)
        {
            var name = tree.Names[node];
            var label = name.AsSpan().ContainsAny(NeedQuotes) ? $"'{name.Replace("'", "''")}'" : name;
            var children = tree.Children(node).ToArray().Select(child => subtrees[child]);
            subtrees[node] = tree.Children(node).IsEmpty ? label : $"({string.Join(',', children)}){label}";
        }

        return subtrees[LineageTree.Root] + ";";
    }

    private sealed class Parser(string text, string source)
    {
        private readonly List<(string Name, int Parent)> nodes = [];
        private readonly HashSet<string> names = [];
        private int at;

        // Nodes are numbered as they open, which is lineage order. A loop, not recursion, so that depth is no danger.
        public LineageTree ReadTree()
        {
            var node = Descend(LineageTree.NoParent);
            for (ReadLabel(node); node != LineageTree.Root; ReadLabel(node))
            {
                node = Take(',') ? Descend(nodes[node].Parent)
                    : Take(')') ? nodes[node].Parent
                    : throw Unexpected("',' or ')'", "Check that every '(' is closed.");
            }

            var isClosed = Take(';');
            SkipBlanks();
            return at == text.Length
                ? new LineageTree(nodes)
                : throw Unexpected(isClosed ? "the end of the file" : "';'", "The file must hold one tree, with one root.");
        }

        /// <summary>Opens a child of the parent and its first descendants, and returns the leaf that ends them.</summary>
        private int Descend(int parent)
        {
            do
            {
                nodes.Add(nodes.Count < TreeFile.MaxNodes ? ("", parent) : throw Error(TreeFile.TooLarge));
                parent = nodes.Count - 1;
            }
            while (Take('('));
            return parent;
        }

        private void ReadLabel(int node)
        {
            var name = Take('\'') ? ReadQuoted('\'') : Take('"') ? ReadQuoted('"') : ReadBare();
            if (name == "")
            {
                var which = node + 1 < nodes.Count ? $"the parent of {Wording.Quote(nodes[node + 1].Name)}" : "a leaf";
                throw Error($"{which} has no name. Name every node, with or without data, as in ((B,T)Lymphoid,Myeloid)Stem;");
            }

            var problem = names.Add(name) ? TreeFile.NameProblem(name) : $"two nodes are named {Wording.Quote(name)}. Rename one.";
            if (problem is not null)
            {
                throw Error(problem);
            }

            nodes[node] = (name, nodes[node].Parent);
            if (Take(':') && ReadBare() is var length && double.IsNaN(Numbers.Real(length)))
            {
                throw Error($"the branch length of {Wording.Quote(name)} is {Wording.Quote(length)}. Put a name with "
                    + "a colon in quotes.");
            }

            // "A:0,5" would otherwise gain a leaf named 5.
            if (text[at - 1] != '\'' && name.All(char.IsAsciiDigit) && HasDecimalComma(name))
            {
                throw Error($"{Wording.Quote(name)} looks like the decimals of a branch length. Write lengths with a point, "
                    + "or quote the name.");
            }
        }

        private bool HasDecimalComma(string name) =>
            text.AsSpan(0, at).TrimEnd() is var read && read.EndsWith("," + name, StringComparison.Ordinal)
            && read[..^(name.Length + 1)].TrimEnd("0123456789") is [.., ':'];

        private string ReadBare()
        {
            SkipBlanks();
            var length = text.AsSpan(at).IndexOfAny(Punctuation);
            var word = length < 0 ? text[at..] : text.Substring(at, length);
            at += word.Length;
            return word.Trim();
        }

        private string ReadQuoted(char quote)
        {
            var name = new StringBuilder();
            while (text.IndexOf(quote, at) is >= 0 and var end)
            {
                name.Append(text.AsSpan(at..end));
                at = end + 1;
                if (at == text.Length || text[at] != quote)
                {
                    return name.ToString().Trim();
                }

                name.Append(text[at++]);
            }

            throw Error("a quoted name is never closed.");
        }

        private bool Take(char expected)
        {
            SkipBlanks();
            var found = at < text.Length && text[at] == expected;
            at += found ? 1 : 0;
            return found;
        }

        private void SkipBlanks()
        {
            while (at < text.Length && (char.IsWhiteSpace(text[at]) || text[at] is '[' or '\u001A'))
            {
                var last = text[at] == '[' ? text.IndexOf(']', at) : at;
                at = last >= 0 ? last + 1 : throw Error("a comment is never closed with ']'.");
            }
        }

        private InputException Unexpected(string expected, string advice) =>
            Error($"expected {expected}, but found "
                + $"{(at < text.Length ? Wording.Quote(text[at..]) : "the end of the file")}. {advice}");

        private InputException Error(string problem) => InputException.At(source, text.AsSpan(0, at).Count('\n') + 1, problem);
    }
}
