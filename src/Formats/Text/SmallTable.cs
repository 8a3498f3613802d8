using System.Text;

namespace PhyloEpi.Tracks.Formats.Text;

/// <summary>A table that a person made, as delimited text or as a sheet of an Excel workbook.</summary>
internal sealed class SmallTable(string path)
{
    public const int MaxBytes = 16 << 20;
    private const int MaxRows = 100_000;
    private const int MaxCells = 1_000_000;
    private const int MaxRowsAboveHeader = 1_000;
    private const string Separators = "\t;,| ";

    /// <summary>More than the empty rows that a spreadsheet can leave below a table.</summary>
    private const int MaxLines = 2_000_000;

    /// <summary>Stands for a line break in a quoted cell while the text is split into rows.</summary>
    private const char InnerBreak = '\v';

    private readonly List<TextRow> rows = [];
    private long cells;
    private long letters;

    /// <summary>Those that are not empty.</summary>
    public IReadOnlyList<TextRow> Rows => rows;

    /// <summary>
    /// The ways to see the file as a table: one for each separator, or for each sheet of a workbook. The caller takes
    /// the first in which it finds its header.
    /// </summary>
    public static IEnumerable<SmallTable> Readings(string path)
    {
        if (Workbook.Recognises(path))
        {
            return Workbook.Read(path);
        }

        var text = InputFile.ReadText(path, MaxBytes);
        if (text.AsSpan().Count('\n') > MaxLines)
        {
            throw InputException.In(path, $"the file has more than the limit of {MaxLines:N0} lines.");
        }

        return Separators.Select(separator => Split(path, text, separator));
    }

    public static bool IsComment(TextRow row) => row[0].StartsWith('#');

    public TextRow? FindHeader(Func<TextRow, bool> isHeader) => rows.Take(MaxRowsAboveHeader).FirstOrDefault(isHeader);

    /// <summary>The rows below a header, without comments and without the header's repeats.</summary>
    public TextRow[] Body(TextRow header) =>
        [.. rows.Where(row => row.Line > header.Line && !IsComment(row) && !row.Cells.SequenceEqual(header.Cells))];

    public void Add(long line, string[] rowCells)
    {
        var used = rowCells[..(Array.FindLastIndex(rowCells, cell => !string.IsNullOrWhiteSpace(cell)) + 1)];
        if (used is [])
        {
            return;
        }

        cells += used.Length;
        letters += used.Sum(cell => (long)cell.Length);
        if (rows.Count == MaxRows || cells > MaxCells || letters > MaxBytes)
        {
            throw InputException.In(path, $"the table has more than the limit of {MaxRows:N0} rows, {MaxCells:N0} "
                + $"cells or {MaxBytes >> 20} MiB.");
        }

        rows.Add(new TextRow(line, [.. used.Select(cell => cell.Replace(InnerBreak, ' ').Trim())]));
    }

    private static SmallTable Split(string path, string text, char separator)
    {
        var joined = Encoding.UTF8.GetBytes(JoinQuotedLines(text, separator));
        using var reader = new RowReader(path, separator, joined);
        var table = new SmallTable(path);
        var innerBreaks = 0;
        while (reader.Read())
        {
            if (!reader.IsBlank)
            {
                table.Add(reader.Line + innerBreaks, reader.Cells());
                innerBreaks += reader.Whole.Count((byte)InnerBreak);
            }
        }

        return table;
    }

    private static string JoinQuotedLines(string text, char separator)
    {
        bool IsCellEdge(int at) => at < 0 || at == text.Length || text[at] == '\n' || text[at] == separator;

        var joined = text.ToCharArray();
        var opening = text.IndexOf('"');
        while (opening >= 0)
        {
            var closing = ClosingQuote(text, opening);
            var isQuotedCell = closing >= 0 && IsCellEdge(opening - 1) && IsCellEdge(closing + 1);
            if (isQuotedCell)
            {
                joined.AsSpan(opening..closing).Replace('\n', InnerBreak);
            }

            opening = isQuotedCell ? text.IndexOf('"', closing + 1) : closing;
        }

        return new string(joined);
    }

    /// <summary>The next quote that is not doubled; -1 if there is none.</summary>
    private static int ClosingQuote(string text, int opening)
    {
        var quote = text.IndexOf('"', opening + 1);
        while (quote >= 0 && text.AsSpan(quote).StartsWith("\"\""))
        {
            quote = text.IndexOf('"', quote + 2);
        }

        return quote;
    }
}
