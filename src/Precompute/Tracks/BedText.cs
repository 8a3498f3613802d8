using System.Buffers;
using System.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Tracks;

/// <summary>A bigBed item. Its extra columns follow the colour.</summary>
internal sealed record BedRow(
    Locus Locus, string Name, double Score, string Colour, IReadOnlyList<object?> ExtraColumns,
    Strand Strand = Strand.Unknown);

/// <summary>Puts a bigBed item's columns into text. It is one thread's workspace.</summary>
internal sealed class BedText
{
    public const int MaxScore = 1000;

    // UCSC's limit is 255 bytes, and a character takes up to four.
    private const int MaxTextCharacters = 63;
    private const int MostFieldBytes = byte.MaxValue + 1;

    private static readonly SearchValues<char> Harmless =
        SearchValues.Create([.. Enumerable.Range(' ', '~' - ' ').Select(code => Inert((char)code))]);

    private readonly ArrayBufferWriter<byte> columns = new();

    /// <summary>
    /// Browsers put fields into their pages unescaped, so users' names lose what could be read as markup.
    /// </summary>
    public static string Inert(string text) =>
        text.AsSpan().ContainsAnyExcept(Harmless) ? string.Concat(text.Select(Inert)) : text;

    /// <summary>From the name on, in UTF-8. They are valid until the next call.</summary>
    public ReadOnlySpan<byte> ColumnsOf(BedRow row)
    {
        columns.ResetWrittenCount();
        AddText(row.Name);
        AddNumber((int)Math.Round(MaxScore * row.Score));
        AddText(row.Strand switch { Strand.Plus => "+", Strand.Minus => "-", _ => "." });
        AddNumber(row.Locus.Span.Start);
        AddNumber(row.Locus.Span.End);
        AddText(row.Colour);
        for (var column = 0; column < row.ExtraColumns.Count; column++)
        {
            Add(row.ExtraColumns[column]);
        }

        return columns.WrittenSpan[..^1];
    }

    private static char Inert(char letter) => letter switch
    {
        '<' => '(',
        '>' => ')',
        '"' or '&' or '\\' or '$' or '`' => '_',
        _ => char.IsControl(letter) ? ' ' : letter,
    };

    private void Add(object? value)
    {
        if (value is null or string)
        {
            AddText((string?)value);
        }
        else
        {
            AddNumber((IUtf8SpanFormattable)value, value is double or float ? "G5" : null);
        }
    }

    private void AddText(string? text)
    {
        var isLong = text?.Length > MaxTextCharacters && Encoding.UTF8.GetByteCount(text) > byte.MaxValue;
        var shown = isLong ? string.Concat(text!.EnumerateRunes().Take(MaxTextCharacters)) : text;
        var field = columns.GetSpan(MostFieldBytes);
        EndField(field, Encoding.UTF8.GetBytes(string.IsNullOrEmpty(shown) ? "." : Inert(shown), field));
    }

    private void AddNumber<T>(T number, string? format = null)
        where T : IUtf8SpanFormattable
    {
        var field = columns.GetSpan(MostFieldBytes);
        number.TryFormat(field, out var size, format, provider: null);
        EndField(field, size);
    }

    private void EndField(Span<byte> field, int size)
    {
        field[size] = (byte)'\t';
        columns.Advance(size + 1);
    }
}
