using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Model;

namespace PhyloEpi.Tracks.Precompute.Ingest.Spills;

/// <summary>How a block holds the two counts of each call.</summary>
internal enum Packing : byte
{
    SharedWord,
    TwoWords,

    /// <summary>Only the first, since every total is <see cref="ReadCounts.LevelScale"/>.</summary>
    Levels,
}

/// <summary>A run of one sample's calls on one chromosome: their keys, then their counts.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 2)]
internal readonly record struct SpillBlock(long Offset, int Chromosome, int Sample, short Count, Packing Packing)
{
    public const int MaxCalls = 4096;
    public const int MaxWords = 3 * MaxCalls;
    private const int HalfWordBits = 16;

    public int Words => Count * (Packing == Packing.TwoWords ? 3 : 2);

    /// <summary>Lays out the calls as a block's words.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Packing Pack(ReadOnlySpan<CallRow> calls, Span<uint> words)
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
            return Packing.SharedWord;
        }

        for (var index = 0; index < calls.Length; index++)
        {
            words[calls.Length + index] = (uint)calls[index].Methylated;
            words[(2 * calls.Length) + index] = (uint)calls[index].Total;
        }

        var totals = words.Slice(2 * calls.Length, calls.Length);
        return totals.ContainsAnyExcept((uint)ReadCounts.LevelScale) ? Packing.TwoWords : Packing.Levels;
    }

    /// <summary>One call out of all the block's words.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CallRow Unpack(ReadOnlySpan<uint> words, int index)
    {
        var counts = words[Count + index];
        return Packing switch
        {
            Packing.SharedWord => new CallRow(words[index], (int)(counts >> HalfWordBits), (ushort)counts),
            Packing.Levels => new CallRow(words[index], (int)counts, ReadCounts.LevelScale),
            _ => new CallRow(words[index], (int)counts, (int)words[(2 * Count) + index]),
        };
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
