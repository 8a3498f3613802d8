using System.Numerics;
using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Levels;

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
        foreach (var (step, factor) in Enumerable.Range(0, Depths).SelectMany(step => Spread.Select(factor => (step, factor))))
        {
            var depth = Math.Max(1, (int)Math.Round(Math.Pow(DepthRatio, step) * factor));
            for (var methylated = 0; methylated <= depth; methylated++)
            {
                var column = (int)thresholds.StateOf((double)methylated / depth) * Depths + step;
                for (var level = 0; level < LevelGrid.Count; level++)
                {
                    chances[level * LevelGrid.Count + column] += MathF.Exp(noise.LogChances(methylated, depth)[level]) / Spread.Length;
                }
            }
        }
    }

    /// <summary>Sets a block of each state's chances.</summary>
    public void Set(float[][] stateChances, int first, in LevelVector levels, Vector<float> logDepth)
    {
        var byColumn = default(LevelVector);
        byColumn.SetTransformed(levels, chances);
        var position = Vector.ClampNative(logDepth / (float)Math.Log(DepthRatio), Vector<float>.Zero, new Vector<float>(Depths - 1));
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
}
