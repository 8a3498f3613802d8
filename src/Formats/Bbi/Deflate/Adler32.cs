using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PhyloEpi.Tracks.Formats.Bbi.Deflate;

/// <summary>The checksum that ends a zlib stream (RFC 1950): the sum of the bytes, and the sum of those sums.</summary>
internal static class Adler32
{
    private const uint Modulus = 65521;

    // No lane overflows in so many.
    private const int VectorsAtOnce = 1024;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static uint Of(ReadOnlySpan<byte> bytes)
    {
        var width = Vector<byte>.Count;
        var sum = 1L;
        var sumOfSums = 0L;
        while (bytes.Length >= width)
        {
            var count = Math.Min(VectorsAtOnce, bytes.Length / width);
            var (sums, sumsOfSums, sumsByPlace) = AddUp(MemoryMarshal.Cast<byte, Vector<uint>>(bytes)[..count]);
            sumOfSums += sum * count * width;
            for (var lane = 0; lane < Vector<uint>.Count; lane++)
            {
                // A byte was counted as if it stood first in its vector.
                var overcount = ((long)sums[lane] * lane * sizeof(uint)) + sumsByPlace[lane];
                sumOfSums += ((long)sumsOfSums[lane] * width) - overcount;
                sum += sums[lane];
            }

            bytes = bytes[(count * width)..];
        }

        foreach (var next in bytes)
        {
            sum += next;
            sumOfSums += sum;
        }

        return (uint)((sumOfSums % Modulus << 16) | (sum % Modulus));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (Vector<uint> Sums, Vector<uint> SumsOfSums, Vector<uint> SumsByPlace) AddUp(
        ReadOnlySpan<Vector<uint>> vectors)
    {
        var lowByte = new Vector<uint>(byte.MaxValue);
        var sums = Vector<uint>.Zero;
        var sumsOfSums = Vector<uint>.Zero;
        var sumsByPlace = Vector<uint>.Zero;
        foreach (var words in vectors)
        {
            var fromFourth = words >> 24;
            var fromThird = fromFourth + ((words >> 16) & lowByte);
            var fromSecond = fromThird + ((words >> 8) & lowByte);
            sums += fromSecond + (words & lowByte);
            sumsOfSums += sums;
            sumsByPlace += fromSecond + fromThird + fromFourth;
        }

        return (sums, sumsOfSums, sumsByPlace);
    }
}
