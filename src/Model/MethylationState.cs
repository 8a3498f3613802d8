using System.Runtime.CompilerServices;

namespace PhyloEpi.Tracks.Model;

/// <summary>The paper's u, p and m. The first three values index its vectors and matrices.</summary>
public enum MethylationState : byte
{
    Unmethylated,
    Partial,
    Methylated,
    Missing,
}

/// <summary>Where levels are cut into states. A level exactly on a threshold is partial.</summary>
public sealed record StateThresholds(double UnmethylatedBelow = 0.1, double MethylatedAbove = 0.8)
{
    // The mean of 0.7 and 0.9 must count as 0.8, however it rounds.
    private const double Rounding = 1e-12;

    /// <param name="level">A fraction, or NaN where nothing was observed.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MethylationState StateOf(double level)
    {
        // Counted rather than branched on, since levels are unpredictable. NaN is below no threshold, and then one
        // more.
        var below = (level < UnmethylatedBelow - Rounding ? 1 : 0) + (level <= MethylatedAbove + Rounding ? 1 : 0);
        return (MethylationState)((int)MethylationState.Methylated - below + (double.IsNaN(level) ? 1 : 0));
    }
}

public static class States
{
    /// <summary>The number of states that a cell can be in.</summary>
    public const int Count = 3;

    public static IReadOnlyList<string> Letters { get; } = ["u", "p", "m"];
}
