using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Arrays;
using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Formats.Sheets;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Ingest;

/// <summary>Turns a sheet's rows into files that exist and can be read, for cell types that the tree has.</summary>
/// <param name="tree">Null if it could not be read; so is the genome. The checks that need them are skipped.</param>
internal sealed class SheetResolver(
    string sheetPath, LineageTree? tree, Genome? genome, ProbeManifest? manifest, Problems problems)
{
    private const int MostNeighboursCompared = 10_000;

    private readonly string folder = Path.GetDirectoryName(sheetPath) ?? "";

    public StudyFile[] Resolve(SampleSheet sheet)
    {
        var strangers = sheet.Rows.Where(row => tree is not null && tree.Find(row.CellType) is null);
        foreach (var row in UntilFull(strangers.DistinctBy(row => row.CellType)))
        {
            var hint = Wording.Nearest(row.CellType, tree!.Names);
            var problem = $"the cell type {Wording.Quote(row.CellType)} is not in the tree. {hint}";
            problems.Messages.Add(Error(row, problem).Message);
        }

        var located = new List<(string Path, SheetRow Row)>();
        foreach (var rows in UntilFull(sheet.Rows.GroupBy(row => row.File)))
        {
            if (problems.Try(() => Locate(rows.First())) is { } path)
            {
                located.AddRange(rows.Select(row => (path, row)));
            }
        }

        var files = new List<StudyFile>();
        var byFile = located.OrderBy(entry => entry.Row.Line).GroupBy(entry => Path.GetFullPath(entry.Path));
        foreach (var entries in UntilFull(byFile))
        {
            SheetRow[] rows = [.. entries.Select(entry => entry.Row)];
            problems.Check(() => files.Add(Open(entries.First().Path, rows)));
        }

        if (files.Find(file => file.Layout.Rows == SiteUnit.Region) is { } ofRegions
            && files.Find(file => file.Layout.Rows != SiteUnit.Region) is { } ofCpgs)
        {
            problems.Messages.Add($"The rows of {ofRegions.Name} are regions, but those of {ofCpgs.Name} are single "
                + "CpGs, and the two cannot be compared. Sum or average the CpGs over the same regions first, as "
                + "bedtools map does.");
        }

        return [.. files];
    }

    private IEnumerable<T> UntilFull<T>(IEnumerable<T> items) => items.TakeWhile(_ => !problems.IsFull);

    private string Locate(SheetRow row)
    {
        // In a linked folder, .. is first what other programs take it for: the parent of the link's target.
        var path = Path.Combine(folder, row.File);
        string[] places = row.File.Contains("..", StringComparison.Ordinal)
            ? [Path.Combine(RealPath.Of(Path.Combine(".", folder)), row.File), path]
            : [path];

        // A sheet made on Windows has backslashes.
        var spellings = places.SelectMany(place => new[] { place, place.Replace('\\', '/') });
        return spellings.FirstOrDefault(Path.Exists) ?? throw NoSuchFile(row, path);
    }

    private InputException NoSuchFile(SheetRow row, string path)
    {
        var parent = Path.GetDirectoryName(Path.Combine(".", path));
        var neighbours =
            Directory.Exists(parent) ? Directory.EnumerateFiles(parent, "*", new EnumerationOptions()) : [];
        var names = neighbours.Take(MostNeighboursCompared).Select(file => Path.GetFileName(file)).Order();
        return Error(row, $"there is no file {Wording.Quote(row.File)}; paths start from the sheet's folder. "
            + Wording.Nearest(Path.GetFileName(path), names));
    }

    private StudyFile Open(string path, SheetRow[] rows)
    {
        var choices = Array.ConvertAll(rows, row => FormatChoice.Parse(row.Format, path));
        var (choice, format) = CommonFormat(rows, choices);
        SampleRequest[] samples = [.. rows.Zip(choices, (row, own) =>
            new SampleRequest(row.CellType, row.Column) { Origin = row.Origin, IsInverted = own.IsInverted })];
        RefuseRepeats(rows, rows.Select(row => (row.Column, row.Column == "" ? row.CellType : "")));

        var request = new CallRequest(path, choice, samples, tree?.Names ?? []) { Manifest = manifest };
        var layout = CallFile.Detect(request, genome);
        RefuseRepeats(rows, layout.Samples.Select(sample => (sample.Label, "")));
        var name = Path.IsPathRooted(rows[0].File) ? Path.GetFileName(rows[0].File) : rows[0].File;
        return new StudyFile(path, name, format, layout);
    }

    /// <summary>Any of a file's rows may give its format. Only inverted is said of each sample.</summary>
    private (FormatChoice Choice, string Text) CommonFormat(SheetRow[] rows, FormatChoice[] choices)
    {
        var stated = rows.Zip(choices, (row, choice) => (Row: row, Choice: choice with { IsInverted = false }))
            .Where(entry => entry.Choice != FormatChoice.None)
            .DistinctBy(entry => entry.Choice);
        return stated.ToArray() switch
        {
            [] => (FormatChoice.None, ""),
            [var only] => (only.Choice, only.Row.Format),
            [var first, var second, ..] => throw Error(
                second.Row, $"{Wording.Quote(second.Row.File)} has another format on line {first.Row.Line}."),
        };
    }

    /// <param name="samples">Each one's label in the file, or its cell type while the label is not known.</param>
    private void RefuseRepeats(SheetRow[] rows, IEnumerable<(string Label, string CellType)> samples)
    {
        var seen = new HashSet<(string, string)>();
        foreach (var (label, cellType) in samples)
        {
            if (!seen.Add((label.ToUpperInvariant(), cellType)))
            {
                var sample = label == "" ? "" : $"the sample {Wording.Quote(label)} of ";
                throw Error(rows[^1], $"{sample}{Wording.Quote(rows[0].File)} is listed more than once (first on line "
                    + $"{rows[0].Line}), so its reads would count twice.");
            }
        }
    }

    private InputException Error(SheetRow row, string problem) =>
        InputException.At(sheetPath, row.Line, problem.TrimEnd());
}
