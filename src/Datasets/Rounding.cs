using System.Numerics.Tensors;

namespace PhyloEpi.Tracks.Datasets;

/// <summary>What is good to two digits is not stored with seven, which would not compress.</summary>
public static class Rounding
{
    // Just finer than 0.002 and 0.01. Their multiples end in zero bits, and so pack smaller than decimals do.
    private const float EstimateSteps = 512;
    private const float TrackSteps = 128;

    public static void ForTrack(ReadOnlySpan<float> values, Span<float> rounded) => Round(values, TrackSteps, rounded);

    /// <summary>In place.</summary>
    internal static float[] Estimates(float[] values)
    {
        Round(values, EstimateSteps, values);
        return values;
    }

    private static void Round(ReadOnlySpan<float> values, float steps, Span<float> rounded)
    {
        rounded = rounded[..values.Length];
        TensorPrimitives.Multiply(values, steps, rounded);
        TensorPrimitives.Round(rounded, rounded);
        TensorPrimitives.Divide(rounded, steps, rounded);

        // A small loss would be printed as -0.
        TensorPrimitives.Add(rounded, 0f, rounded);
    }
}
