using System.Numerics;
using System.Runtime.CompilerServices;

namespace PhyloEpi.Tracks.Formats.Bbi.Deflate;

/// <summary>
/// One step of a deflated block, packed in an integer: a byte, or a copy of earlier bytes. From the lowest bit up come
/// its step, the symbol of its distance, and that distance's extra bits (RFC 1951, 3.2.5).
/// </summary>
internal static class Token
{
    public const int ShortestCopy = 3;
    public const int LongestCopy = 56;
    public const int FurthestCopy = 1 << 15;

    /// <summary>A step below this is a byte. One above it is a copy, of as many bytes as it is above.</summary>
    public const int Copy = 256;

    /// <summary>The symbol of a byte's distance, which takes no bits.</summary>
    public const int NoDistance = 30;

    public const int Steps = 1 << DistanceShift;
    public const int Distances = 1 << (ExtraShift - DistanceShift);

    /// <summary>Add the byte.</summary>
    public const int OfByte = NoDistance << DistanceShift;

    private const int DistanceShift = 9;
    private const int ExtraShift = 14;

    /// <summary>Add the number of bytes to copy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int OfCopy(int distance)
    {
        var beyondFirst = distance - 1;
        var extraBits = BitOperations.Log2((uint)beyondFirst | 2) - 1;
        var symbol = (2 * extraBits) + (beyondFirst >> extraBits);
        var extra = beyondFirst & ((1 << extraBits) - 1);
        return Copy | (symbol << DistanceShift) | (extra << ExtraShift);
    }

    public static int Step(int token) => token & (Steps - 1);

    public static int Distance(int token) => (token >> DistanceShift) & (Distances - 1);

    public static int DistanceExtra(int token) => token >> ExtraShift;
}
