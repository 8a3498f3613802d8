using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Sets;

public sealed record GeneSet(string Name, IReadOnlyList<string> Symbols);

/// <summary>Reads GMT: on each line a name, a description and then the genes, with tabs between them.</summary>
public static class GeneSetFile
{
    private const int FirstGeneColumn = 2;

    public static IReadOnlyList<GeneSet> Read(string path)
    {
        var allowance = new MemoryAllowance(path, "gene sets");
        List<GeneSet> sets = [];
        using var rows = new RowReader(path, '\t');
        while (rows.Read())
        {
            if (rows.IsBlank || rows.Whole.StartsWith("#"u8))
            {
                continue;
            }

            var cells = rows.Cells();
            if (cells.Length < FirstGeneColumn || cells[0] == "")
            {
                throw rows.Error($"{Wording.Quote(rows.WholeText)} is not a row of GMT, which has a set's name, a "
                    + "description and then its genes, with tabs between them.");
            }

            if (InputFile.EncodingProblem(cells[0]) is { } problem)
            {
                throw rows.Error(problem);
            }

            // Enrichr's files may give a gene's weight after a comma.
            var symbols = cells[FirstGeneColumn..].Select(cell => cell.Split(',')[0]).Where(symbol => symbol != "");
            allowance.Keep(rows.WholeText);
            sets.Add(new GeneSet(Wording.WithoutControls(cells[0]), [.. symbols]));
        }

        return sets.Exists(set => set.Symbols.Count > 0)
            ? sets
            : throw InputException.In(path, "it has no gene sets. In GMT, a set's genes begin in the third column.");
    }
}
