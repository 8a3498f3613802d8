using MathNet.Numerics.Statistics;

namespace PhyloEpi.Tracks.Model.Samples;

/// <summary>The distance between two samples or two cell types, in the data or in one resample of them.</summary>
internal delegate double Distance(int one, int other);

/// <summary>
/// Distances as observed, and as they come out when the genome's blocks are drawn again with replacement. Any
/// statistic of the distances gets its uncertainty by being worked out on each resample.
/// </summary>
internal sealed class Distances
{
    public const int ResampleCount = 200;

    private const double DecisiveShare = 0.99;

    private readonly double[][] observed;
    private readonly float[]?[][] resampled;
    private readonly Func<int, int, float[]> resample;

    /// <param name="resample">A pair's distance in each resample. It is asked once, and only for pairs in use.</param>
    public Distances(int count, Distance measure, Func<int, int, float[]> resample)
    {
        this.resample = resample;
        observed = new double[count][];
        resampled = new float[count][][];
        for (var one = 0; one < count; one++)
        {
            observed[one] = new double[one];
            resampled[one] = new float[one][];
            for (var other = 0; other < one; other++)
            {
                observed[one][other] = measure(one, other);
            }
        }

        Resamples = [.. Enumerable.Range(0, ResampleCount).Select(InResample)];
    }

    public int Count => observed.Length;

    public IReadOnlyList<Distance> Resamples { get; }

    /// <summary>NaN for a pair with too few sites in common.</summary>
    public double Observed(int one, int other) =>
        one == other ? 0 : observed[Math.Max(one, other)][Math.Min(one, other)];

    /// <summary>The share of resamples in which something holds.</summary>
    public double Share(Func<Distance, bool> holds) => (double)Resamples.Count(holds) / ResampleCount;

    /// <summary>Whether a statistic is positive in nearly every resample.</summary>
    public bool IsDecisive(Func<Distance, double> statistic) =>
        Share(distance => statistic(distance) > 0) >= DecisiveShare;

    /// <summary>A statistic over its standard error.</summary>
    public double ZScore(Func<Distance, double> statistic) =>
        statistic(Observed) / Resamples.Select(statistic).StandardDeviation();

    /// <summary>Other distances that are worked out from these, in the data and in each resample alike.</summary>
    public Distances Derive(int count, Func<Distance, int, int, double> derive) => new(
        count,
        (one, other) => derive(Observed, one, other),
        (one, other) => [.. Resamples.Select(distance => (float)derive(distance, one, other))]);

    /// <summary>The largest set of the candidates, found greedily, in which every pair has a distance.</summary>
    public int[] Comparable(IEnumerable<int> candidates)
    {
        List<int> kept = [.. candidates];
        var gaps = kept.ToDictionary(one => one, one => kept.Count(other => double.IsNaN(Observed(one, other))));
        while (kept.Any(one => gaps[one] > 0))
        {
            var worst = kept.MaxBy(one => gaps[one]);
            kept.Remove(worst);
            kept.ForEach(one => gaps[one] -= double.IsNaN(Observed(one, worst)) ? 1 : 0);
        }

        return [.. kept];
    }

    private Distance InResample(int index) =>
        (one, other) => one == other ? 0 : Resampled(Math.Max(one, other), Math.Min(one, other))[index];

    private float[] Resampled(int later, int earlier) => resampled[later][earlier] ??= resample(later, earlier);
}
