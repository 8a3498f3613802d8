using System.Numerics;

namespace PhyloEpi.Tracks.Model.Noise.Platforms;

/// <summary>
/// The variance of one platform's levels, as angles. It is a product of factors for the level, the depth and the cell
/// type, which all sites share, and of a factor of the site's own.
/// </summary>
/// <param name="Usual">What the factors multiply.</param>
/// <param name="PriorFreedom">The sites' factors are as varied as estimates from so many residuals would be.</param>
internal sealed record LevelVariance(
    float Usual, float PriorFreedom, VarianceFactor ByLevel, VarianceFactor ByDepth, VarianceFactor ByCellType)
{
    public const int LevelBands = 12;

    private const int DepthBands = 21;

    // Without data: the summed depth at which sampling is as much noise as all else.
    private const float BalancedDepth = 100;

    public static LevelVariance Assumed(IEnumerable<Sample> samples, float deviation, float priorFreedom) => new(
        deviation * deviation,
        priorFreedom,
        VarianceFactor.Even(LevelBands),
        new VarianceFactor(Arrays.Of(DepthBands, band => 1 + BalancedDepth / (1 << band))),
        VarianceFactor.Even(samples.Max(sample => sample.Node) + 1));

    public static int LevelBand(float angle) => Math.Clamp(
        (int)((angle - AngleScale.Lowest) / (AngleScale.Highest - AngleScale.Lowest) * LevelBands), 0, LevelBands - 1);

    /// <summary>Bands double. A level without counts has so large a total that it falls into one of the last.</summary>
    public static int DepthBand(int total) => Math.Min(BitOperations.Log2((uint)total), DepthBands - 1);

    /// <summary>A site's own factor: its replicates' scatter, drawn towards that of all sites.</summary>
    public float SiteFactor(float squares, int freedom) => (PriorFreedom + squares) / (PriorFreedom + freedom);
}
