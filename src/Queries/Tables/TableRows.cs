using System.Collections;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Queries.Requests;

namespace PhyloEpi.Tracks.Queries.Tables;

/// <summary>A table's rows, each once and with the cursor that leads back to it.</summary>
internal static class TableRows
{
    public static IEnumerable<(long Cursor, T Row)> InOrder<T>(
        LocusTable<T> table, Selection selection, long firstRow) =>
        Overlapping(table, selection, firstRow).Select(row => ((long)row, table[row]));

    /// <param name="rowAt">The row of a rank.</param>
    public static IEnumerable<(long Cursor, T Row)> Ranked<T>(
        LocusTable<T> table, Selection selection, Func<int, int> rowAt, long firstRank)
    {
        var isWanted = new BitArray(table.Count, defaultValue: selection.IsWholeGenome);
        if (!selection.IsWholeGenome)
        {
            foreach (var row in Overlapping(table, selection, firstRow: 0))
            {
                isWanted[row] = true;
            }
        }

        for (var rank = firstRank; rank < table.Count; rank++)
        {
            var row = rowAt((int)rank);
            if (isWanted[row])
            {
                yield return (rank, table[row]);
            }
        }
    }

    private static IEnumerable<int> Overlapping<T>(LocusTable<T> table, Selection selection, long firstRow)
    {
        if (firstRow >= table.Count)
        {
            yield break;
        }

        // No row from the first on begins before it does.
        var origin = table.LocusOf((int)firstRow);
        var loci = selection.From(Selection.Point(origin.Chromosome, origin.Span.Start));
        var nextRow = firstRow;
        foreach (var row in loci.SelectMany(table.RowsOverlapping))
        {
            if (row >= nextRow)
            {
                nextRow = row + 1;
                yield return row;
            }
        }
    }
}
