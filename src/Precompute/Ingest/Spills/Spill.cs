using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.Win32.SafeHandles;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Precompute.Ingest.Tables;

namespace PhyloEpi.Tracks.Precompute.Ingest.Spills;

/// <param name="MinusWasMoved">Whether the minus strand's rows proved to lie otherwise than the format says.</param>
internal sealed record SpillSummary(CallTally Tally, bool MinusWasMoved)
{
    /// <summary>Null unless the file is a table of probes or regions.</summary>
    public RowPlaces? Rows { get; init; }
}

/// <summary>The end of a spill file: where its index and its summary begin.</summary>
internal readonly record struct SpillFooter(long IndexAt, long SummaryAt, long Signature);

/// <summary>
/// One call file, parsed: blocks of calls, their index, a summary as JSON, and a footer. For each chromosome and sample
/// the index lists the blocks in order of their keys, which are distinct.
/// </summary>
internal sealed class Spill : IDisposable
{
    /// <summary>"SPILL3"; it changes with the layout.</summary>
    public const long Signature = 0x33_4C_4C_49_50_53;

    private readonly SpillBlock[] index;

    public Spill(string path)
    {
        Handle = File.OpenHandle(path);
        var footer = default(SpillFooter);
        var footerAt = RandomAccess.GetLength(Handle) - Unsafe.SizeOf<SpillFooter>();
        if (footerAt >= 0)
        {
            ReadExactly(Handle, MemoryMarshal.AsBytes(new Span<SpillFooter>(ref footer)), footerAt);
        }

        if (footer.Signature != Signature)
        {
            Handle.Dispose();
            throw InputException.In(
                path, "this file of parsed calls is incomplete or from another version. Delete it and run again.");
        }

        index = new SpillBlock[(footer.SummaryAt - footer.IndexAt) / Unsafe.SizeOf<SpillBlock>()];
        ReadExactly(Handle, MemoryMarshal.AsBytes(index.AsSpan()), footer.IndexAt);
        var summary = new byte[footerAt - footer.SummaryAt];
        ReadExactly(Handle, summary, footer.SummaryAt);
        Summary = JsonSerializer.Deserialize(summary, SpillJson.Default.SpillSummary)!;
    }

    public SafeFileHandle Handle { get; }

    public SpillSummary Summary { get; }

    public IEnumerable<int> Chromosomes => index.Select(block => block.Chromosome);

    public static void ReadExactly(SafeFileHandle file, Span<byte> bytes, long offset)
    {
        while (!bytes.IsEmpty)
        {
            var count = RandomAccess.Read(file, bytes, offset);
            if (count == 0)
            {
                throw new EndOfStreamException();
            }

            bytes = bytes[count..];
            offset += count;
        }
    }

    public ReadOnlyMemory<SpillBlock> Blocks(int chromosome, int sample) =>
        index.AsMemory(First(chromosome, sample)..First(chromosome, sample + 1));

    /// <summary>
    /// Blocks of the fullest sample with up to so many calls, in order. They are from the start of several chromosomes,
    /// where those of other files lie too.
    /// </summary>
    public IEnumerable<SpillBlock> FirstBlocks(int calls)
    {
        var bySample = index.AggregateBy(block => block.Sample, 0L, (sum, block) => sum + block.Count);
        var fullest = bySample.DefaultIfEmpty().MaxBy(sample => sample.Value).Key;
        var earliestFirst = Enumerable.Range(0, index.Length)
            .Where(place => index[place].Sample == fullest)
            .OrderBy(place => place - First(index[place].Chromosome, fullest));
        var taken = new List<int>();
        foreach (var place in earliestFirst)
        {
            calls -= index[place].Count;
            if (calls < 0)
            {
                break;
            }

            taken.Add(place);
        }

        return taken.Order().Select(place => index[place]);
    }

    public void Dispose() => Handle.Dispose();

    private int First(int chromosome, int sample) => ~index.AsSpan().BinarySearch(new JustBefore(chromosome, sample));

    /// <summary>Equals no block, so a binary search ends at the first block of the chromosome and sample.</summary>
    private readonly struct JustBefore(int chromosome, int sample) : IComparable<SpillBlock>
    {
        public int CompareTo(SpillBlock block) =>
            (chromosome, sample).CompareTo((block.Chromosome, block.Sample)) > 0 ? 1 : -1;
    }
}

[JsonSerializable(typeof(SpillSummary))]
internal sealed partial class SpillJson : JsonSerializerContext;
