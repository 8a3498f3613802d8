using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Formats.Trees;

/// <summary>A node as the file has it.</summary>
/// <param name="Label">A name, a support value, or nothing.</param>
/// <param name="Place">Where the label ends in the text.</param>
internal sealed record NewickNode(int Parent, bool IsLeaf, string Label = "", int Place = 0);

/// <summary>Reads the nested parentheses of one tree. A loop, not recursion, so that depth is no danger.</summary>
internal sealed class NewickParser(TreeScanner scanner)
{
    private readonly List<NewickNode> nodes = [];

    /// <summary>The nodes in the order that they open, which is lineage order.</summary>
    public static List<NewickNode> ReadNodes(TreeScanner scanner) => new NewickParser(scanner).Read();

    private List<NewickNode> Read()
    {
        var node = Descend(LineageTree.NoParent);
        ReadLabel(node);
        while (node != LineageTree.Root)
        {
            var parent = nodes[node].Parent;
            if (scanner.Take(','))
            {
                node = Descend(parent);
            }
            else if (scanner.Take(')'))
            {
                node = parent;
            }
            else
            {
                throw scanner.Unexpected("',' or ')'", "Check that every '(' is closed.");
            }

            ReadLabel(node);
        }

        return nodes;
    }

    /// <summary>Opens a child of the parent and its first descendants, and returns the leaf that ends them.</summary>
    private int Descend(int parent)
    {
        do
        {
            if (nodes.Count == TreeLimits.MaxNodes)
            {
                throw scanner.Error(TreeLimits.TooManyNodes);
            }

            nodes.Add(new NewickNode(parent, IsLeaf: !scanner.Take('(')));
            parent = nodes.Count - 1;
        }
        while (!nodes[^1].IsLeaf);
        return parent;
    }

    private void ReadLabel(int node)
    {
        var followsLength = !scanner.IsAtQuote && FollowsWholeLengthAndComma();
        var label = scanner.ReadName();
        nodes[node] = nodes[node] with { Label = label, Place = scanner.Passed.Length };

        // "A:0,5" would otherwise gain a leaf named 5.
        if (followsLength && label != "" && label.All(char.IsAsciiDigit) && scanner.Peek() != ':')
        {
            throw scanner.Error($"{Wording.Quote(label)} looks like the decimals of a branch length. Write lengths "
                + "with a point, or quote the name.");
        }

        var length = scanner.Take(':') ? scanner.ReadName() : "0";
        if (double.IsNaN(Numbers.Real(length)))
        {
            throw scanner.Error($"the branch length of {Wording.Quote(label)} is {Wording.Quote(length)}. Put a name "
                + "with a colon in quotes.");
        }
    }

    private bool FollowsWholeLengthAndComma() =>
        scanner.Passed is [.. var before, ','] && before.TrimEnd("0123456789") is [.., ':'];
}
