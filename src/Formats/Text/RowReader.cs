using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;

namespace PhyloEpi.Tracks.Formats.Text;

/// <summary>The one reader of delimited text. It finds fields 64 bytes at a time, and allocates nothing.</summary>
internal sealed class RowReader : IDisposable
{
    /// <summary>As a separator, it stands for any run of spaces and tabs.</summary>
    public const char Whitespace = ' ';

    private const int BlockBytes = LineBuffer.Margin;
    private const int MaxFields = 1 << 16;

    private readonly string path;
    private readonly byte separator;
    private readonly LineBuffer lines;
    private byte[] buffer = [];

    /// <summary>Field i lies strictly between bounds i and i + 1.</summary>
    private int[] bounds = new int[4 * BlockBytes];
    private int next;
    private int wholeLinesEnd;

    /// <param name="bytesRead">Told how many more bytes of the file have been read.</param>
    public RowReader(string path, char separator, Action<long>? bytesRead = null)
        : this(path, separator, new LineBuffer(path, bytesRead))
    {
    }

    /// <summary>For a file whose text has been read already.</summary>
    public RowReader(string path, char separator, byte[] text)
        : this(path, separator, new LineBuffer(path, text))
    {
    }

    private RowReader(string path, char separator, LineBuffer lines)
    {
        this.path = path;
        this.separator = (byte)separator;
        this.lines = lines;
    }

    /// <summary>Counted from 1.</summary>
    public long Line { get; private set; }

    /// <summary>The number of fields in the row; at least 1.</summary>
    public int Count { get; private set; }

    /// <summary>Whether the row is the file's last and has no line end, as when a file was cut short.</summary>
    public bool IsUnterminated { get; private set; }

    public ReadOnlySpan<byte> Whole => buffer.AsSpan((bounds[0] + 1)..bounds[Count]);

    public string WholeText => Encoding.UTF8.GetString(Whole);

    public bool IsBlank => FieldText.IsBlank(Whole);

    /// <inheritdoc cref="FieldText.IsRemark"/>
    public bool IsRemark => FieldText.IsRemark(Whole);

    /// <summary>A field without surrounding spaces and quotes; empty if the row has no such field.</summary>
    public ReadOnlySpan<byte> this[int field] =>
        field < Count ? FieldText.Trim(buffer.AsSpan(bounds[field] + 1, Length(field))) : [];

    /// <summary>A field of 1 to 8 bytes as one number, to compare it by; else 0. The row must have the field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Word(int field)
    {
        var length = Length(field);
        return (uint)(length - 1) < sizeof(ulong) ? LastBytes(field) >> (-8 * length) : 0;
    }

    public string Text(int field) => Encoding.UTF8.GetString(this[field]).Replace("\"\"", "\"").Trim();

    public string[] Cells()
    {
        var cells = new string[Count];
        for (var field = 0; field < cells.Length; field++)
        {
            cells[field] = Length(field) == 0 ? "" : Text(field);
        }

        return cells;
    }

    /// <summary>A field as a whole number, or a negative number if it is none. The row must have the field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Integer(int field)
    {
        var value = Digits.UpToFour((uint)(LastBytes(field) >> 32), Length(field));
        return value >= 0 ? value : UnusualInteger(field);
    }

    /// <summary>As <see cref="Integer"/>, with the spellings that are clear only for a position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Position(int field)
    {
        var length = Length(field);
        var value = length == sizeof(ulong) + 1
            ? Digits.Nine(buffer[bounds[field] + 1], LastBytes(field))
            : Digits.UpToEight(LastBytes(field), length);
        return value >= 0 ? value : UnusualPosition(field);
    }

    /// <summary>A field as a number, or NaN. The row must have the field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Real(int field)
    {
        var value = Digits.Decimal(LastBytes(field), Length(field));
        return value >= 0 ? value : LongReal(field);
    }

    public InputException Error(string problem) => InputException.At(path, Line, problem);

    public InputException Expected(int field, string what) => Error(field < Count
        ? $"column {field + 1} should be {what}, but is {Wording.Quote(Text(field))}."
        : $"column {field + 1} should be {what}, but the row ends before it: {Wording.Quote(WholeText)}.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Read()
    {
        if (next >= wholeLinesEnd && !Refill())
        {
            return false;
        }

        // Copies of the fields, which can stay in registers.
        var bytes = buffer;
        var fieldEnds = bounds;
        var separators = 0;
        fieldEnds[0] = next - 1;
        for (var at = next; ; at += BlockBytes)
        {
            // Each of these masks has a bit for each byte of the block.
            var block = Vector512.LoadUnsafe(ref bytes[at]);
            var lineEnds = Find(block, (byte)'\n') | Find(block, (byte)'\r');
            var inLine = (lineEnds - 1) & ~lineEnds;
            var quotes = Find(block, (byte)'"') & inLine;
            var hasQuote = quotes != 0 && MayHideSeparator(quotes, Find(block, separator));
            if (hasQuote || separator == Whitespace || separators + (2 * BlockBytes) > fieldEnds.Length)
            {
                SplitByteByByte();
                return true;
            }

            for (var found = Find(block, separator) & inLine; found != 0; found &= found - 1)
            {
                separators++;
                fieldEnds[separators] = at + BitOperations.TrailingZeroCount(found);
            }

            if (lineEnds != 0)
            {
                EndLine(separators, at + BitOperations.TrailingZeroCount(lineEnds));
                return true;
            }
        }
    }

    /// <summary>Reads on until the reader is on that line, or at the end of the file.</summary>
    public void SkipTo(long line)
    {
        var hasMore = true;
        while (hasMore && Line < line)
        {
            hasMore = Read();
        }
    }

    public void Dispose() => lines.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Find(Vector512<byte> block, byte value) =>
        Vector512.Equals(block, Vector512.Create(value)).ExtractMostSignificantBits();

    /// <summary>False if a block's quotes pair up with no separator between them, as around R's row names.</summary>
    private static bool MayHideSeparator(ulong quotes, ulong separators)
    {
        var quoted = quotes;
        for (var shift = 1; shift < BlockBytes; shift *= 2)
        {
            quoted ^= quoted << shift;
        }

        return (quoted & separators) != 0 || BitOperations.PopCount(quotes) % 2 != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Length(int field) => bounds[field + 1] - bounds[field] - 1;

    /// <summary>The eight bytes up to a field's end. Every field has the buffer's margin before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong LastBytes(int field) => Unsafe.ReadUnaligned<ulong>(
        ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(buffer), bounds[field + 1] - sizeof(ulong)));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int UnusualInteger(int field)
    {
        var value = Digits.UpToEight(LastBytes(field), Length(field));
        return value >= 0 ? value : Numbers.Integer(this[field]);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private double LongReal(int field)
    {
        var value = Digits.LongFraction(buffer.AsSpan(bounds[field] + 1, Length(field)), LastBytes(field));
        return value >= 0 ? value : Numbers.Real(this[field]);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int UnusualPosition(int field) => Numbers.Position(this[field]);

    /// <summary>For quoted fields and runs of spaces, and to make room for more fields than any row before.</summary>
    private void SplitByteByByte()
    {
        var separators = 0;
        var isQuoted = false;
        var isFieldBlank = true;
        var at = next;
        for (; buffer[at] is not ((byte)'\n' or (byte)'\r'); at++)
        {
            var letter = buffer[at];
            var isSpace = letter is (byte)' ' or (byte)'\t';
            var endsField = separator == Whitespace ? isSpace && !isFieldBlank : letter == separator;
            if (endsField && !isQuoted)
            {
                if (separators + (3 * BlockBytes) > bounds.Length)
                {
                    Array.Resize(ref bounds, 2 * bounds.Length);
                }

                separators++;
                bounds[separators] = at;
                isFieldBlank = true;
            }
            else if (letter == '"' && (isFieldBlank || isQuoted || buffer[at - 1] == '"'))
            {
                isQuoted = !isQuoted;
                isFieldBlank = false;
            }
            else
            {
                isFieldBlank &= isSpace;
            }
        }

        if (separators >= MaxFields)
        {
            throw InputException.At(path, Line + 1, $"the line has more than the limit of {MaxFields:N0} columns.");
        }

        EndLine(separators, at);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndLine(int separators, int end)
    {
        Count = separators + 1;
        bounds[Count] = end;
        next = end + (buffer[end] == '\r' && buffer[end + 1] == '\n' ? 2 : 1);
        Line++;
    }

    private bool Refill()
    {
        if (!lines.Fill(Line))
        {
            return false;
        }

        buffer = lines.Bytes;
        next = LineBuffer.Margin;
        wholeLinesEnd = lines.WholeLinesEnd;
        IsUnterminated = lines.IsUnterminated;
        return true;
    }
}
