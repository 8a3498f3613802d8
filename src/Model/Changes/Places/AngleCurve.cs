using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using PhyloEpi.Tracks.Model.Noise;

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

    private Vector256<float> first;

    public static readonly AngleCurve Flat = From(_ => 1f / Points);

    /// <summary>The level that each point stands for.</summary>
    public static readonly AngleCurve Levels = From(point => AngleScale.LevelOf(AngleAt(point)));

    /// <summary>Quicker than assignment, which calls a general routine for a value of this size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(in AngleCurve curve)
    {
        for (var index = 0; index < Vectors; index++)
        {
            this[index] = curve[index];
        }
    }

    /// <summary>The likelihood of an angle that was measured with normal error.</summary>
    public void SetNormal(float angle, float precision)
    {
        var centre = Vector256.Create(Math.Clamp(angle, AngleScale.Lowest, AngleScale.Highest));
        for (var index = 0; index < Vectors; index++)
        {
            var distance = Angles[index] - centre;
            var exponent = distance * distance * (-precision / 2);
            this[index] = QuickExp.Of(Vector256.MaxNative(exponent, Vector256.Create(NegligibleExponent)));
        }
    }

    /// <summary>What a curve that sums to 1 says of a level from which its own may have jumped, to anywhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetAcrossJump(in AngleCurve curve, float jumpChance) =>
        SetMixture(curve, 1 - jumpChance, jumpChance / Points);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetMixture(in AngleCurve curve, float share, float everywhere)
    {
        for (var index = 0; index < Vectors; index++)
        {
            this[index] = curve[index] * share + Vector256.Create(everywhere);
        }
    }

    public void SetMixture(in AngleCurve usual, in AngleCurve rare, float rareShare)
    {
        for (var index = 0; index < Vectors; index++)
        {
            this[index] = usual[index] * (1 - rareShare) + rare[index] * rareShare;
        }
    }

    /// <summary>Adds up one curve for each point, by the weights of those points.</summary>
    public void SetMixture(AngleCurve[] curves, in AngleCurve weights)
    {
        // The sums have names so that they stay in registers.
        Vector256<float> sum0 = default, sum1 = default, sum2 = default, sum3 = default, sum4 = default, sum5 = default;
        var shares = MemoryMarshal.Cast<Vector256<float>, float>(weights);
        for (var point = 0; point < Points; point++)
        {
            ref var curve = ref curves[point];
            var share = Vector256.Create(shares[point]);
            sum0 += curve[0] * share;
            sum1 += curve[1] * share;
            sum2 += curve[2] * share;
            sum3 += curve[3] * share;
            sum4 += curve[4] * share;
            sum5 += curve[5] * share;
        }

        (this[0], this[1], this[2], this[3], this[4], this[5]) = (sum0, sum1, sum2, sum3, sum4, sum5);
    }

    /// <summary>Multiplies by a mixture of a curve and a constant, with no scaling.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MultiplyByMixture(in AngleCurve curve, float share, float everywhere)
    {
        for (var index = 0; index < Vectors; index++)
        {
            this[index] *= curve[index] * share + Vector256.Create(everywhere);
        }
    }

    /// <summary>Scales it to sum to 1, and returns the scale that was taken out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Normalise()
    {
        var sum = Sum();
        var factor = 1 / sum;
        for (var index = 0; index < Vectors; index++)
        {
            this[index] = Vector256.MaxNative(this[index] * factor, Vector256.Create(Negligible));
        }

        return sum;
    }

    /// <summary>Takes the product, scaled to sum to 1, and returns the scale that was taken out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly float Sum() => Vector256.Sum(this[0] + this[1] + this[2] + (this[3] + this[4] + this[5]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly float Dot(in AngleCurve other)
    {
        // Two sums that do not wait for each other.
        var low = this[0] * other[0] + this[1] * other[1] + this[2] * other[2];
        var high = this[3] * other[3] + this[4] * other[4] + this[5] * other[5];
        return Vector256.Sum(low + high);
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

    public readonly float At(int point) => MemoryMarshal.Cast<Vector256<float>, float>(this)[point];

    public readonly float MeanLevel() => Dot(Levels) / Sum();

    public static float AngleAt(int point) =>
        AngleScale.Lowest + (AngleScale.Highest - AngleScale.Lowest) * point / (Points - 1);

    public static AngleCurve From(Func<int, float> valueAt)
    {
        var curve = default(AngleCurve);
        Arrays.Of(Points, valueAt).CopyTo(MemoryMarshal.Cast<Vector256<float>, float>((Span<Vector256<float>>)curve));
        return curve;
    }
}
