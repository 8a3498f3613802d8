using System.Text;

namespace PhyloEpi.Tracks.Formats.Text;

/// <summary>Gathers the lines above a file's first row, and finds the header among them.</summary>
internal sealed class Preamble
{
    private const int MaxTitleLines = 100;
    private const int MaxBytes = 8 << 20;
    private const int KeptLength = 1 << 16;

    /// <summary>Every format has its chromosome and its position among the first few columns.</summary>
    private const int LeadingColumns = 6;

    private readonly StringBuilder text = new();
    private TextRow? header;
    private int bytes;

    public string Text => text.ToString();

    /// <summary>The lines that are not remarks.</summary>
    public int TitleLines { get; private set; }

    /// <inheritdoc cref="TextHead.Units"/>
    public TextRow? Units { get; private set; }

    /// <summary>Whether the names are those that R or a spreadsheet makes up, such as V1 and V2.</summary>
    public static bool IsPlaceholder(TextRow header) => header.Names.All(name =>
        name == "" || (char.IsAsciiDigit(name[^1]) && name.AsSpan().TrimEnd("0123456789") is "v" or "x" or "column"));

    /// <summary>Takes the reader's line, unless it is the first row.</summary>
    public bool TryAdd(RowReader reader, TextRow row)
    {
        if (!reader.IsRemark && (HasCoordinate(row) || TitleLines == MaxTitleLines))
        {
            return false;
        }

        bytes += reader.Whole.Length;
        if (bytes > MaxBytes)
        {
            throw reader.Error($"the text above the first row is longer than the limit of {MaxBytes >> 20} MiB.");
        }

        if (text.Length < KeptLength)
        {
            text.AppendLine(reader.WholeText);
        }

        TitleLines += reader.IsRemark ? 0 : 1;
        if (row.Cells.Length >= 2 && (!reader.IsRemark || NamesChromosome(row)))
        {
            var isUnits = header?.Line == row.Line - 1 && NamesChromosome(header) && !NamesChromosome(row);
            Units = isUnits ? row : null;
            header = isUnits ? header : row;
        }

        return true;
    }

    public bool RepeatsHeader(TextRow row) => header is not null && row.Cells.SequenceEqual(header.Cells);

    /// <summary>The header, with each name above its column; null if there is none.</summary>
    public TextRow? HeaderFor(IReadOnlyList<TextRow> rows, int columnCount)
    {
        if (header is null)
        {
            return null;
        }

        // A title has no column that is named for the chromosome, and seldom as many cells as a row.
        if (!NamesChromosome(header) && !IsPlaceholder(header))
        {
            return header.Cells.Length == columnCount ? header : null;
        }

        var lacksRowNames = header.Cells.Length == columnCount - 1 && StartWithRowNames(rows);
        return lacksRowNames ? new TextRow(header.Line, ["", .. header.Cells]) : header;
    }

    /// <summary>R's row names all differ, and the chromosome comes after them. A position would differ too.</summary>
    private static bool StartWithRowNames(IReadOnlyList<TextRow> rows)
    {
        bool AllDiffer(int column) => rows.DistinctBy(row => row[column]).Count() == rows.Count;
        return AllDiffer(0) && (!IsNumber(rows[0][1]) || rows.DistinctBy(row => row[1]).Count() <= rows.Count / 2);
    }

    private static bool NamesChromosome(TextRow row) =>
        row.Cells.Length >= 3 && TextHead.ChromosomeColumn(row) is >= 0 and < LeadingColumns;

    /// <summary>A damaged first row must count as a row, not as a title, so any leading number will do.</summary>
    private static bool HasCoordinate(TextRow row)
    {
        var isHeader = NamesChromosome(row) && !IsNumber(row[1]) && !IsNumber(row[2]);
        return !isHeader && row.Cells.Skip(1).Take(LeadingColumns).Any(IsNumber);
    }

    private static bool IsNumber(string cell) => !double.IsNaN(Numbers.Real(cell)) || Numbers.Position(cell) >= 0;
}
