using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PhyloEpi.Tracks.Model.Changes.Places;

/// <summary>A likelihood or a distribution over a place's level, on evenly spaced angles.</summary>
[InlineArray(Vectors)]
internal struct AngleCurve
{
    public const int Points = Vectors * 8;

    private const int Vectors = 6;

    // Far too small to matter, yet the product of two is a normal float: subnormal arithmetic is many times slower.
    private const float Negligible = 1e-18f;
    private const float NegligibleExponent = -40;

    private static readonly AngleCurve Angles = From(AngleAt);
    private static readonly AngleCurve Levels = From(point => AngleScale.LevelOf(AngleAt(point)));

    private Vector256<float> first;

    public static readonly AngleCurve Flat = From(_ => 1f / Points);

    /// <summary>The likelihood of an angle that was measured with normal error.</summary>
    public void SetNormal(float angle, float precision)
    {
        var centre = Vector256.Create(Math.Clamp(angle, AngleScale.Lowest, AngleScale.Highest));
        for (var index = 0; index < Vectors; index++)
        {
            var distance = Angles[index] - centre;
            var exponent = distance * distance * (-precision / 2);
            this[index] = Vector256.Exp(Vector256.MaxNative(exponent, Vector256.Create(NegligibleExponent)));
        }
    }

    /// <summary>What the curve says of a level from which its own may have jumped, to anywhere alike.</summary>
    public void SetAcrossJump(in AngleCurve curve, float jumpChance)
    {
        var jumped = Vector256.Create(jumpChance * curve.Sum() / Points);
        for (var index = 0; index < Vectors; index++)
        {
            this[index] = curve[index] * (1 - jumpChance) + jumped;
        }
    }

    /// <summary>Takes the product, scaled to sum to 1, and returns the scale that was taken out.</summary>
    public float SetProduct(in AngleCurve left, in AngleCurve right)
    {
        var sum = left.Dot(right);
        var factor = 1 / sum;
        for (var index = 0; index < Vectors; index++)
        {
            this[index] = Vector256.MaxNative(left[index] * right[index] * factor, Vector256.Create(Negligible));
        }

        return sum;
    }

    public readonly float Sum()
    {
        var sum = Vector256<float>.Zero;
        for (var index = 0; index < Vectors; index++)
        {
            sum += this[index];
        }

        return Vector256.Sum(sum);
    }

    public readonly float Dot(in AngleCurve other)
    {
        var sum = Vector256<float>.Zero;
        for (var index = 0; index < Vectors; index++)
        {
            sum += this[index] * other[index];
        }

        return Vector256.Sum(sum);
    }

    public readonly float SumOfRatios(in AngleCurve divisors)
    {
        var sum = Vector256<float>.Zero;
        for (var index = 0; index < Vectors; index++)
        {
            sum += this[index] / divisors[index];
        }

        return Vector256.Sum(sum);
    }

    public readonly float MeanLevel() => Dot(Levels) / Sum();

    private static float AngleAt(int point) =>
        AngleScale.Lowest + (AngleScale.Highest - AngleScale.Lowest) * point / (Points - 1);

    private static AngleCurve From(Func<int, float> valueAt)
    {
        var curve = default(AngleCurve);
        Arrays.Of(Points, valueAt).CopyTo(MemoryMarshal.Cast<Vector256<float>, float>((Span<Vector256<float>>)curve));
        return curve;
    }
}
