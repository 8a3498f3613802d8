using MathNet.Numerics.Distributions;

namespace PhyloEpi.Tracks.Model.Noise;

/// <summary>Draws reads anew from given levels, keeping positions, depths, overdispersion and correlation.</summary>
/// <param name="hasOutliers">By sample, whether lone sites get the wide component of <see cref="ReadNoise"/>.</param>
/// <param name="freedom">That of the <see cref="Platforms.LevelNoise"/>.</param>
internal sealed class NullReads(StudyNoise noise, bool[] hasOutliers, float? freedom = null)
{
    // Drawing from a table of the normal's quantiles is several times quicker than working each one out.
    private const int NormalBits = 16;
    private static readonly float[] Normals =
        Arrays.Of(1 << NormalBits, rank => (float)Normal.InvCDF(0, 1, (rank + 0.5) / (1 << NormalBits)));

    private readonly NeighbourCorrelation correlation = noise.Correlation;
    private readonly ReadQuantiles[] usual = Array.ConvertAll(noise.Dispersions, each => ReadQuantiles.Of(each));
    private readonly ReadQuantiles wide = ReadQuantiles.Of(ReadNoise.OutlierDispersion);

    /// <param name="levelBins">By sample and site, a bin of the <see cref="LevelGrid"/>.</param>
    public ReadCounts Draw(ReadCounts reads, int[][] levelBins, int seed)
    {
        var kept = correlation.Decays(reads.Starts);
        var renewed = Array.ConvertAll(kept, decay => MathF.Sqrt(correlation.Share * (1 - decay * decay)));
        var ownSize = MathF.Sqrt(1 - correlation.Share);
        var methylated = Arrays.Zeros<int>(reads.Samples.Count, reads.SiteCount);
        var totals = Arrays.Zeros<int>(reads.Samples.Count, reads.SiteCount);
        var misjudged = Misjudgements(reads.SiteCount, seed);
        var normals = Normals;
        var counter = (ulong)seed << 32;
        for (var sample = 0; sample < reads.Samples.Count; sample++)
        {
            var observed = new SampleReads(reads, sample);
            var regionalError = 0f;
            for (var site = 0; site < reads.SiteCount; site++)
            {
                counter++;
                var bits = Mixer.Mix(Mixer.Mix(counter));
                var regional = normals[bits >> (64 - NormalBits)];
                var own = normals[(bits << NormalBits) >> (64 - NormalBits)];
                regionalError = kept[site] * regionalError + renewed[site] * regional;
                var error = regionalError + ownSize * own;
                var bin = levelBins[sample][site];
                var depth = observed.AreReal ? observed.Depth(site) : reads.Total[sample][site];
                totals[sample][site] = depth;
                var isOutlier = hasOutliers[sample] && (uint)bits < ReadNoise.OutlierShare * uint.MaxValue;
                methylated[sample][site] = observed.AreReal
                    ? (isOutlier ? wide : usual[sample]).Methylated(bin, depth, error)
                    : RestatedLevel(LevelGrid.Levels[bin], depth, error * misjudged[site]);
            }
        }

        return reads with { Methylated = methylated, Total = totals };
    }

    private static int RestatedLevel(float level, int worth, float error)
    {
        var deviation = MathF.Sqrt(AngleScale.ReadVariance(level) / Math.Max(worth, 1));
        return (int)(AngleScale.LevelOf(AngleScale.AngleOf(level) + error * deviation) * worth + 0.5f);
    }

    // By site, the true noise of its levels over the estimate. Few replicates may agree by luck.
    private float[] Misjudgements(int sites, int seed)
    {
        if (freedom is not { } residuals)
        {
            return [];
        }

        var random = Mixer.RandomFor(seed, 1);
        return Arrays.Of(sites, _ => (float)Math.Sqrt(residuals / Gamma.Sample(random, residuals / 2, rate: 0.5)));
    }
}
