using System.Numerics;

namespace PhyloEpi.Tracks.Model.Levels.Imputation;

/// <summary>Rows of weights, with the state of their optimiser: Adam, with decoupled weight decay.</summary>
internal sealed class AdamLayer(int rows, Func<float> initial)
{
    private const float WeightDecay = 0.02f;
    private const float MeanMemory = 0.9f;
    private const float SquareMemory = 0.99f;

    // Keeps the running means from becoming subnormal, and the steps finite.
    private const float Floor = 1e-12f;

    private readonly float[][] means = Arrays.Zeros<float>(rows, CorrectionNetwork.Units);
    private readonly float[][] squares = Arrays.Zeros<float>(rows, CorrectionNetwork.Units);

    public float[][] Weights { get; } = Arrays.Of(rows, _ => Arrays.Of(CorrectionNetwork.Units, _ => initial()));

    /// <summary>The gradient of the present batch.</summary>
    public float[][] Slopes { get; } = Arrays.Zeros<float>(rows, CorrectionNetwork.Units);

    public void Descend(float rate)
    {
        var floor = new Vector<float>(Floor);
        for (var row = 0; row < Weights.Length; row++)
        {
            for (var unit = 0; unit < CorrectionNetwork.Units; unit += Vector<float>.Count)
            {
                var slope = new Vector<float>(Slopes[row], unit) + floor;
                var mean = Remember(means[row], unit, slope, MeanMemory);
                var square = Remember(squares[row], unit, slope * slope + floor, SquareMemory);
                var weight = new Vector<float>(Weights[row], unit);
                weight -= rate * (WeightDecay * weight + mean / Vector.SquareRoot(square));
                weight.CopyTo(Weights[row], unit);
            }

            Array.Clear(Slopes[row]);
        }
    }

    private static Vector<float> Remember(float[] runningMeans, int unit, Vector<float> value, float memory)
    {
        var mean = memory * new Vector<float>(runningMeans, unit) + (1 - memory) * value;
        mean.CopyTo(runningMeans, unit);
        return mean;
    }
}
