using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PhyloEpi.Tracks.Model.Levels.Inference;

/// <summary>Arithmetic on short rows of numbers, whose length is a multiple of four.</summary>
internal static class RowMath
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<float> sum, ReadOnlySpan<float> row, float factor)
    {
        var sums = MemoryMarshal.Cast<float, Vector4>(sum);
        var values = MemoryMarshal.Cast<float, Vector4>(row)[..sums.Length];
        for (var index = 0; index < sums.Length; index++)
        {
            sums[index] += values[index] * factor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Dot(ReadOnlySpan<float> left, ReadOnlySpan<float> right)
    {
        var lefts = MemoryMarshal.Cast<float, Vector4>(left);
        var rights = MemoryMarshal.Cast<float, Vector4>(right)[..lefts.Length];
        var sum = Vector4.Zero;
        for (var index = 0; index < lefts.Length; index++)
        {
            sum += lefts[index] * rights[index];
        }

        return Vector4.Sum(sum);
    }
}
