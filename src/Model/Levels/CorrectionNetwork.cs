using System.Numerics;
using System.Runtime.InteropServices;

namespace PhyloEpi.Tracks.Model.Levels;

/// <summary>One hidden layer, whose outputs are added to the log chances that the tree model gives. For one thread.</summary>
internal sealed class CorrectionNetwork(float[][] inputs, float[][] outputs)
{
    public const int Units = 16;

    /// <summary>The first features are the tree model's log chances of the states, divided by this.</summary>
    public const float LogScale = 3;

    private readonly float[] hidden = new float[Units];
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

            Vector.MaxNative(sum, Vector<float>.Zero).CopyTo(hidden, unit);
        }

        var total = 0f;
        for (var state = 0; state < States.Count; state++)
        {
            total += chances[state] = MathF.Exp(Math.Clamp(LogScale * features[state] + Rows.Dot(outputs[state], hidden), -30, 30));
        }

        foreach (ref var chance in chances)
        {
            chance /= total;
        }
    }

    /// <summary>Adds the gradient of one example's log loss to the three sets of slopes.</summary>
    public void AddGradient(
        ReadOnlySpan<float> features, float[] bias, int observed, float[][] inputSlopes, float[] biasSlopes, float[][] outputSlopes)
    {
        Span<float> errors = stackalloc float[States.Count];
        Predict(features, bias, errors);
        errors[observed] -= 1;
        Array.Clear(hiddenSlopes);
        for (var state = 0; state < States.Count; state++)
        {
            Rows.AddScaled(outputSlopes[state], hidden, errors[state]);
            Rows.AddScaled(hiddenSlopes, outputs[state], errors[state]);
        }

        var slopes = MemoryMarshal.Cast<float, Vector<float>>(hiddenSlopes.AsSpan());
        for (var index = 0; index < slopes.Length; index++)
        {
            var isActive = Vector.GreaterThan(new Vector<float>(hidden, index * Vector<float>.Count), Vector<float>.Zero);
            slopes[index] = Vector.ConditionalSelect(isActive, slopes[index], Vector<float>.Zero);
        }

        Rows.AddScaled(biasSlopes, hiddenSlopes, 1);
        for (var feature = 0; feature < features.Length; feature++)
        {
            Rows.AddScaled(inputSlopes[feature], hiddenSlopes, features[feature]);
        }
    }
}
