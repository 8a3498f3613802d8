using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Sheets;

/// <param name="Format">Empty if it is to be detected.</param>
/// <param name="Column">The sample's name in a file that holds several; else empty.</param>
public sealed record SheetRow(
    long Line, string CellType, string File, string Format, string Column, SampleOrigin Origin);

/// <summary>The table that says which file holds which cell type.</summary>
/// <param name="Notes">What was assumed about it.</param>
public sealed record SampleSheet(IReadOnlyList<SheetRow> Rows, bool IsSimulated, IReadOnlyList<string> Notes)
{
    private const int LongestPath = 4_096;

    private static readonly string[] CellTypeNames = ["celltype", "celltypes"];
    private static readonly string[] FileNames = ["file", "filename", "files", "path"];

    /// <param name="problems">Gets a message for each row that had to be left out.</param>
    public static SampleSheet Read(string path, ICollection<string> problems)
    {
        var table = SmallTable.Read(path, IsHeader) ?? throw InputException.In(
            path, "no header with the columns cell_type and file was found. A sample sheet starts with one.");
        var header = table.Header;
        var body = table.Body(header.Find(CellTypeNames), header.Find(FileNames));
        if (body is [])
        {
            throw InputException.In(path, "there are no samples below the header.");
        }

        var cellType = OnlyColumn(path, header, CellTypeNames);
        var file = OnlyColumn(path, header, FileNames);
        var format = OnlyColumn(path, header, "format");
        var column = OnlyColumn(path, header, "column");
        var origins = new OriginColumns(path, header);
        var rows = new List<SheetRow>();
        foreach (var row in body)
        {
            var sample = new SheetRow(row.Line, row[cellType], row[file], row[format], row[column], origins.Read(row));
            if (ProblemOf(sample, row, header) is { } problem)
            {
                problems.Add(InputException.At(path, row.Line, problem).Message);
            }
            else
            {
                rows.Add(sample);
            }
        }

        var isSimulated = table.Above.Concat(table.Below).Any(SaysSimulated);
        return new SampleSheet(origins.WithDonorsSex(rows, problems), isSimulated, [.. origins.Notes]);
    }

    private static bool IsHeader(TextRow row)
    {
        var cellType = row.Find(CellTypeNames);
        var file = row.Find(FileNames);

        // A comment may merely mention the columns, and be split at its spaces or commas.
        var isProse = SmallTable.IsComment(row) && cellType != 0 && file != 0;
        return cellType >= 0 && file >= 0 && !isProse;
    }

    private static bool SaysSimulated(TextRow row) =>
        $"{row[0]} {row[1]}".StartsWith("# simulated", StringComparison.OrdinalIgnoreCase);

    private static int OnlyColumn(string path, TextRow header, params string[] names)
    {
        var column = header.Find(names);
        if (column >= 0 && header.Names.Count(name => name == header.Names[column]) > 1)
        {
            var name = Wording.Quote(header.Names[column]);
            throw InputException.At(path, header.Line, $"two columns are named {name}. Keep one.");
        }

        return column;
    }

    private static string? ProblemOf(SheetRow sample, TextRow row, TextRow header) => sample switch
    {
        _ when row.Cells[^1].StartsWith('"') => "a quoted cell is never closed.",
        { File.Length: > LongestPath } => $"the path is longer than the limit of {LongestPath:N0} characters.",
        { CellType: "" } => $"the row {row} has no cell type.",
        { File: "" } =>
            $"the row {row} has no file. Leave a cell type without data out of the sheet; the tree still has it.",
        _ when row.Cells.Length > header.Cells.Length =>
            $"the row {row} has more cells than the header. Name every column.",
        _ => InputFile.EncodingProblem($"{sample.CellType} {sample.File} {sample.Format} {sample.Column}"),
    };
}
