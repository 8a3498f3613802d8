using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PhyloEpi.Tracks.Model;

/// <summary>
/// The exponential of numbers from −80 to 0, to five digits. The library's works in double precision and handles every
/// special case, which makes it several times slower.
/// </summary>
internal static class QuickExp
{
    private const float Log2OfE = 1.442695f;
    private const int FractionBits = 23;

    // Adding this rounds a float to a whole number, and leaves that in its lowest bits.
    private const float Rounder = 1.5f * (1 << FractionBits);

    // The series of 2^x: (ln 2)^n / n!.
    private const float Term1 = 0.6931472f;
    private const float Term2 = Term1 * Term1 / 2;
    private const float Term3 = Term2 * Term1 / 3;
    private const float Term4 = Term3 * Term1 / 4;
    private const float Term5 = Term4 * Term1 / 5;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Of(Vector<float> exponent)
    {
        var power = exponent * Log2OfE;
        var rounded = power + new Vector<float>(Rounder);
        var rest = power - (rounded - new Vector<float>(Rounder));
        var series = Vector.MultiplyAddEstimate(rest, new Vector<float>(Term5), new Vector<float>(Term4));
        series = Vector.MultiplyAddEstimate(rest, series, new Vector<float>(Term3));
        series = Vector.MultiplyAddEstimate(rest, series, new Vector<float>(Term2));
        series = Vector.MultiplyAddEstimate(rest, series, new Vector<float>(Term1));
        series = Vector.MultiplyAddEstimate(rest, series, Vector<float>.One);
        return Vector.AsVectorSingle(Vector.AsVectorInt32(series) + (Vector.AsVectorInt32(rounded) << FractionBits));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Of(Vector256<float> exponent) =>
        Vector<float>.Count == Vector256<float>.Count
            ? Of(exponent.AsVector()).AsVector256()
            : Vector256.Create(Of(exponent.GetLower()), Of(exponent.GetUpper()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Of(Vector128<float> exponent) => Of(exponent.AsVector()).AsVector128();
}
