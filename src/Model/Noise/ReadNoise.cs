using System.Collections.Concurrent;

namespace PhyloEpi.Tracks.Model.Noise;

/// <summary>
/// The chance of a sample's reads at each hidden level: beta-binomial, with a rare, much wider component.
/// </summary>
internal sealed class ReadNoise
{
    /// <summary>The least that covers the width of a level's bin.</summary>
    public const double MinDispersion = 0.004;

    public const double MaxDispersion = 0.256;
    public const double OutlierShare = 0.02;
    public const double OutlierDispersion = 0.25;

    // Dispersions are rounded, so that any number of samples shares a few tables.
    private const double StepsPerDoubling = 2;

    private static readonly ConcurrentDictionary<double, Lazy<ReadNoise>> Tables = new();
    private static readonly float[][] Outliers = BetaBinomial.Chances(OutlierDispersion);

    private readonly float[] logChances = new float[BetaBinomial.Outcomes * LevelGrid.Count];

    private ReadNoise(double dispersion)
    {
        var chances = BetaBinomial.Chances(dispersion);
        for (var level = 0; level < LevelGrid.Count; level++)
        {
            for (var outcome = 0; outcome < BetaBinomial.Outcomes; outcome++)
            {
                var chance = float.Lerp(chances[level][outcome], Outliers[level][outcome], (float)OutlierShare);
                logChances[outcome * LevelGrid.Count + level] = MathF.Log(chance);
            }
        }
    }

    public static ReadNoise Of(double dispersion) =>
        Tables.GetOrAdd(Round(dispersion, StepsPerDoubling), rounded => new(() => new ReadNoise(rounded))).Value;

    public static double Round(double dispersion, double stepsPerDoubling)
    {
        var doublings = Math.Log2(Math.Clamp(dispersion, MinDispersion, MaxDispersion) / MinDispersion);
        return MinDispersion * Math.Pow(2, Math.Round(stepsPerDoubling * doublings) / stepsPerDoubling);
    }

    /// <summary>By level.</summary>
    public ReadOnlySpan<float> LogChances(int methylated, int depth) =>
        logChances.AsSpan(BetaBinomial.Outcome(methylated, depth) * LevelGrid.Count, LevelGrid.Count);
}
