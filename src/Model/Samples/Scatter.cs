namespace PhyloEpi.Tracks.Model.Samples;

/// <summary>
/// How much two samples differ at partly methylated sites, as a multiple of what drawing reads at their depths
/// explains.
/// Sound replicates give 1 or a little more, a copy gives far less, and a noisy library far more.
/// </summary>
internal sealed class Scatter
{
    private const int MaxSites = 2_048;
    private const int MinSites = 100;
    private const float MinReadVariance = 0.1f * 0.9f;

    // Real changes are few and large, and must not count for more than this many variances each.
    private const float MaxSquare = 16;

    // Beyond this depth, differences between libraries outweigh those between reads.
    private const float MaxDepth = 50;

    // A random half of a library's reads gives a third.
    private const double MaxCopyScatter = 0.45;
    private const double MinCopiedLevels = 0.9;
    private const double MinNoiseRatio = 3;

    // Levels have no depth to go by, and on arrays sound samples differ several-fold.
    private const double MinNoiseRatioOfLevels = 10;

    // Without a replicate, noise can be told from real differences only if cell types differ at few sites.
    private const double MaxStillScatter = 1.6;

    private readonly SitePanel panel;
    private readonly float[][] departures;
    private readonly float[] readVariances;
    private readonly double[][] scatters;

    public Scatter(SitePanel whole)
    {
        var all = Departures.Of(whole);
        var variances = Array.ConvertAll(all.Consensus, level => level * (1 - level));
        int[] partial = [.. Enumerable.Range(0, whole.SiteCount).Where(site => variances[site] >= MinReadVariance)];
        var sites = Spread.Evenly(partial, MaxSites);
        panel = whole.At(sites);
        departures = SitePanel.Pick(all.Values, sites);
        readVariances = Array.ConvertAll(sites, site => variances[site]);
        scatters = [.. Samples.Select(one => Enumerable.Range(0, one).Select(other => Measure(one, other)).ToArray())];
        Noises = [.. Samples.Select(OwnNoise)];
    }

    /// <summary>Each sample's own part of its scatter; NaN if it cannot be told.</summary>
    public double[] Noises { get; }

    private IEnumerable<int> Samples => Enumerable.Range(0, panel.Samples.Count);

    /// <summary>Each sample that holds the same reads as another, with the first such other.</summary>
    public IEnumerable<(int Sample, int Twin)> Copies() =>
        from sample in Samples
        from twin in Samples.Where(other => other != sample && IsCopy(sample, other)).Take(1)
        select (sample, twin);

    /// <param name="suspects">Samples whose differences from their replicates are already explained.</param>
    public IEnumerable<Finding> Noisy(IReadOnlySet<int> suspects)
    {
        foreach (var platform in Samples.Except(suspects).GroupBy(sample => panel.Samples[sample].HasCounts))
        {
            var usual = Spread.Typical(platform.Select(sample => Noises[sample]));
            var isStill = platform.Key && usual <= MaxStillScatter;
            bool CanBeJudged(int sample) => isStill || platform.Any(other => AreReplicates(sample, other));
            foreach (var sample in platform.Where(CanBeJudged))
            {
                var ratio = Noises[sample] / (platform.Key ? Math.Max(usual, 1) : usual);
                if (ratio >= (platform.Key ? MinNoiseRatio : MinNoiseRatioOfLevels))
                {
                    var evidence = $"scatters {ratio:F1} times as much as the other samples would at its depth.";
                    yield return new Finding(sample, SampleFault.Noisy, evidence);
                }
            }
        }
    }

    private double Between(int one, int other) => scatters[Math.Max(one, other)][Math.Min(one, other)];

    private bool AreReplicates(int one, int other) =>
        one != other && panel.Samples[one].Node == panel.Samples[other].Node;

    /// <summary>
    /// By triangulation with two others: its replicates or, in case a label is wrong, the two most like it.
    /// </summary>
    private double OwnNoise(int sample)
    {
        int[] nearest =
        [
            .. from peer in Samples
               where peer != sample && panel.Samples[peer].HasCounts == panel.Samples[sample].HasCounts
               where double.IsFinite(Between(sample, peer))
               orderby Between(sample, peer)
               select peer,
        ];
        double Part(int[] others) => others is [var first, var second, ..]
            ? Between(sample, first) + Between(sample, second) - Between(first, second)
            : double.NaN;
        return Math.Min(Part(nearest), Part([.. nearest.OrderBy(peer => !AreReplicates(sample, peer))]));
    }

    private bool IsCopy(int one, int other)
    {
        var haveCounts = panel.Samples[one].HasCounts && panel.Samples[other].HasCounts;
        return Between(one, other) < MaxCopyScatter
            && (haveCounts ? IsUnderdispersed(one, other) : HaveSameLevels(one, other));
    }

    /// <summary>At the true depths, and against the variance of the two samples' own levels.</summary>
    private bool IsUnderdispersed(int one, int other)
    {
        var squares = 0.0;
        var expected = 0.0;
        foreach (var site in Shared(one, other))
        {
            var weight = Math.Min(panel.Depths[one][site], panel.Depths[other][site]);
            squares += weight * Math.Pow(panel.Levels[one][site] - panel.Levels[other][site], 2);
            expected += weight * (panel.SamplingVariance(one, site) + panel.SamplingVariance(other, site));
        }

        return squares < MaxCopyScatter * expected;
    }

    private bool HaveSameLevels(int one, int other)
    {
        const double Rounding = 0.001;
        var gaps = Shared(one, other).Where(site => panel.Levels[one][site] is > 0 and < 1)
            .Select(site => Math.Abs(panel.Levels[one][site] - panel.Levels[other][site])).ToList();
        return gaps.Count >= MinSites && gaps.Count(gap => gap < Rounding) >= MinCopiedLevels * gaps.Count;
    }

    private IEnumerable<int> Shared(int one, int other) => Enumerable.Range(0, panel.SiteCount)
        .Where(site => SitePanel.Weight(Math.Min(panel.Depths[one][site], panel.Depths[other][site])) > 0);

    private double Measure(int one, int other)
    {
        var sum = 0.0;
        var shared = 0;
        for (var site = 0; site < readVariances.Length; site++)
        {
            var depth = Math.Min(panel.Depths[one][site], MaxDepth);
            var otherDepth = Math.Min(panel.Depths[other][site], MaxDepth);
            if (SitePanel.Weight(Math.Min(depth, otherDepth)) > 0)
            {
                var gap = departures[one][site] - departures[other][site];
                sum += Math.Min(gap * gap / (readVariances[site] * (1 / depth + 1 / otherDepth)), MaxSquare);
                shared++;
            }
        }

        return shared < MinSites ? double.NaN : sum / shared;
    }
}
