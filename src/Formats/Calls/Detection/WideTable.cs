using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Calls.Detection;

/// <summary>
/// A table of CpGs or regions whose header names its columns. Each sample has a level, an M/N, or columns such as HSC.M
/// and HSC.N.
/// </summary>
internal sealed class WideTable
{
    private readonly CallRequest request;
    private readonly TextHead head;
    private readonly TextRow header;
    private readonly Role[] roles;
    private readonly TableSamples samples;

    private WideTable(CallRequest request, TextHead head, TextRow header)
    {
        this.request = request;
        this.head = head;
        this.header = header;
        roles = PlaceColumns(header);
        var others = Enumerable.Range(0, roles.Length).Where(column => roles[column] is Role.Any or Role.Name);
        var end = Array.IndexOf(roles, Role.End);
        var areSummed = end >= 0 && head.HasRegions(Array.IndexOf(roles, Role.Start), end);
        samples = new TableSamples(request, head, others, areSummed);
    }

    /// <summary>Null unless the header has a position and every sample that is asked for.</summary>
    public static CallLayout? Detect(CallRequest request, TextHead head) =>
        Open(request, head) is { } table && table.Missing() is null ? table.Layout() : null;

    /// <summary>A message that names the sample which the table lacks; null if the file is no table.</summary>
    public static string? MissingSample(CallRequest request, TextHead head)
    {
        if (Open(request, head) is not { } table || table.Missing() is not { } missing)
        {
            return null;
        }

        // Only a name that is spelt much alike is offered, or the user would be led to another sample's column.
        var name = TableSamples.NameOf(missing);
        var hint = Wording.Nearest(name, table.samples.Unclaimed.Where(label => Wording.AreAlike(name, label)));
        var problem = $"the table has no column for {Wording.Quote(name)}. {hint}".TrimEnd();
        return table.Error($"{problem} If it has the sample under another name, give that in a column of the sheet "
            + "named column.").Message;
    }

    private static WideTable? Open(CallRequest request, TextHead head) =>
        head.Header is { } header && TextHead.ChromosomeColumn(header) >= 0 && header.Find(ColumnNames.Starts) >= 0
            ? new WideTable(request, head, header)
            : null;

    private static Role[] PlaceColumns(TextRow header)
    {
        (Role Role, int Column)[] places =
        [
            (Role.Chrom, TextHead.ChromosomeColumn(header)),
            (Role.Start, header.Find(ColumnNames.Starts)),
            (Role.End, header.Find(ColumnNames.Ends)),
            (Role.Strand, header.Find("strand")),
            (Role.Context, header.Find("context", "ctx")),
            (Role.Name, header.Find("modification", "modcode", "modtype", "modbase", "code", "name")),
        ];
        var roles = new Role[header.Cells.Length];
        foreach (var (role, column) in places.Where(place => place.Column >= 0))
        {
            roles[column] = role;
        }

        return roles;
    }

    private static bool HasMethylated(TableColumn[] sample) => sample.Any(column => column.Role == Role.Methylated);

    private SampleRequest? Missing() => request.Samples.FirstOrDefault(sample => samples.For(sample) is []);

    private CallLayout Layout()
    {
        var unit = UnitOfLevels();
        var described = request.Samples.SelectMany(samples.For, (sample, columns) => Describe(sample, columns, unit));
        var layout = new CallLayout(KnownFormats.Table, [.. described], null, "") { Unit = unit }
            .WithColumns(head, roles, isMerged: false, allowsRegions: true);
        if (layout.Width is < 0 or > Interval.SiteLength)
        {
            var problem = $"end - start is often {layout.Width}, so the rows are neither all CpGs nor regions.";
            throw InputException.At(request.Path, head.Rows[0].Line, problem);
        }

        return Numbering.Of(layout);
    }

    private LevelUnit UnitOfLevels()
    {
        Role[] levelRoles = [.. request.Samples.SelectMany(samples.For)
            .Where(sample => !HasMethylated(sample))
            .SelectMany(sample => sample.Select(column => column.Role))
            .Where(Roles.IsLevel)
            .Distinct()];
        return levelRoles is [var only] ? only.Unit() : LevelUnit.Unknown;
    }

    private SampleColumns Describe(SampleRequest owner, TableColumn[] columns, LevelUnit unit)
    {
        int Column(Role role) => Only(columns.Where(column => column.Role == role));
        TableColumn[] levels = [.. columns.Where(column => column.Role.IsLevel())];
        var sample = new SampleColumns(owner, columns[0].Label);
        if (HasMethylated(columns))
        {
            return sample with
            {
                Methylated = Column(Role.Methylated),
                Unmethylated = Column(Role.Unmethylated),
                Total = Column(Role.Unmethylated) < 0 ? Column(Role.Total) : -1,

                // A tool's level must agree with its counts. That of a labelled sample may have been smoothed.
                Level = sample.Label == "" && levels is [var only] ? only.Index : -1,
            };
        }

        var level = Only(levels);
        if (head.Rows.Any(row => row[level].Contains('/') && !Numbers.IsMissing(row[level])))
        {
            return sample with { Ratio = level };
        }

        RefuseReadsAsLevels(level);
        return sample with { Level = level, Total = unit == LevelUnit.Unknown ? -1 : Column(Role.Total) };
    }

    /// <summary>
    /// Of two columns for one thing, such as N and total_depth, that with a name of one word is meant.
    /// </summary>
    private int Only(IEnumerable<TableColumn> columns) => columns.ToArray() switch
    {
        [] => -1,
        [var only] => only.Index,
        var several when several.Count(HasPlainName) == 1 => several.First(HasPlainName).Index,
        [var first, var second, ..] => throw Error($"columns {first.Index + 1} and {second.Index + 1}, "
            + $"{Wording.Quote(first.Name)} and {Wording.Quote(second.Name)}, say the same of one sample. Rename one, "
            + "or name the columns in the sheet's format column."),
    };

    private static bool HasPlainName(TableColumn column) => column.Label == "" && column.Name.All(char.IsAsciiLetter);

    /// <summary>A header of two lines may have the sample's name above a column of its reads.</summary>
    private void RefuseReadsAsLevels(int column)
    {
        var unit = head.Units?[column] ?? "";
        if (ColumnNames.RoleOf(unit).IsCount() || Wording.Folded(unit) is "reads" or "count" or "counts")
        {
            throw Error($"the next line says that {Wording.Quote(header[column])} holds {Wording.Quote(unit)}, and no "
                + "level. Give the table one header, with names such as HSC.M and HSC.N.");
        }
    }

    private InputException Error(string problem) => InputException.At(request.Path, header.Line, problem);
}
