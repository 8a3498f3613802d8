using System.Text.RegularExpressions;
using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Calls;

/// <summary>
/// A table whose header names its columns: for each sample a level, an M/N, or two columns such as HSC.M and HSC.N.
/// </summary>
internal static partial class WideTable
{
    private static readonly (string Role, string[] Words)[] Roles =
    [
        ("M", ["m", "x", "meth", "methylated", "numcs", "mc"]),
        ("U", ["u", "unmeth", "unmethylated", "numts"]),
        ("N", ["n", "cov", "coverage", "total", "depth"]),
        ("percent", ["percent", "pct", "freqc"]),
        ("fraction", ["fraction", "beta"]),
        ("level", ["level"]),
    ];

    /// <summary>Null unless the header has a position and every sample that is asked for.</summary>
    public static CallLayout? Detect(string path, TextHead head, IReadOnlyList<SampleRequest> requests)
    {
        if (head.Header is not { } header || StartColumn(header) < 0 || TextHead.ChromosomeColumn(header) < 0)
        {
            return null;
        }

        var columns = SampleColumnsOf(header);
        var labels = requests.Select(request => Labels(request, columns, requests)).ToArray();
        if (labels.Any(found => found.Length == 0))
        {
            return null;
        }

        var (start, end) = (StartColumn(header), EndColumn(header));
        int? width = end < 0 ? null : FormatDetector.UsualWidth(head, start, end);
        var isGRanges = header.Find("seqnames") >= 0;
        (int? FirstBase, string Reason) numbering = width switch
        {
            < 0 or > 2 =>
                throw InputException.At(path, head.Rows[0].Line, $"the rows span {width} bases. Calls for single CpGs are needed."),
            0 => (1, "since start equals end"),
            1 when isGRanges => (1, "as tables from Bioconductor are"),
            2 => (0, "since each row spans two bases"),
            null when header.Find("pos", "position", "base") == start => (1, "as is usual for a column of positions"),
            _ => (null, ""),
        };
        var levelRoles = labels.SelectMany(found => found).SelectMany(label => columns[label]).Select(column => column.Role)
            .Where(IsLevel);
        var unit = levelRoles.Distinct().ToArray() is [var role] ? FormatDetector.UnitOf(role) : LevelUnit.Unknown;
        var samples = requests.SelectMany((request, index) =>
            labels[index].Select(label => Describe(new SampleColumns(request, label), path, head, columns[label], unit)));
        var layout = new CallLayout(CallFormat.Table, [.. samples], numbering.FirstBase, numbering.Reason)
        {
            Head = head,
            Unit = unit,
            ColumnCount = header.Cells.Length,
            Chromosome = TextHead.ChromosomeColumn(header),
            Start = start,
            End = end,
            Width = width,
            Strand = header.Find("strand"),
            Context = header.Find("context"),
        };
        return FormatDetector.Placed(layout, isMerged: false);
    }

    /// <summary>Names the sample that a table lacks; null if the file is no table.</summary>
    public static InputException? Explain(string path, TextHead head, IReadOnlyList<SampleRequest> requests)
    {
        if (head.Header is not { } header || StartColumn(header) < 0 || TextHead.ChromosomeColumn(header) < 0)
        {
            return null;
        }

        var columns = SampleColumnsOf(header);
        var absent = requests.First(request => Labels(request, columns, requests).Length == 0);
        var name = absent.Column == "" ? absent.CellType : absent.Column;
        return InputException.At(path, header.Line, $"the table has no column for {Wording.Quote(name)}. "
            + $"{Wording.Nearest(name, columns.Select(sample => sample.Key))} In the sheet, a column named column gives "
            + "each sample's name here.");
    }

    private static bool IsLevel(string role) => role is "level" or "percent" or "fraction";

    private static int StartColumn(TextRow header) => header.Find("start", "chromstart", "begin", "pos", "position", "base");

    private static int EndColumn(TextRow header) => header.Find("end", "chromend", "stop");

    private static ILookup<string, (string Role, int Column)> SampleColumnsOf(TextRow header)
    {
        int[] coordinates =
        [
            TextHead.ChromosomeColumn(header), StartColumn(header), EndColumn(header), header.Find("strand"), header.Find("context"),
        ];
        var columns = header.Cells.Index().Where(cell => cell.Item != "" && !coordinates.Contains(cell.Index))
            .Select(cell => (cell.Index, Whole: cell.Item, Parts: Split(cell.Item))).ToArray();

        // A count stands only beside its partner, so that samples named "Tumour" and "Tumour_N" stay two levels.
        var roles = columns.ToLookup(column => column.Parts.Label, column => column.Parts.Role, StringComparer.OrdinalIgnoreCase);
        bool HasCounts(string label) => roles[label].Contains("M")
            ? roles[label].Any(role => role is "U" or "N")
            : roles[label].Contains("N") && roles[label].Any(role => role is "percent" or "fraction");
        return columns
            .Select(column => IsLevel(column.Parts.Role) || HasCounts(column.Parts.Label)
                ? (column.Parts.Label, column.Parts.Role, column.Index)
                : (Label: column.Whole, Role: "level", column.Index))
            .ToLookup(column => column.Label, column => (column.Role, column.Index), StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>Splits HSC.M, M_HSC or methylKit's numCs1 into a sample and a role.</summary>
    private static (string Label, string Role) Split(string name)
    {
        foreach (var match in new[] { Suffixed().Match(name), Prefixed().Match(name) })
        {
            var word = match.Groups["word"].Value.ToLowerInvariant();
            if (Roles.FirstOrDefault(role => role.Words.Contains(word)).Role is { } role)
            {
                return (match.Groups["label"].Value, role);
            }
        }

        return (name, "level");
    }

    /// <summary>The named column; else the cell type's own, its numbered replicates, or a table's only sample.</summary>
    private static string[] Labels(
        SampleRequest request, ILookup<string, (string, int)> columns, IReadOnlyList<SampleRequest> requests)
    {
        var name = request.Column == "" ? request.CellType : request.Column;
        string[] labels = [.. columns.Select(sample => sample.Key)];
        bool IsReplicate(string label) => request.Column == "" && label.StartsWith(name, StringComparison.OrdinalIgnoreCase)
            && ReplicateNumber().IsMatch(label.AsSpan(name.Length))
            && !requests.Any(other => label.Equals(other.CellType, StringComparison.OrdinalIgnoreCase));
        string[] found = [.. labels.Where(label => label.Equals(name, StringComparison.OrdinalIgnoreCase) || IsReplicate(label))];
        return found is [] && request.Column == "" && columns.Contains("") ? [""] : found;
    }

    private static SampleColumns Describe(
        SampleColumns sample, string path, TextHead head, IEnumerable<(string Role, int Column)> columns, LevelUnit unit)
    {
        int Column(params string[] roles) => columns.Where(column => roles.Contains(column.Role)).ToArray() switch
        {
            [] => -1,
            [var only] => only.Column,
            [var first, var second, ..] => throw InputException.At(path, head.Header!.Line,
                $"columns {first.Column + 1} and {second.Column + 1} are both for {Wording.Quote(sample.Label)}. Rename one."),
        };

        if (Column("M") >= 0)
        {
            return sample with { Methylated = Column("M"), Unmethylated = Column("U"), Total = Column("U") < 0 ? Column("N") : -1 };
        }

        var level = Column("level", "percent", "fraction");
        return head.Rows.Any(row => row[level] is [not ('#' or 'n' or 'N'), ..] && row[level].Contains('/'))
            ? sample with { Ratio = level }
            : sample with { Level = level, Total = unit == LevelUnit.Unknown ? -1 : Column("N") };
    }

    [GeneratedRegex(@"^(?:(?<label>.+)[._ :-])?(?<word>[A-Za-z]+)$")]
    private static partial Regex Suffixed();

    [GeneratedRegex(@"^(?<word>[A-Za-z]+)(?:[._ :-](?<label>.+)|(?<label>\d+))$")]
    private static partial Regex Prefixed();

    [GeneratedRegex(@"^[._ -](rep|r)?[._ ]?\d+$", RegexOptions.IgnoreCase)]
    private static partial Regex ReplicateNumber();
}
