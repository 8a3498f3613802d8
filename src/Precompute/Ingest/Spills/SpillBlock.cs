using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using PhyloEpi.Tracks.Formats.Calls;

namespace PhyloEpi.Tracks.Precompute.Ingest.Spills;

/// <summary>
/// A run of one sample's calls on one chromosome: their keys, then their counts. Both counts of a call share a word,
/// unless the block is wide.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 2)]
internal readonly record struct SpillBlock(long Offset, int Chromosome, int Sample, short Count, bool IsWide)
{
    public const int MaxCalls = 4096;
    public const int MaxWords = 3 * MaxCalls;
    private const int HalfWordBits = 16;

    public int Words => Count * (IsWide ? 3 : 2);

    /// <summary>Lays out the calls as a block's words, and returns whether the block is wide.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Pack(ReadOnlySpan<CallRow> calls, Span<uint> words)
    {
        var allBits = 0;
        for (var index = 0; index < calls.Length; index++)
        {
            var call = calls[index];
            words[index] = call.Key;
            words[calls.Length + index] = (uint)((call.Methylated << HalfWordBits) | call.Total);
            allBits |= call.Methylated | call.Total;
        }

        if (allBits <= ushort.MaxValue)
        {
            return false;
        }

        for (var index = 0; index < calls.Length; index++)
        {
            words[calls.Length + index] = (uint)calls[index].Methylated;
            words[(2 * calls.Length) + index] = (uint)calls[index].Total;
        }

        return true;
    }

    /// <summary>One call out of all the block's words.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CallRow Unpack(ReadOnlySpan<uint> words, int index)
    {
        var counts = words[Count + index];
        return IsWide
            ? new CallRow(words[index], (int)counts, (int)words[(2 * Count) + index])
            : new CallRow(words[index], (int)(counts >> HalfWordBits), (ushort)counts);
    }

    /// <summary>Reads the first so many words; <see cref="Count"/> of them are the keys.</summary>
    public void Read(SafeFileHandle file, Span<uint> words) =>
        Spill.ReadExactly(file, MemoryMarshal.AsBytes(words), Offset);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(SafeFileHandle file, Span<CallRow> calls)
    {
        Span<uint> words = stackalloc uint[Words];
        Read(file, words);
        for (var index = 0; index < Count; index++)
        {
            calls[index] = Unpack(words, index);
        }
    }
}
