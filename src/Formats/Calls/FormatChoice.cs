using PhyloEpi.Tracks.Formats.Calls.Detection;

namespace PhyloEpi.Tracks.Formats.Calls;

/// <summary>
/// The sample sheet's format column. It has a format's name or the file's columns, a first base, a unit and the word
/// inverted, each optional, as in "dss 0-based" or "chrom pos _ M U 1-based".
/// </summary>
public sealed record FormatChoice
{
    public static readonly FormatChoice None = new();

    public bool IsInverted { get; init; }

    internal string? Name { get; private init; }

    /// <summary>In the words of <see cref="CallFormat.Columns"/>.</summary>
    internal string? Columns { get; private init; }

    internal int? FirstBase { get; private init; }

    internal LevelUnit? Unit { get; private init; }

    internal bool AllowsTable => Name is null or KnownFormats.Table;

    /// <param name="path">The call file, for messages.</param>
    public static FormatChoice Parse(string text, string path)
    {
        var words = text.Split([' ', ',', ':'], StringSplitOptions.RemoveEmptyEntries);
        var namesColumns = words.Any(word => ColumnNames.RoleOf(word) == Role.Chrom);
        var choice = namesColumns ? new FormatChoice { Name = KnownFormats.Described, Columns = "" } : None;
        foreach (var word in words)
        {
            choice = choice.WithOption(word)
                ?? (namesColumns ? choice.WithColumn(word) : choice.WithNameOrUnit(word))
                ?? throw Unknown(text, word, namesColumns, path);
        }

        if (choice.Columns is { } columns && CallFormat.Described(columns).Fault() is { } fault)
        {
            throw InputException.In(path, $"the sheet gives the columns {Wording.Quote(text)}, but {fault}");
        }

        return choice;
    }

    internal CallLayout ApplyTo(CallLayout detected)
    {
        var isBaseStated = FirstBase is not null || detected.IsBaseStated;
        return detected with
        {
            IsNamed = Name is not null,
            Unit = Unit ?? detected.Unit,
            IsUnitStated = Unit is not null || (Columns is not null && detected.Unit != LevelUnit.Unknown),
            FirstBase = FirstBase ?? detected.FirstBase,
            BaseReason = isBaseStated ? "as the sheet says" : detected.BaseReason,
            IsBaseStated = isBaseStated,
        };
    }

    private static InputException Unknown(string text, string word, bool namesColumns, string path) =>
        InputException.In(path, namesColumns
            ? $"the sheet names a column {Wording.Quote(word)}, which is not known. {LayoutAdvice.ColumnWords}"
            : $"the sheet gives the format {Wording.Quote(text)}, which is not known. "
                + $"{Wording.Nearest(word, KnownFormats.Names.Append("inverted"))} Leave it empty, name the file's "
                + $"columns, or give one of {string.Join(", ", KnownFormats.Names)}, with 0-based or 1-based, percent, "
                + "fraction or m-values, and inverted if needed.");

    private FormatChoice? WithOption(string word) => Wording.Folded(word) switch
    {
        "0based" when FirstBase is null => this with { FirstBase = 0 },
        "1based" when FirstBase is null => this with { FirstBase = 1 },
        "inverted" => this with { IsInverted = true },
        _ => null,
    };

    private FormatChoice? WithColumn(string word) =>
        CallFormat.SheetWordFor(word) is { } column ? this with { Columns = $"{Columns} {column}".Trim() } : null;

    private FormatChoice? WithNameOrUnit(string word) => Wording.Folded(word) switch
    {
        "auto" or "na" or "" => this,
        "percent" when Unit is null => this with { Unit = LevelUnit.Percent },
        "fraction" when Unit is null => this with { Unit = LevelUnit.Fraction },
        "mvalue" or "mvalues" when Unit is null => this with { Unit = LevelUnit.MValue },
        var folded when Name is null && KnownFormats.NameFor(folded) is { } name => this with { Name = name },
        _ => null,
    };
}
