namespace PhyloEpi.Tracks.Model.Noise;

/// <summary>The chance of every count of methylated reads, at every depth and hidden level.</summary>
internal static class BetaBinomial
{
    /// <summary>
    /// Deeper sites are scaled down to this. Overdispersion leaves little to learn from further reads.
    /// </summary>
    public const int MaxDepth = 160;

    public const int Outcomes = (MaxDepth + 1) * (MaxDepth + 2) / 2;

    private const double LeastChance = 1e-30;

    /// <summary>Numbers the counts by depth, and then by methylated reads.</summary>
    public static int Outcome(int methylated, int depth) => depth * (depth + 1) / 2 + methylated;

    /// <summary>By level and then by outcome.</summary>
    public static float[][] Chances(double dispersion) =>
        Array.ConvertAll(LevelGrid.Levels, level => Chances(level, dispersion));

    // Pólya's urn: each outcome follows from one with a read fewer, with no Gamma function.
    private static float[] Chances(float level, double dispersion)
    {
        var chances = new float[Outcomes];
        var urn = 1 / dispersion - 1;
        var row = new double[MaxDepth + 1];
        row[0] = 1;
        chances[0] = 1;
        for (var depth = 1; depth <= MaxDepth; depth++)
        {
            var step = depth / (urn + depth - 1);
            row[depth] = row[depth - 1] * step * (urn * level + depth - 1) / depth;
            for (var methylated = 0; methylated < depth; methylated++)
            {
                var unmethylated = depth - methylated;
                row[methylated] *= step * (urn * (1 - level) + unmethylated - 1) / unmethylated;
            }

            for (var methylated = 0; methylated <= depth; methylated++)
            {
                chances[Outcome(methylated, depth)] = (float)Math.Max(row[methylated], LeastChance);
            }
        }

        return chances;
    }
}
