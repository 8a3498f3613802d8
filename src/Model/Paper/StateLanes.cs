using System.Numerics;
using System.Runtime.CompilerServices;

namespace PhyloEpi.Tracks.Model.Paper;

/// <summary>One number for each state, for a vector of patterns at once.</summary>
internal readonly struct StateLanes(Vector<double> u, Vector<double> p, Vector<double> m)
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public readonly Vector<double> U = u;
    public readonly Vector<double> P = p;
    public readonly Vector<double> M = m;

    public Vector<double> Total { [MethodImpl(Inline)] get => U + P + M; }

    public Vector<double> Largest { [MethodImpl(Inline)] get => Vector.MaxNative(U, Vector.MaxNative(P, M)); }

    /// <summary>1 where a state is allowed, else 0.</summary>
    [MethodImpl(Inline)]
    public static StateLanes Of(AllowedLanes allowed) =>
        new(Ones(allowed.Of(0)), Ones(allowed.Of(1)), Ones(allowed.Of(2)));

    [MethodImpl(Inline)]
    public static StateLanes operator +(in StateLanes left, in StateLanes right) =>
        new(left.U + right.U, left.P + right.P, left.M + right.M);

    [MethodImpl(Inline)]
    public static StateLanes operator *(in StateLanes left, in StateLanes right) =>
        new(left.U * right.U, left.P * right.P, left.M * right.M);

    [MethodImpl(Inline)]
    public static StateLanes operator /(in StateLanes left, in StateLanes right) =>
        new(left.U / right.U, left.P / right.P, left.M / right.M);

    [MethodImpl(Inline)]
    public static StateLanes operator *(in StateLanes left, Vector<double> factor) =>
        new(left.U * factor, left.P * factor, left.M * factor);

    [MethodImpl(Inline)]
    public static StateLanes operator *(in StateLanes left, in PerState right) =>
        new(left.U * right.U, left.P * right.P, left.M * right.M);

    [MethodImpl(Inline)]
    public static TransitionLanes Broadcast(in StateMatrix matrix) =>
        new(Broadcast(matrix.U), Broadcast(matrix.P), Broadcast(matrix.M));

    [MethodImpl(Inline)]
    public Vector<double> Dot(in StateLanes other) =>
        Vector.MultiplyAddEstimate(U, other.U, Vector.MultiplyAddEstimate(P, other.P, M * other.M));

    public PerState Lane(int lane) => new(U[lane], P[lane], M[lane]);

    public PerState SumOfLanes() => new(Vector.Sum(U), Vector.Sum(P), Vector.Sum(M));

    [MethodImpl(Inline)]
    private static StateLanes Broadcast(PerState values) => new(new(values.U), new(values.P), new(values.M));

    [MethodImpl(Inline)]
    private static Vector<double> Ones(byte bits)
    {
        var laneBits = new Vector<long>([1L, 2, 4, 8, 16, 32, 64, 128]);
        var isSet = Vector.Equals(new Vector<long>(bits) & laneBits, laneBits);
        return Vector.AsVectorDouble(isSet) & Vector<double>.One;
    }
}

/// <summary>One number for each pair of states, for a vector of patterns.</summary>
internal readonly struct TransitionLanes(StateLanes fromU, StateLanes fromP, StateLanes fromM)
{
    public readonly StateLanes FromU = fromU;
    public readonly StateLanes FromP = fromP;
    public readonly StateLanes FromM = fromM;

    /// <summary>This matrix times a column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StateLanes Before(in StateLanes column) => new(FromU.Dot(column), FromP.Dot(column), FromM.Dot(column));

    /// <summary>A row times this matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StateLanes After(in StateLanes row) => (FromU * row.U) + (FromP * row.P) + (FromM * row.M);
}

/// <summary>Exact scaling by powers of two, which keeps long products from underflowing.</summary>
internal static class Exponents
{
    private const int MantissaBits = 52;
    private const long Bias = 1023;

    /// <summary>The binary exponent of numbers that are not negative; that of zero is below any other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<long> Of(Vector<double> value) =>
        (Vector.AsVectorInt64(value) >>> MantissaBits) - new Vector<long>(Bias);

    /// <summary>Two to the given power, or 0 where that is too small to hold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Power(Vector<long> exponent) =>
        Vector.AsVectorDouble(Vector.Max(exponent + new Vector<long>(Bias), Vector<long>.Zero) << MantissaBits);
}
