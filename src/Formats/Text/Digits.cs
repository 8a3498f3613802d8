using System.Numerics;
using System.Runtime.CompilerServices;

namespace PhyloEpi.Tracks.Formats.Text;

/// <summary>
/// Reads the short, plain numbers that nearly all fields are, all digits at once. Each method takes the little-endian
/// word that ends where the field does, and the field's length. For anything else it gives a negative number, and
/// <see cref="Numbers"/> decides.
/// </summary>
internal static class Digits
{
    private const int None = -1;
    private const ulong EveryByte = 0x0101010101010101;
    private const ulong Zeros = '0' * EveryByte;
    private const ulong TopBits = 0x80 * EveryByte;
    private const ulong CarriesAboveNine = (0x80 - 10) * EveryByte;

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int UpToFour(uint word, int length)
    {
        var digits = (word ^ unchecked((uint)Zeros)) & (uint.MaxValue << (-8 * length));
        var strangers = ((digits + unchecked((uint)CarriesAboveNine)) | digits) & unchecked((uint)TopBits);
        if ((uint)(length - 1) >= sizeof(uint) || strangers != 0)
        {
            return None;
        }

        var pairs = ((digits * 10) + (digits >> 8)) & 0x00FF00FF;
        return (ushort)((pairs * 100) + (pairs >> 16));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int UpToEight(ulong word, int length)
    {
        var digits = (word ^ Zeros) & (ulong.MaxValue << (-8 * length));
        if ((uint)(length - 1) >= sizeof(ulong) || (((digits + CarriesAboveNine) | digits) & TopBits) != 0)
        {
            return None;
        }

        // Each step joins neighbours: eight digits become four numbers, then two, then one.
        var pairs = ((digits * 10) + (digits >> 8)) & 0x00FF00FF00FF00FF;
        var fours = ((pairs * 100) + (pairs >> 16)) & 0x0000FFFF0000FFFF;
        return (int)((fours * 10_000) + (fours >> 32));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Nine(byte first, ulong word)
    {
        var lastEight = UpToEight(word, sizeof(ulong));
        return char.IsAsciiDigit((char)first) && lastEight >= 0 ? ((first - '0') * 100_000_000) + lastEight : None;
    }

    /// <summary>A 0, a point and 9 to 16 digits, as R writes a beta.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double LongFraction(ReadOnlySpan<byte> field, ulong word)
    {
        if (field is not [(byte)'0', (byte)'.', .. { Length: > sizeof(ulong) } decimals])
        {
            return None;
        }

        var further = decimals.Length - sizeof(ulong);
        var first = UpToEight(BitConverter.ToUInt64(decimals), sizeof(ulong));
        var last = UpToEight(word, further);
        return (first | last) < 0 ? None : ((first * PowersOfTen[further]) + last) / (PowersOfTen[further] * 1e8);
    }

    /// <summary>Up to eight bytes of digits with at most one point. Whether there is one takes no branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Decimal(ulong word, int length)
    {
        if ((uint)(length - 1) >= sizeof(ulong))
        {
            return None;
        }

        // Of the bytes that a number can have, only the point lacks the bit 0x10. Its byte is found by that bit.
        var field = ulong.MaxValue << (-8 * length);
        var notDigits = (~word & field & (0x10 * EveryByte)) >> 4;
        var point = notDigits & (0 - notDigits);
        var hasPoint = BitOperations.PopCount(point);
        if ((word & (0xFF * point)) != '.' * point)
        {
            return None;
        }

        // The digits before the point move up into its place.
        var before = point - (ulong)hasPoint;
        var after = ~(before | (0xFF * point));
        var digits = UpToEight(((word & before) << 8) | (word & after), length - hasPoint);
        var decimals = hasPoint * (BitOperations.PopCount(after) / 8);
        return digits / PowersOfTen[decimals];
    }
}
