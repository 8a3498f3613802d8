using System.Numerics;

namespace PhyloEpi.Tracks.Model.Samples;

/// <summary>The samples at the sites that tell them apart. All arrays are by sample and then site.</summary>
/// <param name="Panel">Just those sites.</param>
/// <param name="Values">See <see cref="Departures"/>.</param>
/// <param name="Weights">0 where a sample has too few reads, or suspiciously many.</param>
/// <param name="BlockOfSite">Blocks are long stretches of the genome, and so nearly independent.</param>
/// <param name="ShareOfSites">The share of all sites that these are.</param>
internal sealed record Profiles(
    SitePanel Panel, float[][] Values, float[][] Weights, int[] BlockOfSite, float ShareOfSites)
{
    public const int Blocks = 128;

    private const int MaxSites = 8_192;

    // Sites times pairs of samples. Very large studies get fewer sites.
    private const double MaxWork = 2e9;

    // Reads far beyond a site's usual depth come from another fragment or another copy of the sequence.
    private const double MaxExcessDepth = 2.5;
    private const double DepthAllowance = 5;

    public int SiteCount => BlockOfSite.Length;

    public static Profiles Of(SitePanel whole)
    {
        var departures = Departures.Of(whole);
        var pairs = Math.Pow(whole.Samples.Count, 2) / 2;
        var sites = TellingSites.Of(departures, (int)Math.Min(MaxSites, MaxWork / pairs));
        var panel = whole.At(sites);
        return new Profiles(
            panel,
            SitePanel.Pick(departures.Values, sites),
            WeightsOf(panel),
            Array.ConvertAll(sites, site => (int)((long)site * Blocks / whole.SiteCount)),
            (float)sites.Length / whole.SiteCount);
    }

    /// <summary>The weighted mean of some samples at each site; NaN where none has weight.</summary>
    /// <param name="trust">A factor on each sample's weights.</param>
    public float[] Mean(IEnumerable<int> samples, float[][] rows, Func<int, float>? trust = null)
    {
        var means = new float[SiteCount];
        var weights = new float[SiteCount];
        foreach (var sample in samples)
        {
            Add(trust?.Invoke(sample) ?? 1, Weights[sample], rows[sample], means, weights);
        }

        for (var site = 0; site < means.Length; site++)
        {
            means[site] /= weights[site];
        }

        return means;
    }

    private static void Add(float trust, float[] weights, float[] values, float[] sums, float[] totalWeights)
    {
        var site = 0;
        for (; site + Vector<float>.Count <= sums.Length; site += Vector<float>.Count)
        {
            var weight = trust * new Vector<float>(weights, site);
            (new Vector<float>(sums, site) + weight * new Vector<float>(values, site)).CopyTo(sums, site);
            (new Vector<float>(totalWeights, site) + weight).CopyTo(totalWeights, site);
        }

        for (; site < sums.Length; site++)
        {
            sums[site] += trust * weights[site] * values[site];
            totalWeights[site] += trust * weights[site];
        }
    }

    private static float[][] WeightsOf(SitePanel panel)
    {
        var weights = Array.ConvertAll(panel.Depths, depths => Array.ConvertAll(depths, SitePanel.Weight));
        var usualDepths = Array.ConvertAll(panel.Depths, UsualDepth);
        int[] counted = [.. Enumerable.Range(0, weights.Length).Where(IsCounted)];
        var relativeDepths = new float[counted.Length];
        for (var site = 0; site < panel.SiteCount && counted.Length > 0; site++)
        {
            for (var index = 0; index < counted.Length; index++)
            {
                relativeDepths[index] = panel.Depths[counted[index]][site] / usualDepths[counted[index]];
            }

            Array.Sort(relativeDepths);
            var limit = MaxExcessDepth * relativeDepths[counted.Length / 2];
            foreach (var sample in counted)
            {
                if (panel.Depths[sample][site] > limit * usualDepths[sample] + DepthAllowance)
                {
                    weights[sample][site] = 0;
                }
            }
        }

        return weights;

        bool IsCounted(int sample) => panel.Samples[sample].HasCounts && usualDepths[sample] > 0;
    }

    /// <summary>The median over the covered sites; 0 if there are none.</summary>
    private static float UsualDepth(float[] depths)
    {
        var covered = Array.FindAll(depths, depth => depth > 0);
        Array.Sort(covered);
        return covered is [] ? 0 : covered[covered.Length / 2];
    }
}
