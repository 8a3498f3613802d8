using System.Text;
using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Calls;

/// <summary>Tells a text file's format from its first rows.</summary>
internal sealed class FormatDetector(string path, FormatChoice choice, IReadOnlyList<SampleRequest> requests)
{
    public CallLayout Detect()
    {
        var head = TextHead.Read(path);
        if (head.Rows.Count == 0)
        {
            throw InputException.In(path, "there are no rows of methylation calls in this file.");
        }

        if (CallFormat.Matches(head.Preamble, "^\"?track.*(methylation counts|logit| CH[GH] methylation)"))
        {
            throw InputException.In(path, "its track line says that it does not hold CpG methylation levels. Use "
                + "MethylDackel's default output.");
        }

        // Old modkit, and files edited by hand, mix tabs with spaces.
        var layout = Detect(head) ?? (head.Separator == '\t' ? Detect(TextHead.Read(path, RowReader.Whitespace)) : null);
        return layout ?? throw Unrecognised(head);
    }

    /// <summary>Adds what the rows' width and strands say about where a call lies.</summary>
    internal static CallLayout Placed(CallLayout layout, bool isMerged)
    {
        var hasStrands = layout.HasStrand && layout.Head!.Rows.Any(row => row[layout.Strand] is not ("." or "*"));
        return layout with { IsOnC = isMerged || hasStrands || layout.Width == 2, MinusIsOnG = layout.Width != 2 };
    }

    internal static int UsualWidth(TextHead head, int start, int end) =>
        Commonest(head.Rows.Select(row => Numbers.Integer(row[end]) - Numbers.Integer(row[start])));

    internal static LevelUnit UnitOf(string role) =>
        role switch { "percent" => LevelUnit.Percent, "fraction" => LevelUnit.Fraction, _ => LevelUnit.Unknown };

    private static int Commonest(IEnumerable<int> values) => values.CountBy(value => value).MaxBy(tally => tally.Value).Key;

    private CallLayout? Detect(TextHead head)
    {
        if (head.Rows.Count == 0)
        {
            return null;
        }

        var header = head.Header is null
            ? null
            : string.Join(' ', head.Header.Cells.Select(cell => Wording.Folded(cell.Replace("%", "pct"))));
        var columnCount = Commonest(head.Rows.Select(row => row.Cells.Length));
        var fitting = CallFormat.All.Where(format => (choice.Name ?? format.Name) == format.Name && Fits(format, head, columnCount));
        var format = fitting.FirstOrDefault(format => format.Suits(Path.GetFileName(path), head.Preamble, header))
            ?? (choice.Name is null ? null : fitting.LastOrDefault());
        var table = choice.Name is null or CallFormat.Table && format?.IsPlain != false
            ? WideTable.Detect(path, head, requests)
            : null;

        // A header whose counts are not understood must not leave only the level to be read.
        var prefersFormat = table is null or { Samples: [{ Label: "", HasCounts: false }] };
        return format is not null && prefersFormat ? Describe(format, head, columnCount) : table;
    }

    private static bool Fits(CallFormat format, TextHead head, int columnCount)
    {
        var fixedCount = format.Roles.Length - (format.Roles[^1] is "..." or "again" ? 1 : 0);
        var hasRoom = format.Roles[^1] switch
        {
            "..." => columnCount >= fixedCount,
            "again" => columnCount >= fixedCount && (columnCount - fixedCount) % ColumnsPerSample(format) == 0,
            _ => columnCount == fixedCount,
        };

        // Half is enough: the parser then names the rows that are wrong.
        return hasRoom
            && 2 * head.Rows.Count(row => format.Roles.Index().All(role => Fits(role.Item, row[role.Index]))) >= head.Rows.Count
            && (format.Widths is [] || format.Widths.Contains(UsualWidth(head, format.Column("start"), format.Column("end"))));
    }

    private static bool Fits(string role, string cell)
    {
        var text = Encoding.UTF8.GetBytes(cell);
        return role switch
        {
            "start" or "end" => Numbers.Integer(text) >= 0,
            "M" or "U" or "N" or "other" => Numbers.Integer(text) >= 0 || Numbers.IsMissing(text),
            "percent" or "fraction" or "level" or "#" => !double.IsNaN(Numbers.Real(text)) || Numbers.IsMissing(text),
            "strand" => GenomicFields.ParseStrand(text) is not null,
            "context" => cell is ['C' or 'c', _, ..] && cell.All(char.IsAsciiLetter),
            "M/N" => cell.Contains('/'),
            "type" => cell.ToLowerInvariant() is "total" or "hap1" or "hap2",
            "word" => cell.Any(char.IsAsciiLetter),
            _ => true,
        };
    }

    private static int ColumnsPerSample(CallFormat format) => format.Roles.Length - 1 - format.Column("fraction");

    private CallLayout Describe(CallFormat format, TextHead head, int columnCount)
    {
        var stride = format.Roles[^1] == "again" ? ColumnsPerSample(format) : 0;
        var sampleCount = stride == 0 ? 1 : (columnCount - format.Column("fraction")) / stride;
        var level = format.Column("percent", "fraction", "level");
        var reason = format switch
        {
            { BaseVaries: true } => $"as is usual for {format.Name}",
            { Name: CallFormat.Coverage, Mark: "" } => "since each row spans two bases",
            { Name: CallFormat.Coverage } => "since the track line says bedGraph",
            { Name: "bismark-zero" or "bismark-merged" } when choice.Name is null => "going by the file's name",
            _ => $"as {format.Name} is",
        };
        SampleColumns[] samples = [.. requests.Select(request => Sample(request, format, sampleCount, stride))];
        var layout = new CallLayout(format.Name, samples, format.FirstBase, reason)
        {
            Head = head,
            IsBaseStated = choice.Name is not null && !format.BaseVaries && format.FirstBase is not null,
            Unit = level < 0 ? LevelUnit.Unknown : UnitOf(format.Roles[level]),
            ColumnCount = columnCount,
            Chromosome = format.Column("chrom"),
            Start = format.Column("start"),
            End = format.Column("end"),
            Width = format.Widths is [] ? null : UsualWidth(head, format.Column("start"), format.Column("end")),
            Strand = format.Column("strand"),
            Context = format.Column("context"),
            Modification = format.Column("code"),
            OtherModified = format.Column("other"),
            Haplotype = format.Column("type"),

            // The 0-based tools that write these six columns give whole percentages; Bismark does not round.
            MayBeBismarkMerged = format.FirstBase is null && head.Rows.Any(row => Numbers.Real(row[level]) % 1 > 0),
        };
        return Placed(layout, format.IsMerged);
    }

    private SampleColumns Sample(SampleRequest request, CallFormat format, int sampleCount, int stride)
    {
        var number = request.Column == "" && sampleCount == 1 ? 1 : Numbers.Integer(request.Column);
        if (number < 1 || number > sampleCount)
        {
            throw InputException.In(path, sampleCount == 1
                ? $"the sheet asks for the column {Wording.Quote(request.Column)}, but this is a {format.Name} file of one sample."
                : $"this looks like a {format.Name} file of {sampleCount} samples. In the sheet, add a column named column, with "
                    + "each sample's number.");
        }

        int Column(params string[] roles) => format.Column(roles) is >= 0 and var first ? first + ((number - 1) * stride) : -1;
        return new SampleColumns(request, sampleCount == 1 ? "" : $"{number}")
        {
            Level = Column("percent", "fraction", "level"),
            Methylated = Column("M"),
            Unmethylated = Column("U"),
            Total = Column("N"),
            Ratio = Column("M/N"),
        };
    }

    private InputException Unrecognised(TextHead head)
    {
        var row = head.Rows[0];
        var layouts = CallFormat.All.Where(format => format.Name == choice.Name).Select(format =>
            format.Columns + (format.Widths is [] ? "" : $", with end - start = {string.Join(" or ", format.Widths)}"));
        return choice.Name is null or CallFormat.Table && WideTable.Explain(path, head, requests) is { } explanation ? explanation
            : InputException.At(path, row.Line, choice.Name switch
            {
                null => $"the rows, starting with {row}, fit no known format of methylation calls. A header that names the columns "
                    + "(such as chrom, pos, M, N) makes any table readable.",
                CallFormat.Table => "a table needs a header with the columns chrom, and pos or start.",
                CallFormat.BigWig => "the sheet says bigwig, but this is text.",
                _ => $"the sheet says {choice.Name} ({layouts.First()}), but the rows are like {row}. Correct the "
                    + "format, or leave it empty.",
            });
    }
}
