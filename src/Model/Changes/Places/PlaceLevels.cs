using PhyloEpi.Tracks.Model.Changes.Scan;
using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Changes.Places;

/// <summary>
/// One number for each sample at a place: its mean level as an angle, as if it had covered the same sites as the others
/// and had no genome-wide trend. It is one thread's workspace.
/// </summary>
internal sealed class PlaceLevels(StudyNoise noise)
{
    // Of a sample's angle, however many reads there are.
    private const float LeastVariance = 0.016f * 0.016f;

    private const int FittingRounds = 2;

    private readonly float[] weights = new float[noise.Dispersions.Length];
    private readonly float[] means = new float[noise.Dispersions.Length];
    private readonly float[] offsets = new float[noise.Dispersions.Length];

    /// <summary>By sample.</summary>
    public float[] Angles { get; } = new float[noise.Dispersions.Length];

    /// <summary>By sample, one over the variance of its angle; 0 without reads.</summary>
    public float[] Precisions { get; } = new float[noise.Dispersions.Length];

    /// <summary>The mean level of all samples.</summary>
    public float Pooled { get; private set; }

    /// <summary>How far a sample lies from the others, as a level.</summary>
    public float Offset(int sample) => offsets[sample];

    public void Load(SiteLevels sites, Run run)
    {
        // Each level is that of its site plus an offset of its sample. Where coverage is uneven, the two must be found
        // in turns.
        var siteLevels = sites.Pooled[run.First..run.End];
        FitSamples(sites, run, siteLevels);
        for (var round = 1; round < FittingRounds && run.Count > 1; round++)
        {
            FitSites(sites, run, siteLevels);
            FitSamples(sites, run, siteLevels);
        }

        Pooled = WeightedMean(siteLevels, sites.TotalWeights.AsSpan(run.First, run.Count));
        var pooledAngle = AngleScale.AngleOf(Pooled);
        var designEffect = noise.Correlation.DesignEffect(sites.Starts.AsSpan(run.First, run.Count));
        for (var sample = 0; sample < Angles.Length; sample++)
        {
            // The noise is that of the level as it was read, so the trend is put back before angles are taken.
            var consensus = means[sample] - offsets[sample];
            var expected = consensus + noise.Trends[sample].ShiftAt(consensus);
            var surprise = AngleScale.AngleOf(expected + offsets[sample]) - AngleScale.AngleOf(expected);
            Angles[sample] = pooledAngle + surprise;
            var variance = designEffect * AngleScale.ReadVariance(expected);
            Precisions[sample] = weights[sample] / (variance + LeastVariance * weights[sample]);
        }
    }

    private static float WeightedMean(ReadOnlySpan<float> values, ReadOnlySpan<float> weights)
    {
        var sum = 0f;
        var total = 0f;
        for (var index = 0; index < values.Length; index++)
        {
            sum += weights[index] * values[index];
            total += weights[index];
        }

        return total > 0 ? sum / total : 0;
    }

    private void FitSamples(SiteLevels sites, Run run, float[] siteLevels)
    {
        var totals = sites.TotalWeights.AsSpan(run.First, run.Count);
        for (var sample = 0; sample < offsets.Length; sample++)
        {
            var siteWeights = sites.Weights[sample].AsSpan(run.First, run.Count);
            var levels = sites.Levels[sample].AsSpan(run.First, run.Count);
            var total = 0f;
            var levelSum = 0f;
            var offsetSum = 0f;
            for (var site = 0; site < siteLevels.Length; site++)
            {
                // A site that no other sample covers compares it with nothing.
                var weight = siteWeights[site] < totals[site] ? siteWeights[site] : 0;
                total += weight;
                levelSum += weight * levels[site];
                offsetSum += weight * (levels[site] - siteLevels[site]);
            }

            var perWeight = total > 0 ? 1 / total : 0;
            weights[sample] = total;
            means[sample] = levelSum * perWeight;
            offsets[sample] = offsetSum * perWeight;
        }
    }

    private void FitSites(SiteLevels sites, Run run, float[] siteLevels)
    {
        for (var site = run.First; site < run.End; site++)
        {
            var offsetSum = 0f;
            for (var sample = 0; sample < offsets.Length; sample++)
            {
                offsetSum += sites.Weights[sample][site] * offsets[sample];
            }

            var total = sites.TotalWeights[site];
            siteLevels[site - run.First] = total > 0 ? sites.Pooled[site] - offsetSum / total : 0;
        }
    }
}
