using System.Text;

namespace PhyloEpi.Tracks.Formats.Text;

/// <summary>A table that a person made, as delimited text or as a sheet of an Excel workbook.</summary>
/// <param name="Above">The rows above the header.</param>
/// <param name="Below">The rows below it, without the empty ones.</param>
internal sealed record SmallTable(IReadOnlyList<TextRow> Above, TextRow Header, IReadOnlyList<TextRow> Below)
{
    public const int MaxBytes = 16 << 20;
    private const int MaxRows = 100_000;
    private const int MaxCells = 1_000_000;
    private const int MaxRowsAboveHeader = 1_000;
    private const string Separators = "\t;,| ";

    /// <summary>More than the empty rows that a spreadsheet can leave below a table.</summary>
    private const int MaxLines = 2_000_000;

    /// <summary>Tries each separator, or each sheet of a workbook. Null if none has the header.</summary>
    public static SmallTable? Read(string path, Func<TextRow, bool> isHeader)
    {
        var readings = Workbook.Recognises(path) ? Workbook.Sheets(path) : TextReadings(path);
        var tables = readings.Select(rows => FromRows(WithinLimits(rows, path), isHeader));
        return tables.FirstOrDefault(table => table is not null);
    }

    public static bool IsComment(TextRow row) => row[0].StartsWith('#');

    /// <summary>The rows below the header, without comments, the header's repeats, and a row of units.</summary>
    /// <param name="keyColumns">Those that hold names, and so have no unit.</param>
    public TextRow[] Body(params int[] keyColumns)
    {
        bool IsUnits(TextRow row) => row.Line == Header.Line + 1 && keyColumns.All(column => row[column] is "" or "-");
        return [.. Below.Where(row => !IsComment(row) && !IsUnits(row) && !row.Cells.SequenceEqual(Header.Cells))];
    }

    private static IEnumerable<IEnumerable<TextRow>> TextReadings(string path)
    {
        var text = Encoding.UTF8.GetBytes(InputFile.ReadText(path, MaxBytes));
        if (text.AsSpan().Count((byte)'\n') > MaxLines)
        {
            throw InputException.In(path, $"the file has more than the limit of {MaxLines:N0} lines.");
        }

        return Separators.Select(separator => QuotedLines.Rows(path, text, separator));
    }

    private static SmallTable? FromRows(IEnumerable<TextRow> rows, Func<TextRow, bool> isHeader)
    {
        var above = new List<TextRow>();
        var below = new List<TextRow>();
        TextRow? header = null;
        foreach (var row in rows)
        {
            if (header is not null)
            {
                below.Add(row);
            }
            else if (isHeader(row))
            {
                header = row;
            }
            else if (above.Count < MaxRowsAboveHeader)
            {
                above.Add(row);
            }
            else
            {
                break;
            }
        }

        return header is null ? null : new SmallTable(above, header, below);
    }

    /// <summary>Also leaves out the empty rows.</summary>
    private static IEnumerable<TextRow> WithinLimits(IEnumerable<TextRow> rows, string path)
    {
        var cells = 0L;
        foreach (var (count, row) in rows.Where(row => row.Cells.Length > 0).Index())
        {
            cells += row.Cells.Length;
            if (count >= MaxRows || cells > MaxCells)
            {
                throw InputException.In(
                    path, $"the table has more than the limit of {MaxRows:N0} rows or {MaxCells:N0} cells.");
            }

            yield return row;
        }
    }
}
