using PhyloEpi.Tracks.Model;

namespace PhyloEpi.Tracks.Precompute.PaperFit;

/// <summary>
/// Arrays, and means over regions, keep levels away from 0 and 1. A threshold that then cuts through the peak of
/// unmethylated or of methylated sites turns noise into changes of state.
/// </summary>
internal static class ThresholdAdvice
{
    public const int Bins = 100;

    private const int BinsPerStep = 5;
    private const int SmoothedBins = 2;
    private const int FewestLevelsInPeak = 200;

    /// <summary>Of a peak's levels, the share that may be called partial.</summary>
    private const double MostCutOff = 0.25;

    /// <summary>Two standard deviations of a normal peak. Its foot itself is hidden among the partial sites.</summary>
    private const double HalfWidthsToFoot = 1.7;

    /// <summary>How many levels of probes and regions fall in each hundredth.</summary>
    public static int[] Histogram(IEnumerable<ReadCounts> stretches)
    {
        var counts = new int[Bins];
        foreach (var stretch in stretches)
        {
            foreach (var (sample, _) in stretch.Samples.Index().Where(sample => sample.Item.Unit != SiteUnit.Cpg))
            {
                foreach (var (part, total) in stretch.Methylated[sample].Zip(stretch.Total[sample]))
                {
                    counts[Math.Min(Bins - 1, (long)Bins * part / Math.Max(total, 1))] += total > 0 ? 1 : 0;
                }
            }
        }

        return counts;
    }

    /// <summary>Nothing if the thresholds suit the levels.</summary>
    public static IEnumerable<string> Of(int[] histogram, StateThresholds thresholds)
    {
        if (CutPeak(histogram, thresholds.UnmethylatedBelow) is var (low, lowShare, lowFoot))
        {
            yield return Advice("Unmethylated", low, lowShare, thresholds.UnmethylatedBelow)
                + $"--unmethylated-below {lowFoot:0.##} suits these levels.";
        }

        if (CutPeak([.. histogram.Reverse()], 1 - thresholds.MethylatedAbove) is var (high, highShare, highFoot))
        {
            yield return Advice("Methylated", 1 - high, highShare, thresholds.MethylatedAbove)
                + $"--methylated-above {1 - highFoot:0.##} suits these levels.";
        }
    }

    private static string Advice(string state, double mode, double share, double threshold) =>
        $"{state} sites read about {mode:F2}, so the state threshold of {threshold} calls {100 * share:F0}% of them "
        + "partial, and noise looks like a change of state. ";

    /// <summary>The peak in the lower half, if the threshold cuts off much of it; else null.</summary>
    private static (double Mode, double ShareCutOff, double Foot)? CutPeak(int[] counts, double threshold)
    {
        double[] heights = [.. counts.Select((_, bin) =>
            counts[Math.Max(0, bin - SmoothedBins)..Math.Min(Bins, bin + SmoothedBins + 1)].Average())];
        var mode = Enumerable.Range(0, Bins / 2).MaxBy(bin => heights[bin]);
        var valley = heights[mode..((Bins / 2) + 1)].Min();
        var halfWidth = Array.FindIndex(heights, mode, height => 2 * height <= valley + heights[mode]) - mode;
        var foot = Math.Min(Bins / 2, mode + (int)Math.Round(HalfWidthsToFoot * halfWidth));
        var inPeak = counts[..foot].Sum();
        var cutOff = counts[Math.Min(foot, (int)Math.Round(threshold * Bins))..foot].Sum();
        var isPeak = inPeak >= FewestLevelsInPeak && heights[mode] >= 2 * valley;

        // The two thresholds must not meet.
        var advised = Math.Min(Math.Ceiling((double)foot / BinsPerStep) * BinsPerStep, (Bins / 2) - BinsPerStep) / Bins;
        return isPeak && cutOff > MostCutOff * inPeak && advised > threshold + (0.5 / Bins)
            ? ((mode + 0.5) / Bins, (double)cutOff / inPeak, advised)
            : null;
    }
}
