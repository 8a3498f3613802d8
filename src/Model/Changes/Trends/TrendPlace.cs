using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Changes.Trends;

/// <summary>A few neighbouring CpGs, a probe or a region, as a point in the fit of the samples' trends.</summary>
/// <param name="Consensus">The median level of the samples.</param>
/// <param name="Shifts">By sample, its distance from that.</param>
internal sealed record TrendPlace(float Consensus, float[] Shifts, float[] Precisions)
{
    public float Residual(int sample, SampleTrend trend) => Shifts[sample] - trend.ShiftAt(Consensus);
}
