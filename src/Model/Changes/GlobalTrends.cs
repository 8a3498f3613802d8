using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using PhyloEpi.Tracks.Model.Changes.Places;
using PhyloEpi.Tracks.Model.Changes.Scan;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Changes;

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

    // Markers are chosen because they differ. A sample has a trend only if so many of its places lie so near to it.
    private const double MinStillShare = 0.75;
    private const double StillShift = 0.1;
    private const double StillDeviations = 3;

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
    /// By branch, the trend's mean change of level. NaN for the root, and where few sites or only markers show none.
    /// </summary>
    public IReadOnlyList<double> BranchDeltas { get; }

    internal SampleTrend[] Samples { get; }

    internal static GlobalTrends Fit(
        LineageTree tree, IReadOnlyList<Sample> samples, ReadCounts[] stretches, int threads)
    {
        Place[] all = [.. Work.Map(stretches, threads, PlacesIn).SelectMany(found => found)];
        Place[] places = [.. all.Where((_, index) => index % (1 + all.Length / MostPlaces) == 0)];
        if (places.Length < MinPlaces)
        {
            return new GlobalTrends(new SampleTrend[samples.Count], Arrays.Of(tree.Count, _ => double.NaN));
        }

        var trends = Work.Map(Arrays.Of(samples.Count, sample => sample), threads, sample => FitSample(places, sample));
        var meanShifts = new double[samples.Count];
        foreach (var (sample, trend) in trends.ToArray().Index())
        {
            var isTrend = samples[sample].Unit == SiteUnit.Cpg || IsMostlyStill(places, sample, trend);
            trends[sample] = isTrend ? trend : default;
            meanShifts[sample] = isTrend ? places.Average(place => trend.ShiftAt(place.Consensus)) : double.NaN;
        }

        return new GlobalTrends(trends, BranchDeltasOf(tree, samples, meanShifts));
    }

    private static List<Place> PlacesIn(ReadCounts reads)
    {
        var sampleCount = reads.Samples.Count;
        var noise = StudyNoise.WithoutTrends(Arrays.Of(sampleCount, _ => AssumedDispersion), CorrelationFit.Default);
        var sites = new SiteLevels(reads, noise);
        var levels = new PlaceLevels(noise);
        List<Place> places = [];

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
                places.Add(new Place(levels.Pooled + median, fromMedian, [.. levels.Precisions]));
            }
        }

        return places;
    }

    private static SampleTrend FitSample(Place[] all, int sample)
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

    private static bool IsMostlyStill(Place[] all, int sample, SampleTrend trend)
    {
        var places = Array.FindAll(all, place => place.Precisions[sample] > 0);
        var still = places.Count(place =>
            Math.Abs(place.Shifts[sample] - trend.ShiftAt(place.Consensus))
            <= Math.Max(StillShift, StillDeviations / Math.Sqrt(place.Precisions[sample])));
        return still >= MinStillShare * places.Length;
    }

    private static SampleTrend Refit(Place[] places, int sample, SampleTrend trend)
    {
        var errors = Array.ConvertAll(places, place =>
            Math.Abs(place.Shifts[sample] - trend.ShiftAt(place.Consensus)) * Math.Sqrt(place.Precisions[sample]));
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
    private static double? SharedBy(double[] children) =>
        children.Length == 0 ? null : children.Any(double.IsNaN) ? double.NaN : Math.Clamp(0, children.Min(), children.Max());

    /// <param name="Consensus">The median level of the samples.</param>
    /// <param name="Shifts">By sample, its distance from that.</param>
    private sealed record Place(float Consensus, float[] Shifts, float[] Precisions);
}
