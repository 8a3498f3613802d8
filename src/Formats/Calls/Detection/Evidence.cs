using System.Text;
using System.Text.RegularExpressions;
using PhyloEpi.Tracks.Formats.Calls.Reading;
using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Calls.Detection;

/// <summary>A layout under which the start of a file passes every check, and the calls that it gives.</summary>
internal sealed record Candidate(CallFormat Format, CallLayout Layout, IReadOnlyList<SeenCall> Calls)
{
    /// <summary>The first call that the other does not have, or has with other reads; null if they agree.</summary>
    public SeenCall? FirstDifference(Candidate other) =>
        Calls.Except(other.Calls).Concat(other.Calls.Except(Calls)).MinBy(call => call.Line);
}

/// <summary>What the start of a file says for and against a format.</summary>
internal sealed class Evidence(string path, TextHead head)
{
    /// <summary>An identity may fail in one row of so many, since published files have a few odd ones.</summary>
    private const int RowsPerException = 10;

    private const string NamesLevel =
        "^(?!.*(unmeth|hmc|hydroxy|6ma|count|read|depth)).*(perc|pct|meth|level|beta|value|score|ratio|frac)";

    /// <summary>For each format that had the file's shape and was ruled out: why.</summary>
    public List<(CallFormat Format, InputException Reason)> Objections { get; } = [];

    /// <summary>Whether a tool's own header is above rows that the tool cannot have written.</summary>
    public bool BeliesItsHeader =>
        head.Header is not null && Objections.Any(objection => objection.Format.Header != "");

    public static bool Matches(string text, string pattern) =>
        pattern == "" || Regex.IsMatch(text, pattern, RegexOptions.IgnoreCase | RegexOptions.Multiline);

    public static bool Fits(Role role, string cell) => role switch
    {
        Role.Any or Role.Chrom or Role.Name => true,
        Role.Start or Role.End => Numbers.Position(cell) >= 0,
        Role.Strand => GenomicFields.ParseStrand(Encoding.UTF8.GetBytes(cell)) is not null,
        Role.Context => CpgContext.IsName(cell),
        Role.Modification => Modifications.IsName(cell),
        Role.Haplotype => cell.ToLowerInvariant() is "total" or "hap1" or "hap2",
        Role.Genotype => cell is [_, '/', _] or ".",
        Role.Ratio => cell.Contains('/'),
        Role.Word or Role.GroupSequence => cell.Any(char.IsAsciiLetter),
        _ when role.IsCount() => Numbers.Integer(cell) >= 0 || cell == "-1" || Numbers.IsMissing(cell),
        _ => !double.IsNaN(Numbers.Real(cell)) || Numbers.IsMissing(cell),
    };

    public static Role RoleOfLevels(TextHead head, int column) =>
        head.Rows.Any(row => row.Number(column) > 1) ? Role.Percent : Role.Fraction;

    /// <summary>Whether the columns are as many, and of the kinds, that the format has.</summary>
    public bool HasShape(CallFormat format)
    {
        // Counts that are summed over a region may have decimals.
        var hasRegions = HasRegions(format);
        Role[] roles = [.. format.Roles.Select(role => hasRegions && role.IsCount() ? Role.Number : role)];
        bool Fit(TextRow row) => roles.Index().All(role => Fits(role.Item, row[head.FirstColumn + role.Index]));

        // Half of the rows are enough: the parser then names those that are wrong.
        return format.SampleCount(head) > 0 && (hasRegions || HasWidth(format))
            && 2 * head.Rows.Count(Fit) >= head.Rows.Count;
    }

    /// <summary>Whether the file has the mark and the header that the format needs, if it needs any.</summary>
    public bool SpeaksFor(CallFormat format) => HasHeader(format)
        && Matches($"{Path.GetFileName(path)}\n{head.Preamble}\n{string.Join(' ', head.Rows[0].Cells)}", format.Mark);

    /// <summary>
    /// Reads the file's start in a format that has its shape. Null, with an objection, if that fails.
    /// </summary>
    public Candidate? Try(CallFormat format, FormatChoice choice)
    {
        try
        {
            if (choice.Columns is null)
            {
                CheckHeader(format);
                CheckCounts(format);
            }

            CheckIdentity(format.Identity);
            var layout = format.LayoutOf(head, choice);
            return new Candidate(format, layout, Trial.Run(path, layout));
        }
        catch (InputException objection)
        {
            Objections.Add((format, objection));
            return null;
        }
    }

    /// <summary>A column named meth may hold a level, but no other name of a sample's column is so loose.</summary>
    private static bool Contradicts(Role named, Role expected) => named.IsOfSample() && expected.IsOfSample()
        && named != expected
        && !(named is Role.Methylated or Role.Percent or Role.Fraction or Role.Level && !expected.IsCount());

    private int ColumnOf(CallFormat format, Role role) => head.FirstColumn + Array.IndexOf(format.Roles, role);

    private bool HasWidth(CallFormat format) => !format.Roles.Contains(Role.End)
        || format.Widths.Contains(head.UsualWidth(ColumnOf(format, Role.Start), ColumnOf(format, Role.End)));

    private bool HasRegions(CallFormat format) => format.AllowsRegions && format.Roles.Contains(Role.End)
        && head.HasRegions(ColumnOf(format, Role.Start), ColumnOf(format, Role.End));

    private bool HasHeader(CallFormat format)
    {
        if (head.Header is not { } header)
        {
            return !format.NeedsHeader;
        }

        if (!format.IsPlain)
        {
            return Matches(string.Join(' ', header.Names[head.FirstColumn..]), format.Header);
        }

        // In a plain format only its name shows that a column is this sample's level, and not another's.
        var level = Array.FindIndex(format.Roles, role => role.IsLevel());
        return level >= 0 && Matches(header[head.FirstColumn + level].Replace("%", "pct"), NamesLevel);
    }

    private void CheckHeader(CallFormat format)
    {
        for (var index = 0; head.Header is not null && index < format.Roles.Length; index++)
        {
            var column = head.FirstColumn + index;
            if (Contradicts(ColumnNames.RoleOf(head.Header[column]), format.Roles[index]))
            {
                throw InputException.At(path, head.Header.Line, $"column {column + 1} should be "
                    + $"{CallFormat.WordFor(format.Roles[index])}, but is named {Wording.Quote(head.Header[column])}.");
            }
        }
    }

    /// <summary>A column of 0.00 and 1.00 beside plain counts holds fractions, though its numbers are whole.</summary>
    private void CheckCounts(CallFormat format)
    {
        bool HoldsFractions(int column) => head.Rows.All(row => row[column].Contains('.') && row.Number(column) <= 1);

        var counts = format.Roles.Index().Where(role => role.Item.IsCount());
        int[] columns = [.. counts.Select(role => head.FirstColumn + role.Index)];
        if (columns.Length > 1 && columns.Where(HoldsFractions).ToArray() is [var odd])
        {
            throw InputException.At(path, head.Rows[0].Line, $"column {odd + 1} holds fractions, and not reads.");
        }
    }

    private void CheckIdentity(Identity? identity)
    {
        if (identity is null)
        {
            return;
        }

        bool Fails(TextRow row) => !identity.Holds(column => row.Number(head.FirstColumn + column - 1));
        TextRow[] failures = [.. head.Rows.Where(Fails)];
        if (RowsPerException * failures.Length > head.Rows.Count)
        {
            throw InputException.At(path, failures[0].Line, $"{identity.Failure}.");
        }
    }
}
