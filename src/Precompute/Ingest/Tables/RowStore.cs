using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Precompute.Ingest.Placement;
using PhyloEpi.Tracks.Precompute.Ingest.Spills;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Ingest.Tables;

/// <summary>One sample's value in one row, as in a <see cref="CallRow"/>. A total of 0 is no value.</summary>
internal readonly record struct Cell(int Methylated, int Total);

/// <summary>
/// Keeps the rows of a table of probes or regions in a scratch file, to give them back in the genome's order. Only
/// their places are in memory, however many samples there are.
/// </summary>
internal sealed class RowStore : ICallSink, IDisposable
{
    private const int FileBufferBytes = 1 << 18;
    private const int NoValue = int.MinValue;

    private readonly SafeFileHandle handle;
    private readonly FileStream file;
    private readonly List<RowPlace> places = [];
    private readonly int sampleCount;

    /// <summary>Each sample's value, and then its total, unless no sample has counts.</summary>
    private readonly int[] words;
    private RowPlace open;
    private bool hasValue;

    public RowStore(string path, IReadOnlyList<SampleColumns> samples)
    {
        handle = File.OpenHandle(path, FileMode.Create, FileAccess.ReadWrite, options: FileOptions.DeleteOnClose);
        file = new FileStream(handle, FileAccess.ReadWrite, FileBufferBytes);
        sampleCount = samples.Count;
        words = new int[samples.Any(sample => sample.HasCounts) ? 2 * sampleCount : sampleCount];
        Array.Fill(words, NoValue);
    }

    private bool HasTotals => words.Length > sampleCount;

    public RowPlace this[int row] => places[row];

    public void BeginRow(RowPlace place)
    {
        EndRow();
        open = place;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int sample, Chromosome chromosome, uint key, int methylated, int total)
    {
        words[sample] = methylated;
        hasValue = true;
        if (HasTotals)
        {
            words[sampleCount + sample] = total;
        }
    }

    /// <summary>Ends the table, and lists the rows that have a value by their place and then their probe.</summary>
    public int[] Sort()
    {
        EndRow();
        file.Flush();
        int[] rows = [.. Enumerable.Range(0, places.Count)];
        long[] starts = [.. places.Select(place => Places.Of(place.Chromosome, place.Start))];
        Array.Sort(starts, rows);
        for (var first = 0; first < rows.Length;)
        {
            var untilNext = starts.AsSpan(first).IndexOfAnyExcept(starts[first]);
            var tied = untilNext < 0 ? rows.Length - first : untilNext;
            rows.AsSpan(first, tied).Sort(CompareTied);
            first += tied;
        }

        return rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int row, Span<Cell> cells)
    {
        var bytes = MemoryMarshal.AsBytes(words.AsSpan());
        Spill.ReadExactly(handle, bytes, (long)row * bytes.Length);
        for (var sample = 0; sample < sampleCount; sample++)
        {
            var total = HasTotals ? words[sampleCount + sample] : ReadCounts.LevelScale;
            cells[sample] = words[sample] == NoValue ? default : new Cell(words[sample], total);
        }
    }

    public void Dispose() => file.Dispose();

    private int CompareTied(int left, int right) => places[left].End != places[right].End
        ? places[left].End.CompareTo(places[right].End)
        : string.CompareOrdinal(places[left].Probe, places[right].Probe);

    private void EndRow()
    {
        if (hasValue)
        {
            places.Add(open);
            file.Write(MemoryMarshal.AsBytes(words.AsSpan()));
            Array.Fill(words, NoValue);
            hasValue = false;
        }
    }
}
