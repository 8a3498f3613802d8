using System.Numerics;
using PhyloEpi.Tracks.Model.Levels.Inference;

namespace PhyloEpi.Tracks.Model.Levels.Imputation;

/// <summary>
/// One hidden layer, whose outputs are added to the log chances that the tree model gives. For one thread.
/// </summary>
/// <param name="softness">A unit gives (x + √(x² + softness)) / 2, which at 0 is the plain rectifier.</param>
internal sealed class CorrectionNetwork(float[][] inputs, float[][] outputs, float softness)
{
    public const int Units = 16;

    /// <summary>The first features are the tree model's log chances of the states, divided by this.</summary>
    public const float LogScale = 3;

    private const float MaxLogChance = 30;

    private readonly float[] hidden = new float[Units];
    private readonly float[] radii = new float[Units];
    private readonly float[] hiddenSlopes = new float[Units];

    public void Predict(ReadOnlySpan<float> features, float[] bias, Span<float> chances)
    {
        for (var unit = 0; unit < Units; unit += Vector<float>.Count)
        {
            var sum = new Vector<float>(bias, unit);
            for (var feature = 0; feature < features.Length; feature++)
            {
                sum += new Vector<float>(inputs[feature], unit) * features[feature];
            }

            var radius = Vector.SquareRoot(sum * sum + new Vector<float>(softness));
            radius.CopyTo(radii, unit);
            ((sum + radius) * 0.5f).CopyTo(hidden, unit);
        }

        var total = 0f;
        for (var state = 0; state < States.Count; state++)
        {
            var logChance = LogScale * features[state] + RowMath.Dot(outputs[state], hidden);
            chances[state] = MathF.Exp(Math.Clamp(logChance, -MaxLogChance, MaxLogChance));
            total += chances[state];
        }

        foreach (ref var chance in chances)
        {
            chance /= total;
        }
    }

    /// <summary>Adds the gradient of one example's log loss to the layers' slopes. The units must be soft.</summary>
    public void AddGradient(CorrectionExample example, AdamLayer inputLayer, AdamLayer biases, AdamLayer outputLayer)
    {
        Span<float> errors = stackalloc float[States.Count];
        Predict(example.Features, biases.Weights[example.Node], errors);
        errors[example.State] -= 1;

        Array.Clear(hiddenSlopes);
        for (var state = 0; state < States.Count; state++)
        {
            RowMath.AddScaled(outputLayer.Slopes[state], hidden, errors[state]);
            RowMath.AddScaled(hiddenSlopes, outputs[state], errors[state]);
        }

        for (var unit = 0; unit < Units; unit += Vector<float>.Count)
        {
            var steepness = new Vector<float>(hidden, unit) / new Vector<float>(radii, unit);
            (new Vector<float>(hiddenSlopes, unit) * steepness).CopyTo(hiddenSlopes, unit);
        }

        RowMath.AddScaled(biases.Slopes[example.Node], hiddenSlopes, 1);
        for (var feature = 0; feature < example.Features.Length; feature++)
        {
            RowMath.AddScaled(inputLayer.Slopes[feature], hiddenSlopes, example.Features[feature]);
        }
    }
}

/// <summary>An observed state, and what was known of it without its own reads.</summary>
internal readonly record struct CorrectionExample(float[] Features, int Node, int State);
