using System.Globalization;
using System.Text;

namespace PhyloEpi.Tracks.Formats.Text;

/// <summary>Numbers as programs and spreadsheets write them, but no spelling that could mean two things.</summary>
internal static class Numbers
{
    private const int None = -1;
    private const int LongestNumber = 64;
    private const int GroupDigits = 3;

    private static readonly string[] MissingWords =
        ["NA", "NaN", "-nan", "N/A", "NULL", "None", "#N/A", "#DIV/0!", "#NUM!", "#VALUE!", "#NULL!"];

    /// <summary>
    /// A whole number from 0 up, else a negative one. It takes <c>12.0</c>, <c>3,000,000</c> and R's <c>1e+05</c>. It
    /// takes neither <c>1.000</c>, which may be one or a thousand, nor a spreadsheet's <c>1.04E+07</c>, which has lost
    /// the digits that it does not show.
    /// </summary>
    public static int Integer(ReadOnlySpan<byte> text)
    {
        if (int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var plain))
        {
            return plain;
        }

        if (HasGroupMark(text))
        {
            return HasGroupMark(text[..^(GroupDigits + 1)]) ? Grouped(text) : None;
        }

        var exponentAt = text.IndexOf((byte)'E');
        var hidesDigits = exponentAt >= 0 && Real(text[(exponentAt + 1)..]) > exponentAt - "0.".Length;
        var value = hidesDigits ? double.NaN : Real(text);
        return value is >= 0 and <= int.MaxValue && double.IsInteger(value) ? (int)value : None;
    }

    /// <summary>As <see cref="Integer(string)"/>, but a position has no decimals, so <c>10,468</c> is clear.</summary>
    public static int Position(ReadOnlySpan<byte> text)
    {
        // Spreadsheets group digits with no-break spaces.
        var plain = Ascii.IsValid(text)
            ? text
            : Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(text).Replace('\u00A0', ' ').Replace('\u202F', ' '));
        return HasGroupMark(plain) && !plain.EndsWith(".000"u8) ? Grouped(plain) : Integer(plain);
    }

    /// <summary>A finite number with a decimal point or comma, else NaN.</summary>
    public static double Real(ReadOnlySpan<byte> text)
    {
        var digits = 0L;
        var divisor = 1.0;
        var hasPoint = false;
        foreach (var letter in text)
        {
            if (char.IsAsciiDigit((char)letter) && digits < long.MaxValue / 100)
            {
                digits = (digits * 10) + (letter - '0');
                divisor *= hasPoint ? 10 : 1;
            }
            else if (letter is (byte)'.' or (byte)',' && !hasPoint && text.Length > 1)
            {
                hasPoint = true;
            }
            else
            {
                return UnusualReal(text);
            }
        }

        return text.IsEmpty ? double.NaN : digits / divisor;
    }

    /// <summary>Whether the field is one of the usual ways to write "no value".</summary>
    public static bool IsMissing(ReadOnlySpan<byte> text)
    {
        if (text is [] or [(byte)'.'] or [(byte)'-'])
        {
            return true;
        }

        foreach (var word in MissingWords)
        {
            if (Ascii.EqualsIgnoreCase(text, word))
            {
                return true;
            }
        }

        return false;
    }

    public static int Integer(string text) => Integer(Encoding.UTF8.GetBytes(text));

    public static int Position(string text) => Position(Encoding.UTF8.GetBytes(text));

    public static double Real(string text) => Real(Encoding.UTF8.GetBytes(text));

    public static bool IsMissing(string text) => IsMissing(Encoding.UTF8.GetBytes(text));

    private static bool HasGroupMark(ReadOnlySpan<byte> text) =>
        text is [.., (byte)',' or (byte)'.' or (byte)'\'' or (byte)' ', _, _, _];

    /// <summary>The value of digits with one and the same mark before each group of three.</summary>
    private static int Grouped(ReadOnlySpan<byte> text)
    {
        var mark = text[^(GroupDigits + 1)];
        var value = 0L;
        for (var index = 0; index < text.Length && value <= int.MaxValue; index++)
        {
            var isMarkDue = (text.Length - index) % (GroupDigits + 1) == 0;
            if (isMarkDue ? text[index] != mark : !char.IsAsciiDigit((char)text[index]))
            {
                return None;
            }

            value = isMarkDue ? value : (value * 10) + (text[index] - '0');
        }

        return value <= int.MaxValue && text[0] is >= (byte)'1' and <= (byte)'9' ? (int)value : None;
    }

    private static double UnusualReal(ReadOnlySpan<byte> text)
    {
        if (text.Length > LongestNumber)
        {
            return double.NaN;
        }

        Span<byte> withPoint = stackalloc byte[text.Length];
        text.Replace(withPoint, (byte)',', (byte)'.');
        var isNumber = double.TryParse(withPoint, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        return isNumber && double.IsFinite(value) ? value : double.NaN;
    }
}
