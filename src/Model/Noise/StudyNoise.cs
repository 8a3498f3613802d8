namespace PhyloEpi.Tracks.Model.Noise;

/// <summary>How each sample's reads scatter around its cell type's level, apart from regional effects.</summary>
/// <param name="Dispersions">By sample, as are the trends.</param>
internal sealed record StudyNoise(float[] Dispersions, NeighbourCorrelation Correlation, SampleTrend[] Trends)
{
    public static StudyNoise WithoutTrends(float[] dispersions, NeighbourCorrelation correlation) =>
        new(dispersions, correlation, new SampleTrend[dispersions.Length]);
}
