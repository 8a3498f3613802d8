using System.Numerics;
using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Levels;

/// <summary>
/// The chances of u, p and m in one stretch as the tree model gives them, and the features from which a
/// <see cref="ForecastCorrection"/> improves them. No feature of a cell uses that cell's own reads.
/// </summary>
internal sealed class Forecast(Forecast.Study study, ReadCounts reads)
{
    public const int FeatureCount = 20;

    // Neighbours are weighted by distance on two scales: within a read, and within a regulatory element.
    private static readonly NeighbourCorrelation[] Scales = [new(1, 30), new(1, 400)];

    private static readonly float[] Squares = Array.ConvertAll(LevelGrid.Levels, level => level * level);

    // The level that the rest of the data predict for each cell, and its standard deviation.
    private readonly float[][] means = LevelVector.Columns(study.Tables.Tree.Count, reads.SiteCount);
    private readonly float[][] deviations = LevelVector.Columns(study.Tables.Tree.Count, reads.SiteCount);

    private readonly float[][] decays = Array.ConvertAll(Scales, scale => scale.Decays(reads.Starts));
    private Vector4[]? siteTotals;

    public Coverage Coverage { get; } = new(study.Tables, study.TypicalLogDepths, reads);

    /// <param name="levels">The chance of each hidden level, from which the states follow.</param>
    /// <param name="predicted">The same without the cell's own reads.</param>
    public void SetBlock(int node, int first, in LevelVector levels, in LevelVector predicted, float[][] stateChances)
    {
        study.Assay.Set(stateChances, first, levels, Coverage.UsualLogDepths(node, first));
        var mean = predicted.Dot(LevelGrid.Levels);
        mean.CopyTo(means[node], first);
        Vector.SquareRoot(Vector.MaxNative(predicted.Dot(Squares) - mean * mean, Vector<float>.Zero)).CopyTo(deviations[node], first);
    }

    /// <summary>Yields each site where the node has reads (or has none), with its features in <paramref name="features"/>.</summary>
    public IEnumerable<int> Cells(int node, bool covered, float[][] stateChances, float[] features)
    {
        siteTotals ??= SiteTotals();
        var residuals = new Vector4[reads.SiteCount];
        for (var site = 0; site < residuals.Length; site++)
        {
            residuals[site] = Residuals(node, site);
        }

        var nearby = Array.ConvertAll(decays, decay => SumNeighbours(residuals, decay));
        for (var site = 0; site < reads.SiteCount; site++)
        {
            if (Coverage.Covers(node, site) == covered)
            {
                Describe(node, site, stateChances, nearby, features);
                yield return site;
            }
        }
    }

    private static Vector4[] SumNeighbours(Vector4[] values, float[] decays)
    {
        var sums = new Vector4[values.Length];
        Vector4 fromLeft = default, fromRight = default, floor = new(LevelVector.Negligible);
        for (int left = 0, right = values.Length - 1; right >= 0; left++, right--)
        {
            sums[left] += fromLeft;
            sums[right] += fromRight;
            fromLeft = (fromLeft + values[left]) * decays[left + 1] + floor;
            fromRight = (fromRight + values[right]) * decays[right] + floor;
        }

        return sums;
    }

    // Each feature is scaled to about 1. Their order is part of the saved parameters.
    private void Describe(int node, int site, float[][] stateChances, Vector4[][] nearby, Span<float> features)
    {
        for (var state = 0; state < States.Count; state++)
        {
            features[state] = MathF.Log(stateChances[state][site] + 1e-6f) / CorrectionNetwork.LogScale;
        }

        features[3] = 2 * means[node][site] - 1;
        features[4] = 8 * deviations[node][site];
        features[5] = Coverage.UsualLogDepth(node, site) / 2 - 1.5f;
        features[6] = MathF.Exp(-Math.Max(0, Coverage.UsualLogDepth(node, site)));
        var others = siteTotals![site] - Observation(node, site);
        features[7] = others.X / study.ObservedNodes;
        (others / (others.X + 0.5f)).CopyTo(features[8..]);
        for (var scale = 0; scale < Scales.Length; scale++)
        {
            (nearby[scale][site] / (nearby[scale][site].X + 0.5f)).CopyTo(features[(12 + 4 * scale)..]);
        }
    }

    // A weight, and by that weight how far the cell's level and depth are from those predicted, and the level itself.
    private Vector4 Residuals(int node, int site)
    {
        if (!Coverage.Covers(node, site))
        {
            return Vector4.Zero;
        }

        var (level, mean) = ((float)Coverage.Levels[node][site], means[node][site]);
        var surprise = (level - mean) / MathF.Sqrt(mean * (1 - mean) + 0.02f);
        return new Vector4(1, 3 * surprise, Coverage.Excess[node][site] - Coverage.UsualExcess(node, site), 2 * level - 1);
    }

    // A count, whether the state is u, whether it is m, and the level.
    private Vector4 Observation(int node, int site)
    {
        var level = Coverage.Levels[node][site];
        var state = study.Thresholds.StateOf(level);
        var (isU, isM) = (state == MethylationState.Unmethylated ? 1 : 0, state == MethylationState.Methylated ? 1 : 0);
        return state == MethylationState.Missing ? Vector4.Zero : new Vector4(1, isU, isM, (float)level);
    }

    private Vector4[] SiteTotals()
    {
        var totals = new Vector4[reads.SiteCount];
        for (var node = 0; node < means.Length; node++)
        {
            for (var site = 0; site < totals.Length; site++)
            {
                totals[site] += Observation(node, site);
            }
        }

        return totals;
    }

    /// <summary>What the forecasts of all stretches share.</summary>
    public sealed class Study(ModelTables tables, ReadCounts[] stretches, StateThresholds thresholds)
    {
        public ModelTables Tables => tables;

        public StateThresholds Thresholds => thresholds;

        public int ObservedNodes { get; } = tables.Replicates.Count(replicates => replicates.Length > 0);

        public float[] TypicalLogDepths { get; } = Coverage.TypicalLogDepths(tables, stretches);

        /// <summary>A cell type's level is the mean of its replicates, which divides their dispersion.</summary>
        public AssayTable Assay { get; } = new(
            ReadNoise.Of(tables.Samples.Select(sample => sample.Node)
                .Average(node => tables.CellTypes[node].Dispersion / tables.Replicates[node].Length)),
            thresholds);
    }
}
