using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Calls.Detection;

/// <summary>Arithmetic that holds between a format's columns.</summary>
/// <param name="Failure">What to say of a row where it does not.</param>
/// <param name="Holds">Is given a row as a function from a column's number, counted from 1, to its value.</param>
internal sealed record Identity(string Failure, Func<Func<int, double>, bool> Holds);

/// <summary>One layout of a call format. Several may share a name.</summary>
/// <param name="Name">What the sample sheet's format column calls it.</param>
/// <param name="Columns">
/// A word of <see cref="Words"/> for each column. A closing "..." allows more columns, and "again" more samples.
/// </param>
/// <param name="FirstBase">The number of a chromosome's first base; null if the format leaves it open.</param>
/// <param name="Widths">The allowed values of end minus start. A row of width 2 is a whole CpG.</param>
internal sealed record CallFormat(string Name, string Columns, int? FirstBase, params int[] Widths)
{
    private const string MoreColumns = "...";
    private const string MoreSamples = "again";

    private static readonly Dictionary<string, Role> Words = new()
    {
        ["_"] = Role.Any,
        ["#"] = Role.Number,
        ["word"] = Role.Word,
        ["chrom"] = Role.Chrom,
        ["start"] = Role.Start,
        ["end"] = Role.End,
        ["strand"] = Role.Strand,
        ["context"] = Role.Context,
        ["modification"] = Role.Modification,
        ["name"] = Role.Name,
        ["haplotype"] = Role.Haplotype,
        ["genotype"] = Role.Genotype,
        ["M"] = Role.Methylated,
        ["U"] = Role.Unmethylated,
        ["N"] = Role.Total,
        ["M/N"] = Role.Ratio,
        ["percent"] = Role.Percent,
        ["fraction"] = Role.Fraction,
        ["level"] = Role.Level,
        ["other"] = Role.OtherModified,
        ["effective"] = Role.EffectiveTotal,
        ["called"] = Role.CalledShare,
        ["mismatched"] = Role.Mismatched,
        ["uncalled"] = Role.Uncalled,
        ["group"] = Role.GroupSize,
        ["sequence"] = Role.GroupSequence,
    };

    public Role[] Roles { get; } =
        [.. Columns.Split(' ').Where(word => word is not (MoreColumns or MoreSamples)).Select(word => Words[word])];

    /// <summary>A pattern that a header must match; its names are in lower case, and joined by spaces.</summary>
    public string Header { get; init; } = "";

    public bool NeedsHeader { get; init; }

    /// <summary>
    /// A pattern that must be found in the file's name, the lines above its rows, or its first row. A format with a
    /// mark goes before those without.
    /// </summary>
    public string Mark { get; init; } = "";

    /// <summary>Beyond those that hold in every format, between a level and its counts.</summary>
    public Identity? Identity { get; init; }

    /// <summary>Whether each row holds both strands, at the C, whatever its width.</summary>
    public bool IsMerged { get; init; }

    /// <summary>Whether its rows may be wider than a CpG, and are then regions.</summary>
    public bool AllowsRegions { get; init; }

    /// <summary>Whether <see cref="FirstBase"/> is only the usual choice.</summary>
    public bool BaseVaries { get; init; }

    public string BaseReason { get => BaseVaries ? $"as is usual for {Name}" : field; init; } = $"as {Name} is";

    /// <summary>Whether it is so little more than numbers that a table with any columns could fit it.</summary>
    public bool IsPlain => Header == "" && !Roles.Any(role => role is Role.Strand or Role.Context or Role.Haplotype);

    private int FirstSampleColumn => Array.FindIndex(Roles, role => role.IsOfSample());

    private int ColumnsPerSample => Roles.Length - FirstSampleColumn;

    /// <summary>The layout of a file whose columns the sheet names. Further ones are skipped.</summary>
    public static CallFormat Described(string columns) => new(
        KnownFormats.Described,
        columns.EndsWith(MoreSamples, StringComparison.Ordinal) ? columns : $"{columns} {MoreColumns}",
        FirstBase: null,
        Widths: [0, 1, 2])
    {
        AllowsRegions = true,
    };

    /// <summary>The word for a column as the sheet names it; null if the name is not known.</summary>
    public static string? SheetWordFor(string name)
    {
        var role = ColumnNames.RoleOf(name);
        return name.ToLowerInvariant() switch
        {
            "_" or "-" or "." or "skip" => "_",
            "m/n" => "M/N",
            MoreSamples => MoreSamples,
            _ => role == Role.Any ? null : WordFor(role),
        };
    }

    public static string WordFor(Role role) => Words.First(word => word.Value == role).Key;

    /// <summary>Why no file can be read with these columns; null if one can.</summary>
    public string? Fault()
    {
        var repeated = Roles.Where(role => role != Role.Any)
            .CountBy(role => role).FirstOrDefault(role => role.Value > 1);
        var hasPartner = Roles.Contains(Role.Unmethylated) || Roles.Contains(Role.Total);
        var levels = Roles.Count(role => role.IsLevel() || role == Role.Ratio);
        return Roles switch
        {
            _ when repeated.Value > 1 => $"{WordFor(repeated.Key)} is there twice. Write _ for a column to skip.",
            _ when !Roles.Contains(Role.Start) => "there is no start or pos.",
            _ when Roles.Contains(Role.Methylated) && !hasPartner => "M needs U or N beside it.",
            _ when Roles.Contains(Role.Methylated) => null,
            _ when levels != 1 => "a sample needs M with U or N, or one of M/N, percent, fraction and level.",
            _ when Roles.Contains(Role.Unmethylated) => "U needs M beside it.",
            _ when Roles.Contains(Role.Level) && hasPartner => "beside N, a level must be percent or fraction.",
            _ => null,
        };
    }

    /// <summary>
    /// How many samples the file holds if it is in this layout; 0 if its columns are too few or many.
    /// </summary>
    public int SampleCount(TextHead head)
    {
        var spare = head.ColumnCount - head.FirstColumn - Roles.Length;
        return Columns.Split(' ')[^1] switch
        {
            _ when spare < 0 => 0,
            MoreSamples => spare % ColumnsPerSample == 0 ? 1 + (spare / ColumnsPerSample) : 0,
            MoreColumns => 1,
            _ => spare == 0 ? 1 : 0,
        };
    }

    /// <summary>A sample's columns in the file.</summary>
    /// <param name="number">Counted from 1.</param>
    public SampleColumns Sample(TextHead head, SampleRequest request, int number)
    {
        var offset = head.FirstColumn + ((number - 1) * ColumnsPerSample);
        int Column(Predicate<Role> isIt) => Array.Exists(Roles, isIt) ? offset + Array.FindIndex(Roles, isIt) : -1;

        // A tool's total may count other reads too, so the unmethylated ones are preferred.
        var unmethylated = Column(role => role == Role.Unmethylated);
        return new SampleColumns(request, SampleCount(head) == 1 ? "" : $"{number}")
        {
            Level = Column(role => role.IsLevel()),
            Methylated = Column(role => role == Role.Methylated),
            Unmethylated = unmethylated,
            Total = unmethylated < 0 ? Column(role => role == Role.Total) : -1,
            Ratio = Column(role => role == Role.Ratio),
        };
    }

    /// <summary>The layout of a file that has this one's shape, with every sample in it.</summary>
    public CallLayout LayoutOf(TextHead head, FormatChoice choice)
    {
        var roles = new Role[head.ColumnCount];
        Roles.CopyTo(roles, head.FirstColumn);
        var anyone = new SampleRequest("", "");
        SampleColumns[] samples =
            [.. Enumerable.Range(1, SampleCount(head)).Select(number => Sample(head, anyone, number))];
        var layout = new CallLayout(Name, samples, FirstBase, BaseReason)
        {
            IsBaseStated = choice.Name is not null && !BaseVaries && FirstBase is not null,
            Unit = Roles.FirstOrDefault(role => role.IsLevel()).Unit(),
            LevelsAreOfReads = choice.Columns is null,
        };
        layout = layout.WithColumns(head, roles, IsMerged, AllowsRegions);
        return choice.ApplyTo(FirstBase is null ? Numbering.Of(layout) : layout);
    }
}
