using System.Runtime.CompilerServices;

namespace PhyloEpi.Tracks.Model.Noise;

/// <summary>
/// Levels as angles, arcsin √level, whose read noise hardly depends on the level. The ends are drawn in a little, or
/// the step from a few stray reads to none would pass for a large difference.
/// </summary>
internal static class AngleScale
{
    private const float Margin = 0.02f;
    private const int TableSteps = 1024;

    private static readonly float[] Angles = Arrays.Of(TableSteps + 2, step => Exact((double)step / TableSteps));

    public static float Lowest { get; } = Exact(0);

    public static float Highest { get; } = Exact(1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float AngleOf(float level)
    {
        var position = float.ClampNative(level, 0, 1) * TableSteps;
        var step = (int)position;
        return Angles[step] + (position - step) * (Angles[step + 1] - Angles[step]);
    }

    public static float LevelOf(float angle)
    {
        var sine = Math.Sin(Math.Clamp(angle, Lowest, Highest));
        return (float)(sine * sine * (1 + 2 * Margin) - Margin);
    }

    /// <summary>The variance of one read's angle. It is a quarter, but for the ends that are drawn in.</summary>
    public static float ReadVariance(float level)
    {
        var inner = float.ClampNative(level, Margin, 1 - Margin);
        return inner * (1 - inner) / (4 * (inner + Margin) * (1 - inner + Margin));
    }

    private static float Exact(double level) => (float)Math.Asin(Math.Sqrt((level + Margin) / (1 + 2 * Margin)));
}
