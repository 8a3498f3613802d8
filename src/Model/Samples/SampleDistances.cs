using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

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
    private readonly float[][] values;
    private readonly float[][] siteWeights;
    private readonly float[][] samplingVariances;
    private readonly float[] influences;
    private readonly int[] blockStarts;

    private SampleDistances(Profiles profiles, double maxInfluence)
    {
        this.profiles = profiles;
        values = Array.ConvertAll(profiles.Values, Padded);
        siteWeights = Array.ConvertAll(profiles.Weights, Padded);
        samplingVariances = Arrays.Of(values.Length, sample => Padded(SamplingVariances(sample)));
        influences = Padded(Influences(maxInfluence));
        blockStarts = Arrays.Of(Profiles.Blocks + 1, block => profiles.BlockOfSite.Count(other => other < block));
    }

    /// <param name="maxInfluence">No site counts for more than this many typical ones.</param>
    public static Distances Of(Profiles profiles, double maxInfluence = double.PositiveInfinity)
    {
        var measure = new SampleDistances(profiles, maxInfluence);
        return new Distances(profiles.Values.Length, measure.Observe, measure.Resample);
    }

    private double Observe(int one, int other)
    {
        var (squares, weight, shared) = Sums(one, other, 0, profiles.SiteCount);
        return shared >= MinSharedSites ? profiles.ShareOfSites * squares / weight : double.NaN;
    }

    private float[] Resample(int one, int other)
    {
        var (_, weight, shared) = Sums(one, other, 0, profiles.SiteCount);
        var scale = shared >= MinSharedSites ? profiles.ShareOfSites / weight : float.NaN;
        var resampled = new float[Distances.ResampleCount];
        for (var block = 0; block < Profiles.Blocks; block++)
        {
            var part = scale * Sums(one, other, blockStarts[block], blockStarts[block + 1]).Squares;
            TensorPrimitives.MultiplyAdd(TimesDrawn[block], part, resampled, resampled);
        }

        return resampled;
    }

    /// <summary>Over a run of sites: the weighted squares, their weight, and how many both samples cover.</summary>
    private (float Squares, float Weight, int Shared) Sums(int one, int other, int first, int end)
    {
        var squares = Vector<float>.Zero;
        var weights = Vector<float>.Zero;
        var shared = 0;
        for (var site = first; site < end; site += Vector<float>.Count)
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            Vector<float> At(float[] row) => new(row, site);

            var isInside = Vector.LessThan(Vector<float>.Indices, new Vector<float>(end - site));
            var weight = Vector.ConditionalSelect(isInside, At(siteWeights[one]) * At(siteWeights[other]), default);
            var gap = At(values[one]) - At(values[other]);
            var sampling = At(samplingVariances[one]) + At(samplingVariances[other]);
            squares += weight * At(influences) * (gap * gap - sampling);
            weights += weight;
            shared += Vector<float>.Count - Vector.Count(weight, 0f);
        }

        return (Vector.Sum(squares), Vector.Sum(weights), shared);
    }

    /// <summary>With room to read a whole vector from the last site on.</summary>
    private static float[] Padded(IEnumerable<float> row) => [.. row, .. new float[Vector<float>.Count]];

    private float[] Influences(double maxInfluence)
    {
        var squares = Array.ConvertAll(profiles.Values, row => Array.ConvertAll(row, value => value * value));
        var variances = profiles.Mean(Enumerable.Range(0, squares.Length), squares);
        var limit = maxInfluence * Spread.Typical(variances.Select(variance => (double)variance));
        return Array.ConvertAll(variances, variance => variance > limit ? (float)(limit / variance) : 1);
    }

    private float[] SamplingVariances(int sample) =>
        Arrays.Of(profiles.SiteCount, site => profiles.Panel.SamplingVariance(sample, site));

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
