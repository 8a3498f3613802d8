using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Precompute.Ingest.Spills;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Ingest.Tables;

/// <summary>One sample's value in one row, as in a <see cref="CallRow"/>. A total of 0 is no value.</summary>
internal readonly record struct Cell(int Methylated, int Total);

/// <summary>
/// Keeps the rows of a table of probes or regions in a scratch file, to give them back in the genome's order. Only
/// their places are in memory, however many samples there are.
/// </summary>
internal sealed class RowStore(string path, int sampleCount) : ICallSink, IDisposable
{
    private const int FileBufferBytes = 1 << 18;

    private readonly FileStream file = new(
        path, FileMode.Create, FileAccess.ReadWrite, FileShare.Read, FileBufferBytes, FileOptions.DeleteOnClose);
    private readonly List<RowPlace> places = [];
    private readonly Cell[] cells = new Cell[sampleCount];
    private RowPlace open;
    private bool hasValue;

    public RowPlace this[int row] => places[row];

    public void BeginRow(RowPlace place)
    {
        EndRow();
        open = place;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int sample, Chromosome chromosome, uint key, int methylated, int total)
    {
        cells[sample] = new Cell(methylated, total);
        hasValue = true;
    }

    /// <summary>Ends the table, and lists the rows that have a value by their place and then their probe.</summary>
    public int[] Sort()
    {
        EndRow();
        file.Flush();
        int[] rows = [.. Enumerable.Range(0, places.Count)];
        Array.Sort(rows, (left, right) => Compare(places[left], places[right]));
        return rows;
    }

    public void Read(int row, Span<Cell> target)
    {
        var bytes = MemoryMarshal.AsBytes(target);
        Spill.ReadExactly(file.SafeFileHandle, bytes, (long)row * bytes.Length);
    }

    public void Dispose() => file.Dispose();

    private static int Compare(RowPlace left, RowPlace right)
    {
        var order = (left.Chromosome, left.Start, left.End).CompareTo((right.Chromosome, right.Start, right.End));
        return order != 0 ? order : string.CompareOrdinal(left.Probe, right.Probe);
    }

    private void EndRow()
    {
        if (hasValue)
        {
            places.Add(open);
            file.Write(MemoryMarshal.AsBytes(cells.AsSpan()));
            Array.Clear(cells);
            hasValue = false;
        }
    }
}
