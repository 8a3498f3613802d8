using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;

namespace PhyloEpi.Tracks.Formats.Text;

/// <summary>What is padding around a field, and what is no data in a line.</summary>
internal static class FieldText
{
    private const byte FirstNonAscii = 0x80;

    /// <summary>What an empty row of a spreadsheet, or the end mark of an old Windows file, is made of.</summary>
    private static readonly SearchValues<byte> Filler = SearchValues.Create(" \t,;\"\u001A"u8);

    public static bool IsBlank(ReadOnlySpan<byte> line) => !line.ContainsAnyExcept(Filler);

    /// <summary>Whether the line is blank, a comment, or a browser's <c>track</c> or <c>browser</c> line.</summary>
    public static bool IsRemark(ReadOnlySpan<byte> line)
    {
        var text = Trim(line);
        return text is [(byte)'#', ..] || IsBlank(text) || StartsWith(text, "track"u8) || StartsWith(text, "browser"u8);
    }

    /// <summary>Takes off spaces, quotes and a byte-order mark. Most fields have none, which two bytes show.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> field) =>
        !field.IsEmpty && IsPlain(field[0]) && IsPlain(field[^1]) ? field : TrimPadded(field);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPlain(byte letter) => letter is > (byte)'"' and < FirstNonAscii;

    private static ReadOnlySpan<byte> TrimPadded(ReadOnlySpan<byte> field) => field.Trim(" \t"u8) switch
    {
        [(byte)'"', .. var quoted, (byte)'"'] => quoted.Trim((byte)' '),
        [0xEF, 0xBB, 0xBF, .. var afterByteOrderMark] => afterByteOrderMark,
        [.. var beforeNoBreakSpace, 0xC2, 0xA0] => beforeNoBreakSpace,
        var unpadded => unpadded,
    };

    private static bool StartsWith(ReadOnlySpan<byte> line, ReadOnlySpan<byte> word) =>
        line.Length > word.Length
        && Ascii.EqualsIgnoreCase(line[..word.Length], word)
        && !char.IsLetterOrDigit((char)line[word.Length])
        && line[word.Length] != '_';
}
