using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using PhyloEpi.Tracks.Model.Levels;

namespace PhyloEpi.Tracks.Model.Noise;

/// <summary>Redraws reads so that nothing changes on any branch, keeping positions, depths, overdispersion and correlation.</summary>
internal static class NullReads
{
    public static ReadCounts Draw(ModelTables tables, ReadCounts reads, Random random)
    {
        var correlation = tables.Parameters.Correlation;
        var samples = Rows.Of(reads.Samples.Count, sample => new SampleReads(reads, sample));
        var levels = Rows.Of(reads.SiteCount, site => PooledLevel(samples, site));
        var decays = correlation.Decays(reads.Starts);
        var (regional, own) = (new double[reads.SiteCount], new double[reads.SiteCount]);
        var methylated = Rows.Of(reads.Samples.Count, _ => new int[reads.SiteCount]);
        var totals = Rows.Of(reads.Samples.Count, _ => new int[reads.SiteCount]);
        for (var sample = 0; sample < reads.Samples.Count; sample++)
        {
            // A Gaussian copula: correlated normal errors pick the quantiles of the reads' own distributions.
            Normal.Samples(random, regional, 0, Math.Sqrt(correlation.Share));
            Normal.Samples(random, own, 0, Math.Sqrt(1 - correlation.Share));
            var shared = 0.0;
            for (var site = 0; site < reads.SiteCount; site++)
            {
                shared = decays[site] * shared + Math.Sqrt(1 - decays[site] * decays[site]) * regional[site];
                var depth = totals[sample][site] = samples[sample][site].Depth;
                if (depth > 0)
                {
                    var quantile = (float)(SpecialFunctions.Erfc((shared + own[site]) / Math.Sqrt(2)) / 2);
                    var found = tables.Noise[sample].Cumulative(levels[site], depth).BinarySearch(quantile);
                    methylated[sample][site] = Math.Min(depth, found < 0 ? ~found : found);
                }
            }
        }

        return reads with { Methylated = methylated, Total = totals };
    }

    private static int PooledLevel(SampleReads[] samples, int site)
    {
        var (methylated, depth) = (0.0, 0.0);
        foreach (var sample in samples)
        {
            (methylated, depth) = (methylated + sample[site].Methylated, depth + sample[site].Depth);
        }

        return LevelGrid.BinOf(methylated / Math.Max(depth, 1));
    }
}
