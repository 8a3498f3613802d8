using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Sheets;

/// <param name="Format">Empty if it is to be detected.</param>
/// <param name="Column">The sample's name in a file that holds several; else empty.</param>
public sealed record SheetRow(long Line, string CellType, string File, string Format, string Column, SampleOrigin Origin);

/// <summary>The table that says which file holds which cell type.</summary>
public sealed record SampleSheet(IReadOnlyList<SheetRow> Rows, bool IsSimulated, IReadOnlyList<string> Notes)
{
    private static readonly string[] CellTypeNames = ["celltype", "celltypes"];
    private static readonly string[] FileNames = ["file", "filename", "files", "path"];

    /// <param name="problems">Gets a message for each row that had to be left out.</param>
    public static SampleSheet Read(string path, ICollection<string> problems)
    {
        foreach (var table in SmallTable.Readings(path))
        {
            if (table.Find(row => row.Find(CellTypeNames) >= 0 && row.Find(FileNames) >= 0 && !IsProse(row)) is { } header)
            {
                var body = table.Where(
                    row => row.Line > header.Line && !SmallTable.IsComment(row) && !row.Cells.SequenceEqual(header.Cells));
                var origins = new OriginColumns(path, header);
                var rows = origins.WithDonorsSex([.. ReadRows(path, header, body, origins, problems)], problems);
                return body.Any()
                    ? new SampleSheet(rows, table.Any(SaysSimulated), [.. origins.Notes])
                    : throw InputException.In(path, "there are no samples below the header.");
            }
        }

        throw InputException.In(path, "no header with the columns cell_type and file was found. A sample sheet starts with one.");
    }

    /// <summary>A comment that merely mentions the columns, split at its spaces or commas.</summary>
    private static bool IsProse(TextRow row) => SmallTable.IsComment(row) && row.Find(CellTypeNames) != 0 && row.Find(FileNames) != 0;

    private static bool SaysSimulated(TextRow row) =>
        string.Join(' ', row.Cells).StartsWith("# simulated", StringComparison.OrdinalIgnoreCase);

    private static IEnumerable<SheetRow> ReadRows(
        string path, TextRow header, IEnumerable<TextRow> body, OriginColumns origins, ICollection<string> problems)
    {
        int[] columns = [header.Find(CellTypeNames), header.Find(FileNames), header.Find("format"), header.Find("column")];
        foreach (var name in columns.Where(column => column >= 0).Select(column => Wording.Folded(header[column])))
        {
            if (header.Cells.Count(cell => Wording.Folded(cell) == name) > 1)
            {
                throw InputException.At(path, header.Line, $"two columns are named {Wording.Quote(name)}. Keep one.");
            }
        }

        foreach (var row in body)
        {
            string[] cells = [.. columns.Select(column => row[column])];
            var problem = cells switch
            {
                _ when row.Cells[^1].StartsWith('"') => "a quoted cell does not end on this line. Take the line break out of it.",
                ["", ..] => $"the row {row} has no cell type.",
                [_, "", ..] => $"the row {row} has no file. Leave a cell type without data out of the sheet; the tree still has it.",
                _ when row.Cells.Length > header.Cells.Length => $"the row {row} has more cells than the header. Name every column.",
                _ => InputFile.EncodingProblem(string.Join(' ', cells)),
            };
            if (problem is null)
            {
                yield return new SheetRow(row.Line, cells[0], cells[1], cells[2], cells[3], origins.Read(row));
            }
            else
            {
                problems.Add(InputException.At(path, row.Line, problem).Message);
            }
        }
    }
}
