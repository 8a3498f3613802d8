namespace PhyloEpi.Tracks.Model.Samples;

/// <summary>
/// Measures the mean squared difference in level between two samples, less what the drawing of reads explains. Changes
/// on different branches are independent, so such distances add up along a lineage.
/// </summary>
internal sealed class SampleDistances
{
    private const int MinSharedSites = 30;

    private static readonly float[][] TimesDrawn = DrawBlocks();

    private readonly Profiles profiles;
    private readonly float[][] samplingVariances;
    private readonly float[] influences;

    private SampleDistances(Profiles profiles, double maxInfluence)
    {
        this.profiles = profiles;
        samplingVariances = [.. Enumerable.Range(0, profiles.Values.Length).Select(SamplingVariances)];
        influences = Influences(maxInfluence);
    }

    /// <param name="maxInfluence">No site counts for more than this many typical ones.</param>
    public static Distances Of(Profiles profiles, double maxInfluence = double.PositiveInfinity)
    {
        var measure = new SampleDistances(profiles, maxInfluence);
        return new Distances(
            profiles.Values.Length, (one, other) => measure.ByBlock(one, other).Sum(), measure.Resample);
    }

    private float[] Resample(int one, int other)
    {
        var blocks = ByBlock(one, other);
        var resampled = new float[Distances.ResampleCount];
        for (var block = 0; block < blocks.Length; block++)
        {
            var timesDrawn = TimesDrawn[block];
            for (var resample = 0; resample < resampled.Length; resample++)
            {
                resampled[resample] += timesDrawn[resample] * blocks[block];
            }
        }

        return resampled;
    }

    /// <summary>Each block's part of the distance.</summary>
    private float[] ByBlock(int one, int other)
    {
        var (_, values, weights, blockOfSite, shareOfSites) = profiles;
        var blocks = new float[Profiles.Blocks];
        var totalWeight = 0f;
        var shared = 0;
        for (var site = 0; site < blockOfSite.Length; site++)
        {
            var weight = weights[one][site] * weights[other][site];
            var gap = values[one][site] - values[other][site];
            var sampling = samplingVariances[one][site] + samplingVariances[other][site];
            blocks[blockOfSite[site]] += weight * influences[site] * (gap * gap - sampling);
            totalWeight += weight;
            shared += weight > 0 ? 1 : 0;
        }

        var scale = shared >= MinSharedSites ? shareOfSites / totalWeight : float.NaN;
        return Array.ConvertAll(blocks, block => block * scale);
    }

    private float[] Influences(double maxInfluence)
    {
        var squares = Array.ConvertAll(profiles.Values, row => Array.ConvertAll(row, value => value * value));
        var variances = profiles.Mean(Enumerable.Range(0, squares.Length), squares);
        var limit = maxInfluence * Spread.Typical(variances.Select(variance => (double)variance));
        return Array.ConvertAll(variances, variance => variance > limit ? (float)(limit / variance) : 1);
    }

    private float[] SamplingVariances(int sample) =>
        [.. Enumerable.Range(0, profiles.SiteCount).Select(site => profiles.Panel.SamplingVariance(sample, site))];

    /// <summary>By block, how often each resample holds it.</summary>
    private static float[][] DrawBlocks()
    {
        float[][] times = [.. Enumerable.Range(0, Profiles.Blocks).Select(_ => new float[Distances.ResampleCount])];
        for (var resample = 0; resample < Distances.ResampleCount; resample++)
        {
            var random = Mixer.RandomFor(seed: 0, resample);
            for (var draw = 0; draw < Profiles.Blocks; draw++)
            {
                times[random.Next(Profiles.Blocks)][resample]++;
            }
        }

        return times;
    }
}
