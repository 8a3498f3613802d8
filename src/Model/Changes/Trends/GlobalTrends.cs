using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using PhyloEpi.Tracks.Model.Changes.Places;
using PhyloEpi.Tracks.Model.Changes.Scan;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Changes.Trends;

/// <summary>
/// What each sample and each branch gains or loses all over the genome. The fit is robust: it follows the bulk of the
/// places, and leaves those that change on their own to be called against it.
/// </summary>
public sealed class GlobalTrends
{
    private const int PlaceSites = 8;

    // In a smaller study, a trend could not be told from the changes that are sought.
    private const int MinPlaces = 100;

    private const int MostPlaces = 4096;
    private const int Rounds = 10;

    // Tukey's biweight, in robust standard deviations.
    private const double OutlierLimit = 4;
    private const double MadToDeviation = 1.4826;

    // Keeps the curve flat where the study has no levels: the prior's precision, for shifts of about 0.1.
    private const double PriorPrecision = 100;

    // Depth alone weighs the places, so a rough dispersion will do.
    private const float AssumedDispersion = 0.02f;

    private GlobalTrends(SampleTrend[] samples, double[] branchDeltas)
    {
        Samples = samples;
        BranchDeltas = branchDeltas;
    }

    /// <summary>
    /// By branch, the trend's mean change of level. NaN for the root, and with too few sites or only markers.
    /// </summary>
    public IReadOnlyList<double> BranchDeltas { get; }

    internal SampleTrend[] Samples { get; }

    internal static GlobalTrends Fit(
        LineageTree tree, IReadOnlyList<Sample> samples, ReadCounts[] stretches, int threads)
    {
        TrendPlace[] all = [.. Work.Map(stretches, threads, PlacesIn).SelectMany(found => found)];
        TrendPlace[] places = [.. all.Where((_, index) => index % (1 + all.Length / MostPlaces) == 0)];
        if (places.Length < MinPlaces)
        {
            return new GlobalTrends(new SampleTrend[samples.Count], Arrays.Of(tree.Count, _ => double.NaN));
        }

        var trends = Work.Map(Arrays.Of(samples.Count, sample => sample), threads, sample => FitSample(places, sample));
        var areReal = Markers.HaveTrends(samples, places, trends);
        var meanShifts = Arrays.Of(samples.Count, sample =>
            areReal[sample] ? places.Average(place => trends[sample].ShiftAt(place.Consensus)) : double.NaN);
        var realTrends = Arrays.Of(samples.Count, sample => areReal[sample] ? trends[sample] : default);
        return new GlobalTrends(realTrends, BranchDeltasOf(tree, samples, meanShifts));
    }

    private static List<TrendPlace> PlacesIn(ReadCounts reads)
    {
        var sampleCount = reads.Samples.Count;
        var noise = StudyNoise.WithoutTrends(Arrays.Of(sampleCount, _ => AssumedDispersion), CorrelationFit.Default);
        var sites = new SiteLevels(reads, noise);
        var levels = new PlaceLevels(noise);
        List<TrendPlace> places = [];

        // Probes and regions are precise enough alone, and seldom near each other.
        var placeSites = reads.Samples.All(sample => sample.Unit == SiteUnit.Cpg) ? PlaceSites : 1;
        for (var first = 0; first < reads.SiteCount; first += placeSites)
        {
            levels.Load(sites, new Run(first, Math.Min(first + placeSites, reads.SiteCount)));
            var offsets = Arrays.Of(sampleCount, levels.Offset);
            float[] covered = [.. offsets.Where((_, sample) => levels.Precisions[sample] > 0)];
            if (covered.Length > 1)
            {
                var median = ArrayStatistics.MedianInplace(covered);
                var fromMedian = Array.ConvertAll(offsets, offset => offset - median);
                places.Add(new TrendPlace(levels.Pooled + median, fromMedian, [.. levels.Precisions]));
            }
        }

        return places;
    }

    private static SampleTrend FitSample(TrendPlace[] all, int sample)
    {
        var places = Array.FindAll(all, place => place.Precisions[sample] > 0);
        if (places.Length < MinPlaces)
        {
            return default;
        }

        var median = ArrayStatistics.MedianInplace(Array.ConvertAll(places, place => place.Shifts[sample]));
        var trend = new SampleTrend(median, median, Bow: 0);
        for (var round = 0; round < Rounds; round++)
        {
            trend = Refit(places, sample, trend);
        }

        return trend;
    }

    private static SampleTrend Refit(TrendPlace[] places, int sample, SampleTrend trend)
    {
        var errors = Array.ConvertAll(places, place =>
            Math.Abs(place.Residual(sample, trend)) * Math.Sqrt(place.Precisions[sample]));
        var limit = OutlierLimit * Math.Max(1, MadToDeviation * ArrayStatistics.MedianInplace([.. errors]));
        const int Terms = 3;
        var products = new double[Terms, Terms];
        var targets = new double[Terms];
        foreach (var (place, error) in places.Zip(errors))
        {
            var closeness = Math.Max(0, 1 - (error / limit) * (error / limit));
            var weight = place.Precisions[sample] * closeness * closeness;
            var level = place.Consensus;
            ReadOnlySpan<double> terms = [1 - level, level, 4 * level * (1 - level)];
            for (var row = 0; row < Terms; row++)
            {
                targets[row] += weight * terms[row] * place.Shifts[sample];
                for (var column = 0; column < Terms; column++)
                {
                    products[row, column] += weight * terms[row] * terms[column];
                }
            }
        }

        var prior = PriorPrecision * CreateMatrix.DenseIdentity<double>(Terms);
        var information = CreateMatrix.DenseOfArray(products) + prior;
        var solved = information.Solve(CreateVector.Dense(targets));
        return new SampleTrend((float)solved[0], (float)solved[1], (float)solved[2]);
    }

    private static double[] BranchDeltasOf(LineageTree tree, IReadOnlyList<Sample> samples, double[] sampleShifts)
    {
        var byNode = sampleShifts.Index().ToLookup(sample => samples[sample.Index].Node, sample => sample.Item);
        var shifts = new double?[tree.Count];
        for (var node = tree.Count - 1; node >= LineageTree.Root; node--)
        {
            var ofChildren = tree.Children(node).ToArray().Select(child => shifts[child]).OfType<double>();
            shifts[node] = byNode.Contains(node) ? byNode[node].Average() : SharedBy([.. ofChildren]);
        }

        // A branch with no sample below it shows nothing.
        return Arrays.Of(tree.Count, node =>
            node == LineageTree.Root ? double.NaN : shifts[node] - shifts[tree.Parent(node)] ?? double.NaN);
    }

    // An ancestor without samples has as much of a shift as all its children share.
    private static double? SharedBy(double[] children) => children switch
    {
        [] => null,
        _ when children.Any(double.IsNaN) => double.NaN,
        _ => Math.Clamp(0, children.Min(), children.Max()),
    };
}
