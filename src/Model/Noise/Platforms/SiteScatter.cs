using System.Runtime.CompilerServices;

namespace PhyloEpi.Tracks.Model.Noise.Platforms;

/// <summary>How one platform's replicates scatter at a site. It is one thread's workspace.</summary>
/// <param name="cellTypes">The platform's samples, by cell type.</param>
internal sealed class SiteScatter(int[][] cellTypes, LevelVariance variance)
{
    private readonly Measurement[] measurements = new Measurement[cellTypes.Sum(replicates => replicates.Length)];
    private int count;

    /// <summary>Those of the samples that have a value at the site.</summary>
    public ReadOnlySpan<Measurement> Measurements => measurements.AsSpan(0, count);

    /// <summary>The sum of the measurements' <see cref="Measurement.Square"/>.</summary>
    public float Squares { get; private set; }

    /// <summary>The number of measurements, less one for each cell type that has any.</summary>
    public int Freedom { get; private set; }

    public void Load(ReadCounts reads, int site)
    {
        count = 0;
        Squares = 0;
        Freedom = 0;
        foreach (var replicates in cellTypes)
        {
            var first = count;
            var ofCellType = variance.Usual * variance.ByCellType[reads.Samples[replicates[0]].Node];
            foreach (var sample in replicates)
            {
                Read(reads, sample, site, ofCellType);
            }

            if (count > first)
            {
                Compare(measurements.AsSpan(first, count - first));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Read(ReadCounts reads, int sample, int site, float ofCellType)
    {
        var total = reads.Total[sample][site];
        if (total > 0)
        {
            var level = float.MinNative(1, (float)reads.Methylated[sample][site] / total);
            var depthBand = LevelVariance.DepthBand(total);
            var ownVariance = ofCellType * variance.ByDepth[depthBand];
            measurements[count] = new Measurement(sample, level, AngleScale.AngleOf(level), depthBand, 1 / ownVariance);
            count++;
        }
    }

    private void Compare(Span<Measurement> replicates)
    {
        var precision = 0f;
        var angleSum = 0f;
        foreach (ref var replicate in replicates)
        {
            precision += replicate.Precision;
            angleSum += replicate.Precision * replicate.Angle;
        }

        var mean = angleSum / precision;
        var levelBand = LevelVariance.LevelBand(mean);
        var perLevelFactor = 1 / variance.ByLevel[levelBand];
        foreach (ref var replicate in replicates)
        {
            var residual = replicate.Angle - mean;
            replicate.LevelBand = levelBand;
            replicate.Square = residual * residual * replicate.Precision * perLevelFactor;
            replicate.Freedom = 1 - replicate.Precision / precision;
            Squares += replicate.Square;
        }

        Freedom += replicates.Length - 1;
    }
}

/// <summary>One sample's value at a site.</summary>
/// <param name="Precision">One over the variance of its angle, before the factors of the level and the site.</param>
internal record struct Measurement(int Sample, float Level, float Angle, int DepthBand, float Precision)
{
    /// <summary>That of its cell type's mean.</summary>
    public int LevelBand { get; set; }

    /// <summary>Its squared distance from that mean, over its variance.</summary>
    public float Square { get; set; }

    /// <summary>What the square is on average. It is less than 1, as the sample is part of the mean.</summary>
    public float Freedom { get; set; }
}
