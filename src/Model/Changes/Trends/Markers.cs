using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Changes.Trends;

/// <summary>Notices probes and regions that were chosen because they differ. What they share is no trend.</summary>
internal static class Markers
{
    private const double MinStillShare = 0.75;
    private const double StillShift = 0.1;
    private const double StillDeviations = 3;

    // If more of the samples have no trend, their median is no consensus for the rest.
    private const double MostRestlessSamples = 0.2;

    /// <summary>By sample, whether the bulk of its places follows its trend.</summary>
    public static bool[] HaveTrends(IReadOnlyList<Sample> samples, TrendPlace[] places, SampleTrend[] trends)
    {
        var areStill = Arrays.Of(samples.Count, sample =>
            samples[sample].Unit == SiteUnit.Cpg || IsMostlyStill(places, sample, trends[sample]));
        return areStill.Count(isStill => !isStill) > MostRestlessSamples * samples.Count
            ? new bool[samples.Count]
            : areStill;
    }

    private static bool IsMostlyStill(TrendPlace[] all, int sample, SampleTrend trend)
    {
        var places = Array.FindAll(all, place => place.Precisions[sample] > 0);
        var still = places.Count(place =>
            Math.Abs(place.Residual(sample, trend))
            <= Math.Max(StillShift, StillDeviations / Math.Sqrt(place.Precisions[sample])));
        return still >= MinStillShare * places.Length;
    }
}
