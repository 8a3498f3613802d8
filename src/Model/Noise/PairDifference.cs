namespace PhyloEpi.Tracks.Model.Noise;

/// <summary>How two samples differ at one partly methylated site.</summary>
/// <param name="Scaled">The difference of their levels, over the standard deviation of one read.</param>
/// <param name="Sampling">Its variance if reads were binomial.</param>
/// <param name="IsQuiet">Whether the sites around it agree, so that it is unlikely to be part of a real change.</param>
internal readonly record struct PairDifference(int Start, double Scaled, double Sampling, bool IsQuiet)
{
    private const int MinDepth = 4;
    private const double MinVariance = 0.1 * 0.9;

    // Outliers have their own component, and must not inflate the usual noise.
    private const double MaxError = 3;

    private const int Neighbours = 2;
    private const double MaxQuietGap = 0.05;

    public static List<PairDifference> Between(ReadCounts reads, int firstSample, int secondSample)
    {
        var first = new SampleReads(reads, firstSample);
        var second = new SampleReads(reads, secondSample);
        var gaps = Arrays.Of(reads.SiteCount, site => Gap(first[site], second[site]));
        List<PairDifference> differences = [];
        for (var site = 0; site < reads.SiteCount; site++)
        {
            var depth = first[site].Depth + second[site].Depth;
            var level = (double)(first[site].Methylated + second[site].Methylated) / depth;
            if (gaps[site] is { } gap && level * (1 - level) >= MinVariance)
            {
                var deviation = Math.Sqrt(level * (1 - level) * depth / (depth - 1));
                var sampling = 1.0 / first[site].Depth + 1.0 / second[site].Depth;
                differences.Add(new(reads.Starts[site], gap / deviation, sampling, IsQuietAround(gaps, site)));
            }
        }

        return differences;
    }

    public double Variance(double dispersion) => Sampling + dispersion * (2 - Sampling);

    /// <summary>The difference in standard deviations.</summary>
    public double Error(double dispersion) => Math.Clamp(Scaled / Math.Sqrt(Variance(dispersion)), -MaxError, MaxError);

    private static double? Gap((int Methylated, int Depth) first, (int Methylated, int Depth) second) =>
        Math.Min(first.Depth, second.Depth) < MinDepth
            ? null
            : (double)first.Methylated / first.Depth - (double)second.Methylated / second.Depth;

    private static bool IsQuietAround(double?[] gaps, int site)
    {
        var sum = 0.0;
        var count = 0;
        for (var other = Math.Max(0, site - Neighbours); other <= site + Neighbours && other < gaps.Length; other++)
        {
            if (other != site && gaps[other] is { } gap)
            {
                sum += gap;
                count++;
            }
        }

        return Math.Abs(sum) <= MaxQuietGap * count;
    }
}
