using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.Win32.SafeHandles;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Calls;

namespace PhyloEpi.Tracks.Precompute.Ingest;

/// <summary>
/// A run of one sample's calls on one chromosome: their keys, then their counts, in 16 bits each unless it is wide.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 2)]
internal readonly record struct SpillBlock(long Offset, int Chromosome, int Sample, short Count, bool IsWide)
{
    public const int MaxCalls = 4096;

    public int Words => Count * (IsWide ? 3 : 2);

    public void Read(SafeFileHandle file, Span<uint> words) => Spill.ReadExactly(file, MemoryMarshal.AsBytes(words), Offset);

    public void Read(SafeFileHandle file, Span<CallRow> calls)
    {
        Span<uint> words = stackalloc uint[Words];
        Read(file, words);
        for (var index = 0; index < Count; index++)
        {
            var counts = words[Count + index];
            calls[index] = IsWide
                ? new CallRow(words[index], (int)counts, (int)words[(2 * Count) + index])
                : new CallRow(words[index], (int)(counts >> 16), (ushort)counts);
        }
    }
}

/// <param name="MinusWasMoved">Whether the minus strand's rows proved to lie otherwise than the format says.</param>
internal sealed record SpillSummary(CallTally Tally, bool MinusWasMoved);

/// <summary>
/// One call file, parsed: blocks of calls, their index, a summary as JSON, and the offsets of the last two. For each
/// chromosome and sample the index lists the blocks in order of their keys, which are distinct.
/// </summary>
internal sealed class Spill : IDisposable
{
    /// <summary>Closes the file, and changes with its layout.</summary>
    public const long Signature = 0x31_4C_4C_49_50_53;

    private const int ProbeCalls = 1 << 15;

    private readonly SpillBlock[] index;

    public Spill(string path)
    {
        Handle = File.OpenHandle(path);
        Span<long> footer = stackalloc long[3];
        var footerAt = RandomAccess.GetLength(Handle) - (footer.Length * sizeof(long));
        if (footerAt < 0 || RandomAccess.Read(Handle, MemoryMarshal.AsBytes(footer), footerAt) == 0 || footer[2] != Signature)
        {
            Handle.Dispose();
            throw InputException.In(path, "this file of parsed calls is incomplete or from another version. "
                + "Delete it and run again.");
        }

        index = new SpillBlock[(footer[1] - footer[0]) / Unsafe.SizeOf<SpillBlock>()];
        ReadExactly(Handle, MemoryMarshal.AsBytes(index.AsSpan()), footer[0]);
        var summary = new byte[footerAt - footer[1]];
        ReadExactly(Handle, summary, footer[1]);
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
            bytes = count > 0 ? bytes[count..] : throw new EndOfStreamException();
            offset += count;
        }
    }

    public ReadOnlyMemory<SpillBlock> Blocks(int chromosome, int sample) =>
        index.AsMemory(First(chromosome, sample)..First(chromosome, sample + 1));

    /// <summary>Calls of the fullest sample from the start of several chromosomes, where other files' probes lie too.</summary>
    public Probe Probe()
    {
        var fullest = index.AggregateBy(block => block.Sample, 0L, (calls, block) => calls + block.Count)
            .OrderByDescending(sample => sample.Value)
            .FirstOrDefault().Key;
        var taken = 0;
        var blocks = index.Index().Where(entry => entry.Item.Sample == fullest)
            .OrderBy(entry => entry.Index - First(entry.Item.Chromosome, fullest))
            .TakeWhile(entry => (taken += entry.Item.Count) <= ProbeCalls)
            .OrderBy(entry => entry.Index);
        var probe = new Probe();
        var calls = new CallRow[SpillBlock.MaxCalls];
        foreach (var (_, block) in blocks)
        {
            block.Read(Handle, calls);
            probe.Add(block.Chromosome, calls.AsSpan(0, block.Count));
        }

        return probe;
    }

    public void Dispose() => Handle.Dispose();

    private int First(int chromosome, int sample) => ~index.AsSpan().BinarySearch(new JustBefore(chromosome, sample));

    private readonly struct JustBefore(int chromosome, int sample) : IComparable<SpillBlock>
    {
        public int CompareTo(SpillBlock block) => (chromosome, sample).CompareTo((block.Chromosome, block.Sample)) > 0 ? 1 : -1;
    }
}

[JsonSerializable(typeof(SpillSummary))]
internal sealed partial class SpillJson : JsonSerializerContext;
