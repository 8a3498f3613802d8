using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Formats.Trees;

/// <summary>The one tree of a NEXUS file: Newick, in which a leaf may be a number that stands for a name.</summary>
internal static class Nexus
{
    private const string Signature = "#NEXUS";

    public static bool Recognises(string text) =>
        text.TrimStart().StartsWith(Signature, StringComparison.OrdinalIgnoreCase);

    public static LineageTree Parse(string text, string sourceName, ICollection<string>? notes)
    {
        var scanner = new TreeScanner(text, sourceName);
        var names = new Dictionary<string, string>();
        List<NewickNode>? nodes = null;
        scanner.ReadWord();
        while (!scanner.IsAtEnd)
        {
            switch (scanner.ReadWord().ToUpperInvariant())
            {
                case ";":
                    break;
                case "TAXLABELS":
                    names = Numbered(ReadCommand(scanner));
                    break;
                case "TRANSLATE":
                    names = Paired(ReadCommand(scanner), scanner);
                    break;
                case "TREE" or "UTREE" when nodes is not null:
                    throw scanner.Error("this is a second tree. Keep one, such as the consensus.");
                case "TREE" or "UTREE":
                    nodes = ReadTree(scanner);
                    break;
                default:
                    ReadCommand(scanner);
                    break;
            }
        }

        if (nodes is null)
        {
            throw InputException.In(sourceName, "this NEXUS file has no TREE.");
        }

        NewickNode Translated(NewickNode node) =>
            node.IsLeaf ? node with { Label = names.GetValueOrDefault(node.Label, node.Label) } : node;
        return NodeNames.Complete(nodes.ConvertAll(Translated), scanner, notes);
    }

    /// <summary>The words up to the command's semicolon, without commas.</summary>
    private static List<string> ReadCommand(TreeScanner scanner)
    {
        var words = new List<string>();
        while (!scanner.IsAtEnd && !scanner.Take(';'))
        {
            if (!scanner.Take(','))
            {
                words.Add(scanner.ReadWord());
            }
        }

        return words;
    }

    /// <summary>Without a TRANSLATE command, a number is a taxon's place in the list, unless it is its name.</summary>
    private static Dictionary<string, string> Numbered(List<string> taxa)
    {
        var names = taxa.Take(TreeLimits.MaxNodes).Index()
            .ToDictionary(taxon => $"{taxon.Index + 1}", taxon => taxon.Item);
        return taxa.Any(names.ContainsKey) ? [] : names;
    }

    private static Dictionary<string, string> Paired(List<string> words, TreeScanner scanner)
    {
        var names = new Dictionary<string, string>();
        foreach (var pair in words.Chunk(2))
        {
            if (pair is not [var key, var name] || !names.TryAdd(key, name))
            {
                throw scanner.Error("TRANSLATE must give each number one name. Put a name with spaces in quotes.");
            }
        }

        return names;
    }

    private static List<NewickNode> ReadTree(TreeScanner scanner)
    {
        while (!scanner.IsAtEnd && !scanner.Take('='))
        {
            scanner.ReadWord();
        }

        var nodes = NewickParser.ReadNodes(scanner);
        return scanner.Take(';') ? nodes : throw scanner.Unexpected("';'", "The tree must have one root.");
    }
}
