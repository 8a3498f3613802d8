using System.Collections.Concurrent;
using PhyloEpi.Tracks.Model.Levels;

namespace PhyloEpi.Tracks.Model.Noise;

/// <summary>The chance of a sample's reads at each hidden level: beta-binomial, with a rare, much wider component.</summary>
internal sealed class ReadNoise
{
    /// <summary>Deeper sites are scaled down to this. Overdispersion leaves little to learn from further reads.</summary>
    public const int MaxDepth = 160;

    /// <summary>The least that covers the width of a level's bin.</summary>
    public const double MinDispersion = 0.004;
    public const double MaxDispersion = 0.256;

    public const double OutlierShare = 0.02;
    public const double OutlierDispersion = 0.25;

    private const int Outcomes = (MaxDepth + 1) * (MaxDepth + 2) / 2;

    private static readonly ConcurrentDictionary<int, Lazy<ReadNoise>> Tables = new();
    private static readonly float[] Outliers = BetaBinomial(OutlierDispersion);

    private readonly float[] logChances = new float[Outcomes * LevelGrid.Count];
    private readonly float[] cumulative = new float[LevelGrid.Count * Outcomes];

    private ReadNoise(double dispersion)
    {
        var usual = BetaBinomial(dispersion);
        for (var level = 0; level < LevelGrid.Count; level++)
        {
            for (var depth = 0; depth <= MaxDepth; depth++)
            {
                var sum = 0f;
                for (var outcome = Outcome(0, depth); outcome <= Outcome(depth, depth); outcome++)
                {
                    var cell = level * Outcomes + outcome;
                    var chance = float.Lerp(usual[cell], Outliers[cell], (float)OutlierShare);
                    logChances[outcome * LevelGrid.Count + level] = MathF.Log(chance);
                    cumulative[cell] = sum += chance;
                }
            }
        }
    }

    /// <summary>Dispersions are rounded to half an octave, so that any number of samples shares a few tables.</summary>
    public static ReadNoise Of(double dispersion) => Tables.GetOrAdd(
        (int)Math.Round(2 * Math.Log2(Math.Clamp(dispersion, MinDispersion, MaxDispersion) / MinDispersion)),
        step => new Lazy<ReadNoise>(() => new ReadNoise(MinDispersion * Math.Pow(2, step / 2.0)))).Value;

    public ReadOnlySpan<float> LogChances(int methylated, int depth) =>
        logChances.AsSpan(Outcome(methylated, depth) * LevelGrid.Count, LevelGrid.Count);

    /// <summary>The chance of at most each number of methylated reads.</summary>
    public ReadOnlySpan<float> Cumulative(int level, int depth) => cumulative.AsSpan(level * Outcomes + Outcome(0, depth), depth + 1);

    private static int Outcome(int methylated, int depth) => depth * (depth + 1) / 2 + methylated;

    // Pólya's urn: each outcome follows from one with a read fewer, with no Gamma function.
    private static float[] BetaBinomial(double dispersion)
    {
        var chances = new float[LevelGrid.Count * Outcomes];
        var weight = 1 / dispersion - 1;
        var row = new double[MaxDepth + 1];
        foreach (var (bin, level) in LevelGrid.Levels.Index())
        {
            chances[bin * Outcomes] = (float)(row[0] = 1);
            for (var depth = 1; depth <= MaxDepth; depth++)
            {
                var step = depth / (weight + depth - 1);
                row[depth] = row[depth - 1] * step * (weight * level + depth - 1) / depth;
                for (var methylated = 0; methylated < depth; methylated++)
                {
                    row[methylated] *= step * (weight * (1 - level) + depth - methylated - 1) / (depth - methylated);
                }

                for (var methylated = 0; methylated <= depth; methylated++)
                {
                    chances[bin * Outcomes + Outcome(methylated, depth)] = (float)Math.Max(row[methylated], 1e-30);
                }
            }
        }

        return chances;
    }
}
