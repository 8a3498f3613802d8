using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Formats.Sheets;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Ingest;

/// <summary>Turns a sample sheet's rows into files that exist and can be read, for cell types that the tree has.</summary>
/// <param name="tree">Null if it could not be read; so is the genome. The checks that need them are then skipped.</param>
internal sealed class SheetResolver(string sheetPath, LineageTree? tree, Genome? genome, Problems problems)
{
    private readonly string folder = Path.GetDirectoryName(sheetPath) ?? "";

    public StudyFile[] Resolve(SampleSheet sheet)
    {
        var strangers = sheet.Rows.Where(row => tree is not null && tree.Find(row.CellType) is null);
        foreach (var row in strangers.DistinctBy(row => row.CellType))
        {
            problems.Messages.Add(Error(row, $"the cell type {Wording.Quote(row.CellType)} is not in the tree. "
                + Wording.Nearest(row.CellType, tree!.Names)).Message);
        }

        var files = sheet.Rows.Select(row => (Row: row, Path: problems.Try(() => Locate(row))))
            .Where(entry => entry.Path is not null)
            .GroupBy(entry => Path.GetFullPath(entry.Path!))
            .Select(entries => problems.Try(() => Open(entries.First().Path!, [.. entries.Select(entry => entry.Row)])));
        return [.. files.OfType<StudyFile>()];
    }

    private string Locate(SheetRow row)
    {
        // In a linked folder, .. is first what other programs take it for: the parent of the link's target.
        var path = Path.Combine(folder, row.File);
        string[] places = row.File.Contains("..", StringComparison.Ordinal)
            ? [Path.Combine(RealPath.Of(Path.Combine(".", folder)), row.File), path]
            : [path];

        // A sheet made on Windows has backslashes.
        if (places.SelectMany(place => new[] { place, place.Replace('\\', '/') }).FirstOrDefault(Path.Exists) is { } found)
        {
            return found;
        }

        var parent = Path.GetDirectoryName(Path.Combine(".", path));
        var neighbours = Directory.Exists(parent) ? Directory.EnumerateFiles(parent, "*", new EnumerationOptions()).Take(10_000) : [];
        throw Error(row, $"there is no file {Wording.Quote(row.File)}; paths start from the sheet's folder. "
            + Wording.Nearest(Path.GetFileName(path), neighbours.Select(Path.GetFileName).Order()!));
    }

    private StudyFile Open(string path, SheetRow[] rows)
    {
        var first = rows.FirstOrDefault(row => row.Format != "", rows[0]);
        if (rows.FirstOrDefault(row => row.Format != "" && row.Format != first.Format) is { } other)
        {
            throw Error(other, $"{Wording.Quote(other.File)} has another format on line {first.Line}.");
        }

        var layout =
            CallFile.Detect(path, first.Format, [.. rows.Select(row => new SampleRequest(row.CellType, row.Column) { Origin = row.Origin })], genome);
        var uses = layout.Samples.CountBy(sample => sample.Label, StringComparer.OrdinalIgnoreCase);
        if (uses.FirstOrDefault(label => label.Value > 1).Key is { } twice)
        {
            var sample = twice == "" ? "" : $"the sample {Wording.Quote(twice)} of ";
            throw Error(rows[^1], $"{sample}{Wording.Quote(first.File)} is listed "
                + $"more than once (first on line {rows[0].Line}), so its reads would count twice.");
        }

        return new StudyFile(path, Path.IsPathRooted(first.File) ? Path.GetFileName(first.File) : first.File, first.Format, layout);
    }

    private InputException Error(SheetRow row, string problem) => InputException.At(sheetPath, row.Line, problem.TrimEnd());
}
