using System.Text;
using System.Text.RegularExpressions;
using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Arrays;

/// <summary>The start of a table whose rows are probes: a table of values, or a manifest.</summary>
/// <param name="Header">With each name above its column; null if there is none.</param>
/// <param name="GeoLines">The lines above the header that describe the platform and name the samples.</param>
internal sealed partial record ArrayHead(
    string Path, char Separator, TextRow? Header, TextRow FirstRow, int IdColumn, IReadOnlyList<string> GeoLines)
{
    /// <summary>Illumina's files have about ten lines above the header.</summary>
    private const int MostTitleLines = 30;
    private const int MostGeoLines = 100_000;
    private const int RowsLookedAt = 300;

    private static readonly string[] IdNames = ["idref", "id", "ilmnid", "targetid", "probeid", "probe", "cpg", "name"];

    private static readonly string[] GeoKeys =
        ["!Sample_title", "!Sample_platform_id", "!series_matrix_table_begin", "!Platform_geo_accession"];

    /// <summary>Whether a line must end the table, as in a GEO series matrix.</summary>
    public bool IsSeriesMatrix => GeoLine("!series_matrix_table_begin") is not null;

    /// <summary>Null unless one of the first lines has a probe's id.</summary>
    public static ArrayHead? Read(string path)
    {
        using var reader = new RowReader(path, '\n');
        List<string> geoLines = [];
        List<(long Number, string Text)> above = [];
        while (above.Count < MostTitleLines && reader.Line < MostGeoLines && reader.Read())
        {
            var line = reader.WholeText;
            var unquoted = line.TrimStart('"');
            if (unquoted.StartsWith("!series_matrix_table_end", StringComparison.Ordinal) && above.Count < 2)
            {
                throw reader.Error("this series matrix has no values. GEO keeps those of a large series in a "
                    + "supplementary file, on the series' page; give that.");
            }

            if (unquoted is ['!' or '^', ..])
            {
                geoLines.AddRange(GeoKeys.Where(unquoted.StartsWith).Take(1).Select(_ => line));
            }
            else if (!reader.IsRemark && CellWithId().IsMatch(line))
            {
                return Of(path, reader, above, geoLines);
            }
            else if (!reader.IsBlank && (!reader.IsRemark || !line.Contains(" = ")))
            {
                above.Add((reader.Line, line));
            }
        }

        return null;
    }

    /// <summary>The cells of a line such as !Sample_title, each above its column; else null.</summary>
    public TextRow? GeoLine(string key) =>
        GeoLines.LastOrDefault(line => line.TrimStart('"').StartsWith(key, StringComparison.Ordinal)) is { } found
            ? Split(Path, Separator, (0, found))
            : null;

    /// <summary>Opens the file with the reader just before the first row.</summary>
    public RowReader OpenRows(Action<long>? bytesRead = null)
    {
        var reader = new RowReader(Path, Separator, bytesRead);
        reader.SkipTo(Header?.Line ?? (FirstRow.Line - 1));
        return reader;
    }

    /// <param name="reader">On the first row.</param>
    private static ArrayHead? Of(string path, RowReader reader, List<(long, string)> above, List<string> geoLines)
    {
        var separator = SeparatorOf(reader.WholeText);
        var padded = Split(path, separator, (reader.Line, reader.WholeText));
        var row = WithoutPadding(padded, reader, separator, path);
        var idColumn = Array.FindIndex(row.Cells, ProbeId.IsAny);
        if (idColumn < 0)
        {
            return null;
        }

        // A named column is one, even if its first cells are empty.
        var header = HeaderFor(row, idColumn, above.Select(line => Split(path, separator, line)));
        var length = Math.Clamp(header?.Cells.Length ?? 0, row.Cells.Length, padded.Cells.Length);
        var firstRow = new TextRow(row.Line, padded.Cells[..length]);
        return new ArrayHead(path, separator, header, firstRow, idColumn, geoLines);
    }

    private static TextRow? HeaderFor(TextRow row, int idColumn, IEnumerable<TextRow> above)
    {
        // Control probes with ids of other kinds may come first. Unlike a header, they have decimals after the id.
        bool IsRow(TextRow line) => line.Cells.Length == row.Cells.Length && line[idColumn] != ""
            && line.Cells[(idColumn + 1)..] is [_, ..] values && values.All(IsValue);
        var titles = above.Select(line => TextRow.WithoutTrailingBlanks(line.Line, line.Cells))
            .Where(line => !IsRow(line) && (line[0] is not ['#', ..] || line.Cells.Length == row.Cells.Length))
            .ToList();
        var header = titles.FindLast(line => line.Cells.Length == row.Cells.Length && line.Find(IdNames) >= 0)
            ?? titles.LastOrDefault();

        // R's write.table gives the row names no name.
        var lacksRowNames = header?.Cells.Length == row.Cells.Length - 1 && header[0] != ""
            && header.Find(IdNames) != idColumn;
        return lacksRowNames ? new TextRow(header!.Line, ["", .. header.Cells]) : header;
    }

    /// <summary>Empty cells at a row's end are padding if the next rows have them too, and else no values.</summary>
    private static TextRow WithoutPadding(TextRow row, RowReader next, char separator, string path)
    {
        var length = TextRow.WithoutTrailingBlanks(0, row.Cells).Cells.Length;
        while (length < row.Cells.Length && next.Line < row.Line + RowsLookedAt && next.Read())
        {
            var cells = next.IsRemark ? [] : Split(path, separator, (0, next.WholeText)).Cells;
            length = Math.Max(length, Array.FindLastIndex(cells, cell => cell != "") + 1);
        }

        return new TextRow(row.Line, row.Cells[..Math.Min(length, row.Cells.Length)]);
    }

    private static bool IsValue(string cell) =>
        (cell != "" && Numbers.IsMissing(cell)) || (cell.Contains('.') && !double.IsNaN(Numbers.Real(cell)));

    private static char SeparatorOf(string row)
    {
        var match = CellWithId().Match(row);
        var afterId = row.AsSpan(match.Index + match.Length);
        var next = afterId.IndexOfAny(";, ");
        var neighbour = next < 0 ? row[match.Index] : afterId[next..].TrimStart(' ') is [var mark, ..] ? mark : ' ';
        return row.Contains('\t') ? '\t' : neighbour is ';' or ',' ? neighbour : RowReader.Whitespace;
    }

    private static TextRow Split(string path, char separator, (long Number, string Text) line)
    {
        var text = separator == RowReader.Whitespace ? line.Text.TrimEnd() : line.Text;
        using var reader = new RowReader(path, separator, Encoding.UTF8.GetBytes(text));
        reader.Read();
        return new TextRow(line.Number, reader.Cells());
    }

    [GeneratedRegex($"(^|[\t,; ])\"?{ProbeId.Pattern}")]
    private static partial Regex CellWithId();
}
