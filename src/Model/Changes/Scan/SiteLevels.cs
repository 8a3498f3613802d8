using System.Numerics.Tensors;
using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Changes.Scan;

/// <summary>
/// Each sample's levels in a stretch, less its genome-wide trend. Arrays are by sample and then by site.
/// </summary>
internal sealed class SiteLevels
{
    public SiteLevels(ReadCounts reads, StudyNoise noise)
    {
        Starts = reads.Starts;
        Levels = Arrays.Zeros<float>(reads.Samples.Count, reads.SiteCount);
        Weights = Arrays.Zeros<float>(reads.Samples.Count, reads.SiteCount);
        Pooled = new float[reads.SiteCount];
        TotalWeights = new float[reads.SiteCount];
        for (var sample = 0; sample < Levels.Length; sample++)
        {
            Load(new SampleReads(reads, sample), noise.Dispersions[sample], Levels[sample], Weights[sample]);
        }

        Pool();
        for (var sample = 0; sample < Levels.Length; sample++)
        {
            RemoveTrend(noise.Trends[sample], Levels[sample]);
        }

        Pool();
    }

    public int[] Starts { get; }

    public int SiteCount => Starts.Length;

    public float[][] Levels { get; }

    /// <summary>How many independent reads a level is worth; 0 without reads.</summary>
    public float[][] Weights { get; }

    /// <summary>By site, the weighted mean of all samples.</summary>
    public float[] Pooled { get; }

    /// <summary>By site.</summary>
    public float[] TotalWeights { get; }

    /// <summary>Adds up some samples' weights, and their levels times their weights, by site.</summary>
    public void Sum(ReadOnlySpan<int> samples, Span<float> weights, Span<float> weightedLevels)
    {
        weights.Clear();
        weightedLevels.Clear();
        foreach (var sample in samples)
        {
            TensorPrimitives.Add(weights, Weights[sample], weights);
            TensorPrimitives.MultiplyAdd(Weights[sample], Levels[sample], weightedLevels, weightedLevels);
        }
    }

    private static void Load(SampleReads reads, float dispersion, float[] levels, float[] weights)
    {
        for (var site = 0; site < levels.Length; site++)
        {
            levels[site] = reads.Level(site);
            weights[site] = reads.Weight(site, dispersion);
        }
    }

    private void Pool()
    {
        Sum(Arrays.Of(Levels.Length, sample => sample), TotalWeights, Pooled);
        for (var site = 0; site < Pooled.Length; site++)
        {
            Pooled[site] = TotalWeights[site] > 0 ? Pooled[site] / TotalWeights[site] : 0;
        }
    }

    private void RemoveTrend(SampleTrend trend, float[] levels)
    {
        var pooled = Pooled;
        for (var site = 0; site < levels.Length; site++)
        {
            levels[site] -= trend.ShiftAt(pooled[site]);
        }
    }
}
