using PhyloEpi.Tracks.Model.Levels;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Noise;

/// <summary>
/// Learns overdispersion and the correlation of neighbours from the differences between replicates. A study with no
/// replicates uses related cell types instead. Some real differences then count as noise, which errs towards fewer calls.
/// </summary>
internal static class NoiseFit
{
    private const int MinDepth = 4;
    private const double MinVariance = 0.1 * 0.9;

    // Outliers have their own component in ReadNoise, and must not inflate the usual one.
    private const double MaxError = 3;

    // Between cell types, a difference counts as noise only if the sites around it agree to within this.
    private const double MaxQuietGap = 0.05;

    // What is assumed without data, and how many differences that is worth.
    private const double DefaultDispersion = 0.02;
    private const double PriorWeight = 30;
    private static readonly NeighbourCorrelation DefaultCorrelation = new(0.5f, 128);

    private static readonly int[] Around = [-2, -1, 1, 2];
    private static readonly int[] Distances = [8, 16, 32, 64, 128, 256, 512, 1024];

    public static (float[] Dispersions, NeighbourCorrelation Correlation) Fit(
        LineageTree tree, IReadOnlyList<Sample> samples, ReadCounts[] stretches)
    {
        int[] inLineageOrder = [.. Enumerable.Range(0, samples.Count).OrderBy(sample => samples[sample].Node)];
        var pairs = inLineageOrder.Zip(inLineageOrder.Skip(1)).ToLookup(pair => samples[pair.First].Node == samples[pair.Second].Node);
        var hasReplicates = pairs.Contains(true);
        var runs = (
            from pair in pairs[hasReplicates]
            from reads in stretches
            select (samples[pair.First].Node, Differences: Differences(reads, pair.First, pair.Second, hasReplicates))).ToList();
        var noise = runs
            .SelectMany(run => run.Differences.Where(difference => difference.IsNoise), (run, difference) => (run.Node, difference))
            .ToLookup(found => found.Node, found => found.difference);
        var pooled = Dispersion([.. noise.SelectMany(node => node)], DefaultDispersion);
        var dispersions = Rows.Of(tree.Count, node => hasReplicates ? Dispersion([.. noise[node]], pooled) : pooled);

        // Real changes are regional too, so without replicates this is only an upper bound.
        var correlation = Correlation(runs.Select(run => (run.Differences, dispersions[run.Node])));
        return (dispersions, hasReplicates ? correlation : new(
            Math.Min(correlation.Share, DefaultCorrelation.Share), Math.Min(correlation.Range, DefaultCorrelation.Range)));
    }

    private static List<Difference> Differences(ReadCounts reads, int firstSample, int secondSample, bool areReplicates)
    {
        var (first, second) = (new SampleReads(reads, firstSample), new SampleReads(reads, secondSample));
        double Gap(int site) =>
            (double)first[site].Methylated / first[site].Depth - (double)second[site].Methylated / second[site].Depth;
        bool IsDeep(int site) => site >= 0 && site < reads.SiteCount && Math.Min(first[site].Depth, second[site].Depth) >= MinDepth;
        bool IsQuiet(int site) =>
            Math.Abs(Around.Select(offset => site + offset).Where(IsDeep).Select(Gap).DefaultIfEmpty().Average()) <= MaxQuietGap;

        List<Difference> differences = [];
        for (var site = 0; site < reads.SiteCount; site++)
        {
            var depth = first[site].Depth + second[site].Depth;
            var level = (double)(first[site].Methylated + second[site].Methylated) / depth;
            if (IsDeep(site) && level * (1 - level) >= MinVariance)
            {
                var deviation = Math.Sqrt(level * (1 - level) * depth / (depth - 1));
                var sampling = 1.0 / first[site].Depth + 1.0 / second[site].Depth;
                differences.Add(new(reads.Starts[site], Gap(site) / deviation, sampling, areReplicates || IsQuiet(site)));
            }
        }

        return differences;
    }

    // The dispersion at which the errors have unit variance, by iterated weighted moments.
    private static float Dispersion(Difference[] differences, double prior)
    {
        var dispersion = prior;
        for (var round = 0; round < 8; round++)
        {
            var information = PriorWeight / Math.Pow(dispersion + 0.03, 2);
            var slope = information * (prior - dispersion);
            foreach (var difference in differences)
            {
                var (error, sensitivity) = (difference.Error(dispersion), (2 - difference.Sampling) / difference.Variance(dispersion));
                slope += sensitivity * (error * error - 1);
                information += sensitivity * sensitivity;
            }

            dispersion = Math.Clamp(dispersion + slope / information, ReadNoise.MinDispersion, ReadNoise.MaxDispersion);
        }

        return (float)dispersion;
    }

    // The least-squares curve through the mean products of errors at each distance.
    private static NeighbourCorrelation Correlation(IEnumerable<(List<Difference> Run, float Dispersion)> runs)
    {
        double[] products = [.. Distances.Select(distance => PriorWeight * DefaultCorrelation.At(distance))];
        double[] squares = [.. Distances.Select(_ => PriorWeight)];
        foreach (var (run, dispersion) in runs)
        {
            for (var right = 1; right < run.Count; right++)
            {
                for (var left = Math.Max(0, right - 4); left < right; left++)
                {
                    var band = Math.Max(0, (int)Math.Round(Math.Log2((double)(run[right].Start - run[left].Start) / Distances[0])));
                    if (band < Distances.Length)
                    {
                        var (one, other) = (run[left].Error(dispersion), run[right].Error(dispersion));
                        products[band] += one * other;
                        squares[band] += (one * one + other * other) / 2;
                    }
                }
            }
        }

        var curves =
            from share in Enumerable.Range(0, 20)
            from range in Distances.Skip(2)
            select new NeighbourCorrelation(share / 20f, range);
        return curves.MinBy(curve => Distances.Index().Sum(band =>
            squares[band.Index] * Math.Pow(products[band.Index] / squares[band.Index] - curve.At(band.Item), 2)))!;
    }

    /// <param name="Scaled">The difference of two levels, over the standard deviation of one read.</param>
    /// <param name="Sampling">Its variance if reads were binomial.</param>
    private readonly record struct Difference(int Start, double Scaled, double Sampling, bool IsNoise)
    {
        public double Variance(double dispersion) => Sampling + dispersion * (2 - Sampling);

        public double Error(double dispersion) => Math.Clamp(Scaled / Math.Sqrt(Variance(dispersion)), -MaxError, MaxError);
    }
}
