using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Formats.Trees;

/// <summary>Reads a lineage as Newick, NEXUS or a table of parents and children, in the file's order.</summary>
public static class TreeFile
{
    /// <param name="notes">Gets what was assumed.</param>
    public static LineageTree Read(string path, ICollection<string>? notes = null)
    {
        var text = Workbook.Recognises(path) ? "" : InputFile.ReadText(path, TreeLimits.MaxBytes);
        if (Nexus.Recognises(text))
        {
            return Nexus.Parse(text, path, notes);
        }

        var newick = WithCommentLinesEmptied(text);
        if (newick.TrimStart() is ['(' or '[', ..])
        {
            return Newick.Parse(newick, path, notes);
        }

        if (EdgeTable.Read(path) is { } tree)
        {
            return tree;
        }

        var isSingleNode = newick.TrimEnd().EndsWith(';') && !newick.Contains('(');
        return isSingleNode ? Newick.Parse(newick, path, notes) : throw InputException.In(path, "this is no Newick "
            + "tree, such as ((B,T)Lymphoid,Myeloid)Stem; nor NEXUS, nor a table under the header parent, child.");
    }

    /// <summary>A stand-in for a lineage that is not known: all the cell types hang on the first.</summary>
    /// <param name="path">The file that names them.</param>
    public static LineageTree Star(IEnumerable<string> cellTypes, string path)
    {
        string[] names = [.. cellTypes.Distinct()];
        var problem = names.Length > TreeLimits.MaxNodes
            ? TreeLimits.TooManyNodes
            : names.Select(TreeLimits.NameProblem).OfType<string>().FirstOrDefault();
        return problem is null
            ? new([.. names.Select((name, node) => (name, node == 0 ? LineageTree.NoParent : LineageTree.Root))])
            : throw InputException.In(path, problem);
    }

    private static string WithCommentLinesEmptied(string text) =>
        string.Join('\n', text.Split('\n').Select(line => line.StartsWith('#') ? "" : line));
}
