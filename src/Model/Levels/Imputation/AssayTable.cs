using System.Numerics;
using PhyloEpi.Tracks.Model.Levels.Inference;
using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Levels.Imputation;

/// <summary>The chance that an assay reads each state, by hidden level and by the depth to be expected.</summary>
internal sealed class AssayTable
{
    // The table has the depths 1, 3, 9, 27 and 81, and is interpolated between them.
    private const int Depths = 5;
    private const double DepthRatio = 3;

    // The depth that an assay reaches varies about the expected one.
    private static readonly double[] Spread = [0.5, 0.6, 0.7, 0.85, 1, 1.15, 1.35, 1.6, 1.9];

    // A row for each level, and a column for each state and depth: square, so that it passes for a transition matrix.
    private readonly float[] chances = new float[LevelGrid.Count * LevelGrid.Count];

    public AssayTable(ReadNoise noise, StateThresholds thresholds)
    {
        for (var step = 0; step < Depths; step++)
        {
            foreach (var factor in Spread)
            {
                var depth = Math.Max(1, (int)Math.Round(Math.Pow(DepthRatio, step) * factor));
                AddOutcomes(noise, thresholds, step, depth);
            }
        }
    }

    /// <summary>Sets a block of each state's chances.</summary>
    public void Set(float[][] stateChances, int first, in LevelVector levels, Vector<float> logDepth)
    {
        var byColumn = default(LevelVector);
        byColumn.SetTransformed(levels, chances);
        var steps = logDepth / (float)Math.Log(DepthRatio);
        var position = Vector.ClampNative(steps, Vector<float>.Zero, new Vector<float>(Depths - 1));
        for (var state = 0; state < States.Count; state++)
        {
            var chance = Vector<float>.Zero;
            for (var step = 0; step < Depths; step++)
            {
                var weight = Vector<float>.One - Vector.Abs(position - new Vector<float>(step));
                chance += Vector.MaxNative(weight, Vector<float>.Zero) * byColumn[state * Depths + step];
            }

            Vector.MinNative(chance, Vector<float>.One).CopyTo(stateChances[state], first);
        }
    }

    private void AddOutcomes(ReadNoise noise, StateThresholds thresholds, int step, int depth)
    {
        for (var methylated = 0; methylated <= depth; methylated++)
        {
            var column = (int)thresholds.StateOf((double)methylated / depth) * Depths + step;
            var logChances = noise.LogChances(methylated, depth);
            for (var level = 0; level < LevelGrid.Count; level++)
            {
                chances[level * LevelGrid.Count + column] += MathF.Exp(logChances[level]) / Spread.Length;
            }
        }
    }
}
