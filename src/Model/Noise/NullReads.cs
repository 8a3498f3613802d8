using MathNet.Numerics.Distributions;

namespace PhyloEpi.Tracks.Model.Noise;

/// <summary>Draws reads anew from given levels, keeping positions, depths, overdispersion and correlation.</summary>
/// <param name="quantiles">By sample.</param>
internal sealed class NullReads(ReadQuantiles[] quantiles, NeighbourCorrelation correlation)
{
    // Drawing from a table of the normal's quantiles is several times quicker than working each one out.
    private const int NormalBits = 16;
    private static readonly float[] Normals =
        Arrays.Of(1 << NormalBits, rank => (float)Normal.InvCDF(0, 1, (rank + 0.5) / (1 << NormalBits)));

    /// <param name="levelBins">By sample and site, a bin of the <see cref="LevelGrid"/>.</param>
    public ReadCounts Draw(ReadCounts reads, int[][] levelBins, int seed)
    {
        var kept = correlation.Decays(reads.Starts);
        var renewed = Array.ConvertAll(kept, decay => MathF.Sqrt(correlation.Share * (1 - decay * decay)));
        var ownSize = MathF.Sqrt(1 - correlation.Share);
        var methylated = Arrays.Zeros<int>(reads.Samples.Count, reads.SiteCount);
        var totals = Arrays.Zeros<int>(reads.Samples.Count, reads.SiteCount);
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
                var depth = observed.Depth(site);
                totals[sample][site] = depth;
                methylated[sample][site] = quantiles[sample].Methylated(levelBins[sample][site], depth, error);
            }
        }

        return reads with { Methylated = methylated, Total = totals };
    }
}
