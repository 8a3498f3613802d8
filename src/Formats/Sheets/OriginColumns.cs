using System.Text.RegularExpressions;
using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Model;

namespace PhyloEpi.Tracks.Formats.Sheets;

/// <summary>
/// A sheet's optional columns donor, sex and batch. A value that cannot be used counts as unknown, and gets a note.
/// </summary>
internal sealed partial class OriginColumns(string path, TextRow header)
{
    // Of several such columns, the one whose name comes first here is used.
    private static readonly string[] DonorNames = WithIds("donor", "individual", "subject", "patient", "participant",
        "mouse", "animal");

    private static readonly string[] SexNames = ["sex", "gender", "donorsex"];
    private static readonly string[] BatchNames = WithIds("batch", "plate", "run", "sequencingrun", "flowcell");

    private static readonly string[] UnknownWords = ["", "na", "nan", "nd", "null", "none", "unknown", "notavailable"];
    private static readonly string[] FemaleWords = ["f", "female", "w", "woman", "xx"];
    private static readonly string[] MaleWords = ["m", "male", "man", "xy"];

    private readonly int donorColumn = header.Find(DonorNames);
    private readonly int sexColumn = header.Find(SexNames);
    private readonly int batchColumn = header.Find(BatchNames);
    private readonly Dictionary<string, string> firstSpellings = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<(int Column, string Value)> unusable = [];

    /// <summary>One for each column that had values which could not be used.</summary>
    public IEnumerable<string> Notes => unusable.Distinct()
        .GroupBy(cell => cell.Column, cell => Wording.Quote(cell.Value))
        .Select(values => $"{Path.GetFileName(path)}: in the column {Wording.Quote(header[values.Key])}, "
            + $"{Wording.List(values)} counted as unknown. "
            + (values.Key == sexColumn ? "Write F or M." : "Save the sheet as UTF-8."));

    public SampleOrigin Read(TextRow row)
    {
        // The archives' tables have a column Run, which names each file and not its batch.
        var batch = ArchiveRun().IsMatch(row[batchColumn]) ? null : ReadName(row, batchColumn);
        return new SampleOrigin(ReadName(row, donorColumn), ReadSex(row), batch);
    }

    /// <summary>Gives all of a donor's samples the sex that any of them has.</summary>
    public SheetRow[] WithDonorsSex(IReadOnlyList<SheetRow> rows, ICollection<string> problems)
    {
        var firstWithSex = new Dictionary<string, SheetRow>();
        foreach (var row in rows.Where(row => row.Origin is { Donor: not null, Sex: not Sex.Unknown }))
        {
            var donor = row.Origin.Donor!;
            if (!firstWithSex.TryAdd(donor, row) && firstWithSex[donor].Origin.Sex != row.Origin.Sex)
            {
                var problem = $"the donor {Wording.Quote(donor)} has another sex on line {firstWithSex[donor].Line}. "
                    + "Correct the sex, or give two individuals two names.";
                problems.Add(InputException.At(path, row.Line, problem).Message);
            }
        }

        return [.. rows.Select(row => firstWithSex.TryGetValue(row.Origin.Donor ?? "", out var first)
            ? row with { Origin = row.Origin with { Sex = first.Origin.Sex } }
            : row)];
    }

    private static string[] WithIds(params string[] names) =>
        [.. names.SelectMany(name => new[] { name, $"{name}id", $"{name}number" })];

    [GeneratedRegex(@"^[SED]RR\d{6,}")]
    private static partial Regex ArchiveRun();

    private string? ReadName(TextRow row, int column)
    {
        var name = Wording.WithoutControls(row[column]);
        if (InputFile.EncodingProblem(name) is not null)
        {
            unusable.Add((column, name));
            return null;
        }

        if (UnknownWords.Contains(Wording.Folded(name)))
        {
            return null;
        }

        // "Mouse 1" and "mouse 1" are one animal.
        var key = $"{column} {name}";
        firstSpellings.TryAdd(key, name);
        return firstSpellings[key];
    }

    private Sex ReadSex(TextRow row)
    {
        var word = Wording.Folded(row[sexColumn].Replace('♀', 'f').Replace('♂', 'm'));
        if (FemaleWords.Contains(word))
        {
            return Sex.Female;
        }

        if (MaleWords.Contains(word))
        {
            return Sex.Male;
        }

        // Numbers are not read, because 1 is male in some programs and female in others.
        if (word != "u" && !UnknownWords.Contains(word))
        {
            unusable.Add((sexColumn, row[sexColumn]));
        }

        return Sex.Unknown;
    }
}
