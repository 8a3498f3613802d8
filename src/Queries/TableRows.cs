using System.Collections;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Queries;

/// <summary>The rows of a table that overlap any of some loci, each once and with the cursor that leads back to it.</summary>
internal static class TableRows
{
    public static IEnumerable<(long Cursor, T Row)> InOrder<T>(LocusTable<T> table, IReadOnlyList<Locus> loci, long firstRow) =>
        Overlapping(table, loci, firstRow).Select(row => ((long)row, table[row]));

    /// <param name="loci">Null for the whole genome, which spares the search.</param>
    /// <param name="rowAt">The row of a rank.</param>
    public static IEnumerable<(long Cursor, T Row)> Ranked<T>(
        LocusTable<T> table, IReadOnlyList<Locus>? loci, Func<int, int> rowAt, long firstRank)
    {
        var isWanted = new BitArray(table.Count, defaultValue: loci is null);
        foreach (var row in Overlapping(table, loci ?? [], firstRow: 0))
        {
            isWanted[row] = true;
        }

        for (var rank = firstRank; rank < table.Count; rank++)
        {
            if (rowAt((int)rank) is var row && isWanted[row])
            {
                yield return (rank, table[row]);
            }
        }
    }

    private static IEnumerable<int> Overlapping<T>(LocusTable<T> table, IReadOnlyList<Locus> loci, long firstRow)
    {
        if (firstRow >= table.Count)
        {
            yield break;
        }

        // No row from the first on begins before it does.
        var origin = table.LocusOf((int)firstRow);
        foreach (var row in Places.From(loci, Places.Point(origin.Chromosome, origin.Span.Start)).SelectMany(table.RowsOverlapping))
        {
            if (row >= firstRow)
            {
                firstRow = row + 1;
                yield return row;
            }
        }
    }
}
