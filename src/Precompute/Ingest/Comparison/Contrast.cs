using System.Runtime.CompilerServices;

namespace PhyloEpi.Tracks.Precompute.Ingest.Comparison;

/// <summary>
/// A sample's mean level where another is methylated, and where that is unmethylated. Most CpGs are alike in all cell
/// types, so the first is the higher one, even in a sample that has lost most of its methylation.
/// </summary>
/// <param name="Sites">The number of sites behind the less certain of the two.</param>
internal readonly record struct Contrast(double AtMethylated, double AtUnmethylated, int Sites)
{
    private const float MethylatedAbove = 0.7f;
    private const float UnmethylatedBelow = 0.3f;
    private const int EnoughForSign = 15;
    private const int EnoughForFlatness = 50;

    /// <summary>How far from a half both means must be for the sign to be beyond doubt.</summary>
    private const double Margin = 0.1;
    private const double LeastRatio = 1.25;

    public bool Follows => Sites >= EnoughForSign && AtMethylated - AtUnmethylated > 2 * Margin;

    public bool IsOpposite => Sites >= EnoughForSign && AtMethylated < 0.5 - Margin && AtUnmethylated > 0.5 + Margin;

    public bool IsFlat => Sites >= EnoughForFlatness && !IsOpposite && AtMethylated < LeastRatio * AtUnmethylated;

    /// <summary>Both have NaN at the sites that they do not cover.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Contrast Of(float[] levels, float[] guide)
    {
        var sumAtMethylated = 0.0;
        var sumAtUnmethylated = 0.0;
        var methylated = 0;
        var unmethylated = 0;
        for (var site = 0; site < levels.Length; site++)
        {
            if (float.IsNaN(levels[site]))
            {
                continue;
            }

            if (guide[site] > MethylatedAbove)
            {
                sumAtMethylated += levels[site];
                methylated++;
            }
            else if (guide[site] < UnmethylatedBelow)
            {
                sumAtUnmethylated += levels[site];
                unmethylated++;
            }
        }

        return new Contrast(
            sumAtMethylated / methylated, sumAtUnmethylated / unmethylated, Math.Min(methylated, unmethylated));
    }
}
