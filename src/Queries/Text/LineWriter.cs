using System.Buffers;
using System.Globalization;
using System.Text;

namespace PhyloEpi.Tracks.Queries.Text;

/// <summary>
/// Tab-separated lines as UTF-8, with <c>NA</c> for no value. Each field brings its tab, and the line's end replaces
/// the last.
/// </summary>
internal sealed class LineWriter
{
    private const int Digits = 7;
    private const int LongestNumber = 32;
    private const int MaxBytesPerCharacter = 3;

    private static readonly SearchValues<char> FormulaStarts = SearchValues.Create("=+-@\"");

    private byte[] bytes = new byte[4096];
    private int length;

    /// <summary>The number of bytes that wait to be drained.</summary>
    public int Length => length;

    /// <summary>What was written since the last call. It is valid until the next write.</summary>
    public ReadOnlyMemory<byte> Drain()
    {
        var written = bytes.AsMemory(0, length);
        length = 0;
        return written;
    }

    public void EndLine() => bytes[length - 1] = (byte)'\n';

    /// <summary>Text that is known to hold no tab or line break.</summary>
    public void Plain(ReadOnlySpan<char> text) =>
        EndField(Encoding.UTF8.GetBytes(text, Room(MaxBytesPerCharacter * text.Length)));

    public void Letter(char letter)
    {
        Room(1)[0] = (byte)letter;
        EndField(1);
    }

    /// <summary>A user's text.</summary>
    public void Text(string text)
    {
        var hasControls = text.ContainsAnyInRange('\0', '\x1f');
        var oneLine = hasControls ? WithoutControls(text) : text;
        Plain(text.Length == 0 ? "NA" : NoFormula(oneLine));
    }

    /// <summary>An apostrophe keeps a spreadsheet from running text as a formula.</summary>
    public static ReadOnlySpan<char> NoFormula(ReadOnlySpan<char> text) =>
        text is [var first, ..] && FormulaStarts.Contains(first) ? $"'{text}" : text;

    public void Flag(bool? flag) => Plain(flag switch { null => "NA", true => "true", false => "false" });

    public void Integer(long? number)
    {
        if (number is null)
        {
            Plain("NA");
            return;
        }

        number.Value.TryFormat(Room(LongestNumber), out var written, default, CultureInfo.InvariantCulture);
        EndField(written);
    }

    /// <summary>To seven significant digits, which is all that the store keeps of most numbers.</summary>
    public void Number(double number)
    {
        if (double.IsNaN(number))
        {
            Plain("NA");
        }
        else if (number is 0 or 1)
        {
            Letter(number == 0 ? '0' : '1');
        }
        else if (number is >= 1e-4 and < 0.9999999)
        {
            EndField(Fraction(number, Room(LongestNumber)));
        }
        else
        {
            number.TryFormat(Room(LongestNumber), out var written, "G7", CultureInfo.InvariantCulture);
            EndField(written);
        }
    }

    private static string WithoutControls(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    // Nearly every number is such a fraction, and the general formatter takes five times as long.
    private static int Fraction(double number, Span<byte> text)
    {
        var (decimals, scale) = number switch
        {
            >= 0.1 => (Digits, 1e7),
            >= 0.01 => (Digits + 1, 1e8),
            >= 0.001 => (Digits + 2, 1e9),
            _ => (Digits + 3, 1e10),
        };
        var digits = (uint)Math.Round(number * scale);
        "0."u8.CopyTo(text);
        for (var place = decimals + 1; place >= 2; place--)
        {
            text[place] = (byte)('0' + (digits % 10));
            digits /= 10;
        }

        return text[..(decimals + 2)].LastIndexOfAnyExcept((byte)'0') + 1;
    }

    private Span<byte> Room(int size)
    {
        if (length + size >= bytes.Length)
        {
            Array.Resize(ref bytes, 2 * (length + size));
        }

        return bytes.AsSpan(length);
    }

    private void EndField(int size)
    {
        bytes[length + size] = (byte)'\t';
        length += size + 1;
    }
}
