using System.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Text;

/// <summary>The start of a file of genomic rows, from which its format is told.</summary>
internal sealed class TextHead
{
    private const int MaxRows = 300;
    private const int MaxRowBytes = 2 << 20;

    /// <summary>Most formats ask for the same one.</summary>
    private readonly Dictionary<(int Start, int End), int> widths = [];

    private TextHead(char separator, Preamble preamble, List<TextRow> rows)
    {
        Separator = separator;
        Preamble = preamble.Text;
        Rows = rows;
        ColumnCount = Commonest(rows.Select(row => row.Cells.Length));
        var header = preamble.HeaderFor(rows, ColumnCount);
        Header = header is null || Text.Preamble.IsPlaceholder(header) ? null : header;
        Units = Header is null ? null : preamble.Units;
        IsEmpty = rows.Count == 0 && preamble.TitleLines <= (header is null ? 0 : 1);
        FirstColumn = header is null ? rows.Select(LeadingBlanks).DefaultIfEmpty().Min() : LeadingBlanks(header);
    }

    public char Separator { get; }

    /// <summary>The lines above the first row: comments, a track line, a title, the header.</summary>
    public string Preamble { get; }

    /// <summary>The columns' names, if the preamble has them.</summary>
    public TextRow? Header { get; }

    /// <summary>A line between the header and the rows, where a spreadsheet has its units.</summary>
    public TextRow? Units { get; }

    public IReadOnlyList<TextRow> Rows { get; }

    /// <summary>That of most rows.</summary>
    public int ColumnCount { get; }

    /// <summary>The number of columns before the data: a spreadsheet's empty ones, or R's row names.</summary>
    public int FirstColumn { get; }

    /// <summary>Whether the file holds at most comments and a header, and so is no other kind of text either.</summary>
    public bool IsEmpty { get; }

    public static TextHead Read(string path) => Read(path, FindSeparator(path));

    public static TextHead Read(string path, char separator)
    {
        using var reader = new RowReader(path, separator);
        var preamble = new Preamble();
        var rows = new List<TextRow>();
        var rowBytes = 0;
        while (rows.Count < MaxRows && rowBytes < MaxRowBytes && reader.Read())
        {
            if (reader.IsBlank || (rows.Count > 0 && reader.IsRemark))
            {
                continue;
            }

            var row = TextRow.WithoutTrailingBlanks(reader.Line, reader.Cells());
            if (rows.Count == 0 && preamble.TryAdd(reader, row))
            {
                continue;
            }

            rowBytes += reader.Whole.Length;
            if (!preamble.RepeatsHeader(row))
            {
                rows.Add(row);
            }
        }

        return new TextHead(separator, preamble, rows);
    }

    public static int ChromosomeColumn(TextRow header) => header.Find(
        "chrom", "chr", "chromosome", "seqnames", "seqname", "genoname", "contig", "chromosomescaffoldname");

    /// <summary>End minus start in most rows.</summary>
    public int UsualWidth(int start, int end)
    {
        if (!widths.TryGetValue((start, end), out var width))
        {
            width = Commonest(Rows.Select(row => Numbers.Position(row[end]) - Numbers.Position(row[start])));
            widths.Add((start, end), width);
        }

        return width;
    }

    /// <summary>Whether most rows are wider than a CpG.</summary>
    public bool HasRegions(int start, int end)
    {
        bool IsWide(TextRow row) => Numbers.Position(row[end]) - Numbers.Position(row[start]) > Interval.SiteLength;
        return 2 * Rows.Count(IsWide) > Rows.Count;
    }

    /// <summary>Opens the file with the reader just before the first row.</summary>
    public RowReader OpenRows(string path, Action<long>? bytesRead = null)
    {
        var reader = new RowReader(path, Separator, bytesRead);
        reader.SkipTo(Rows.Count > 0 ? Rows[0].Line - 1 : long.MaxValue);
        return reader;
    }

    /// <summary>Whether the reader is on a remark, or on the header again where files were joined.</summary>
    public bool IsNotData(RowReader reader)
    {
        bool IsAsInHeader(int column) =>
            Ascii.Equals(reader[column], Header![column]) || reader.Text(column) == Header[column];

        return reader.IsRemark || (Header is not null
            && IsAsInHeader(FirstColumn) && IsAsInHeader(FirstColumn + 1) && IsAsInHeader(FirstColumn + 2));
    }

    private static int Commonest(IEnumerable<int> values) =>
        values.CountBy(value => value).DefaultIfEmpty().MaxBy(tally => tally.Value).Key;

    private static int LeadingBlanks(TextRow row) => row.Cells.TakeWhile(cell => cell == "").Count();

    /// <summary>That of most lines. Of two that are as common, the later one wins, since titles come first.</summary>
    private static char FindSeparator(string path)
    {
        using var reader = new RowReader(path, '\t');
        var votes = new Stack<char>();
        while (votes.Count < MaxRows && reader.Read())
        {
            if (!reader.IsRemark && SeparatorOf(reader.Whole.Trim(" \t"u8)) is { } separator)
            {
                votes.Push(separator);
            }
        }

        return votes.Count == 0 ? '\t' : votes.CountBy(vote => vote).MaxBy(tally => tally.Value).Key;
    }

    /// <summary>A tab if the line has one; else whatever ends the first field, which is a name.</summary>
    private static char? SeparatorOf(ReadOnlySpan<byte> line)
    {
        if (line.Contains((byte)'\t'))
        {
            return '\t';
        }

        var firstFieldEnd = line.IndexOfAny(";, "u8);
        if (firstFieldEnd < 0)
        {
            return null;
        }

        var afterPadding = (char)line[firstFieldEnd..].TrimStart((byte)' ')[0];
        return afterPadding is ';' or ',' ? afterPadding : RowReader.Whitespace;
    }
}
