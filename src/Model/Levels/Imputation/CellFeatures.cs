using System.Numerics;
using System.Runtime.InteropServices;
using PhyloEpi.Tracks.Model.Levels.Inference;
using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Levels.Imputation;

/// <summary>
/// What the <see cref="CorrectionNetwork"/> is told about one cell type at one site. No feature uses that cell's own
/// reads.
/// </summary>
internal sealed class CellFeatures
{
    public const int Count = 20;

    // Added to a total weight, so that the mean of few values shrinks towards 0.
    private const float PriorWeight = 0.5f;

    private const float LeastChance = 1e-6f;
    private const float LeastVariance = 0.02f;

    private static readonly NeighbourCorrelation WithinRead = new(Share: 1, Range: 30);
    private static readonly NeighbourCorrelation WithinElement = new(Share: 1, Range: 400);

    private readonly UsualAssay assay;
    private readonly StateForecast forecast;
    private readonly ObservedCells observed;
    private readonly float[] readDecays;
    private readonly float[] elementDecays;

    // By site, the sum of Observation over all cell types.
    private readonly Vector4[] siteTotals;

    public CellFeatures(UsualAssay assay, StateForecast forecast, ReadCounts reads)
    {
        this.assay = assay;
        this.forecast = forecast;
        observed = forecast.Observed;
        readDecays = WithinRead.Decays(reads.Starts);
        elementDecays = WithinElement.Decays(reads.Starts);
        siteTotals = new Vector4[reads.SiteCount];
        for (var node = 0; node < assay.Tables.Tree.Count; node++)
        {
            for (var site = 0; site < siteTotals.Length; site++)
            {
                siteTotals[site] += Observation(node, site);
            }
        }
    }

    /// <summary>Yields each site where the node has reads (or has none), having filled in its features.</summary>
    public IEnumerable<int> Describe(int node, bool covered, float[][] stateChances, float[] features)
    {
        var residuals = Arrays.Of(siteTotals.Length, site => Residuals(node, site));
        var withinRead = SumNeighbours(residuals, readDecays);
        var withinElement = SumNeighbours(residuals, elementDecays);
        for (var site = 0; site < siteTotals.Length; site++)
        {
            if (observed.Covers(node, site) == covered)
            {
                MemoryMarshal.Cast<float, Features>(features.AsSpan())[0] =
                    FeaturesOf(node, site, stateChances, withinRead[site], withinElement[site]);
                yield return site;
            }
        }
    }

    private static Vector4 MeanOf(Vector4 sums) => sums / (sums.X + PriorWeight);

    private static Vector4[] SumNeighbours(Vector4[] values, float[] decays)
    {
        var sums = new Vector4[values.Length];
        var floor = new Vector4(LevelVector.Negligible);
        var fromLeft = Vector4.Zero;
        var fromRight = Vector4.Zero;
        for (var left = 0; left < values.Length; left++)
        {
            var right = values.Length - 1 - left;
            sums[left] += fromLeft;
            sums[right] += fromRight;
            fromLeft = (fromLeft + values[left]) * decays[left + 1] + floor;
            fromRight = (fromRight + values[right]) * decays[right] + floor;
        }

        return sums;
    }

    // Each is shifted and scaled to a size of about 1.
    private Features FeaturesOf(int node, int site, float[][] stateChances, Vector4 withinRead, Vector4 withinElement)
    {
        float LogChance(MethylationState state) =>
            MathF.Log(stateChances[(int)state][site] + LeastChance) / CorrectionNetwork.LogScale;

        var logDepth = observed.UsualLogDepth(node, site);
        var others = siteTotals[site] - Observation(node, site);
        return new Features(
            LogChanceOfU: LogChance(MethylationState.Unmethylated),
            LogChanceOfP: LogChance(MethylationState.Partial),
            LogChanceOfM: LogChance(MethylationState.Methylated),
            PredictedLevel: 2 * forecast.Means[node][site] - 1,
            Uncertainty: 8 * forecast.Deviations[node][site],
            LogDepth: logDepth / 2 - 1.5f,
            Shallowness: MathF.Exp(-Math.Max(0, logDepth)),
            ShareOfOthersCovered: others.X / assay.ObservedNodes,
            OtherCellTypes: MeanOf(others),
            NeighboursWithinRead: MeanOf(withinRead),
            NeighboursWithinElement: MeanOf(withinElement));
    }

    // A weight, and by that weight how far the cell's level and depth are from those predicted, and the level itself.
    private Vector4 Residuals(int node, int site)
    {
        if (!observed.Covers(node, site))
        {
            return Vector4.Zero;
        }

        var level = (float)observed.Levels[node][site];
        var predicted = forecast.Means[node][site];
        var levelSurprise = (level - predicted) / MathF.Sqrt(predicted * (1 - predicted) + LeastVariance);
        var depthSurprise = observed.Excess[node][site] - observed.UsualExcess(node, site);
        return new Vector4(1, 3 * levelSurprise, depthSurprise, 2 * level - 1);
    }

    // A count, whether the state is u, whether it is m, and the level.
    private Vector4 Observation(int node, int site)
    {
        var level = observed.Levels[node][site];
        return assay.Thresholds.StateOf(level) switch
        {
            MethylationState.Missing => Vector4.Zero,
            MethylationState.Unmethylated => new Vector4(1, 1, 0, (float)level),
            MethylationState.Methylated => new Vector4(1, 0, 1, (float)level),
            _ => new Vector4(1, 0, 0, (float)level),
        };
    }

    /// <summary>Their order is part of the saved parameters.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Features(
        float LogChanceOfU,
        float LogChanceOfP,
        float LogChanceOfM,
        float PredictedLevel,
        float Uncertainty,
        float LogDepth,
        float Shallowness,
        float ShareOfOthersCovered,
        Vector4 OtherCellTypes,
        Vector4 NeighboursWithinRead,
        Vector4 NeighboursWithinElement);
}
