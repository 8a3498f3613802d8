using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics.Distributions;

namespace PhyloEpi.Tracks.Model.Noise;

/// <summary>
/// Turns a standard normal error into the count of methylated reads that has the same quantile. Errors that are
/// correlated along a chromosome then give correlated reads, each with its own distribution.
/// </summary>
internal sealed class ReadQuantiles
{
    private const double StepsPerDoubling = 8;

    private static readonly ConcurrentDictionary<double, Lazy<ReadQuantiles>> Tables = new();

    private readonly float[][] chances;

    // By level and depth, the largest error that gives each count. Few of the rows are ever needed.
    private readonly float[]?[][] limits = Arrays.Zeros<float[]?>(LevelGrid.Count, BetaBinomial.MaxDepth + 1);

    private ReadQuantiles(double dispersion) => chances = BetaBinomial.Chances(dispersion);

    public static ReadQuantiles Of(double dispersion)
    {
        var rounded = ReadNoise.Round(dispersion, StepsPerDoubling);
        return Tables.GetOrAdd(rounded, _ => new(() => new ReadQuantiles(rounded))).Value;
    }

    public int Methylated(int level, int depth, float error)
    {
        var row = limits[level][depth] ??= Limits(level, depth);
        var errors = new Vector<float>(error);
        var exceeded = Vector<int>.Zero;
        foreach (var some in MemoryMarshal.Cast<float, Vector<float>>(row.AsSpan()))
        {
            // A comparison gives -1 for true.
            exceeded -= Vector.GreaterThan(errors, some);
        }

        return Vector.Sum(exceeded);
    }

    private float[] Limits(int level, int depth)
    {
        var row = new float[(depth / Vector<float>.Count + 1) * Vector<float>.Count];
        Array.Fill(row, float.PositiveInfinity);
        var atMost = 0.0;
        for (var methylated = 0; methylated < depth; methylated++)
        {
            atMost += chances[level][BetaBinomial.Outcome(methylated, depth)];
            row[methylated] = (float)Normal.InvCDF(0, 1, Math.Min(atMost, 1));
        }

        return row;
    }
}
