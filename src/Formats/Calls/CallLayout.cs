using PhyloEpi.Tracks.Formats.Arrays;
using PhyloEpi.Tracks.Formats.Calls.Detection;
using PhyloEpi.Tracks.Formats.Calls.Reading;
using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Calls;

/// <summary>How a call file is read, as far as its start and the sample sheet tell.</summary>
/// <param name="FirstBase">The number that the file gives to a chromosome's first base; null if still open.</param>
/// <param name="BaseReason">Why <paramref name="FirstBase"/> is believed, as the end of a sentence.</param>
public sealed record CallLayout(string Format, IReadOnlyList<SampleColumns> Samples, int? FirstBase, string BaseReason)
{
    /// <summary>What each row stands for.</summary>
    public SiteUnit Rows { get; init; }

    /// <summary>Whether the sheet named the format or its columns.</summary>
    public bool IsNamed { get; init; }

    /// <summary>Whether the sheet fixed the first base, so that evidence against it is an error.</summary>
    public bool IsBaseStated { get; init; }

    public bool IsUnitStated { get; init; }

    /// <summary>Whether every call's position is that of a CpG's C. If not, it may be the C's or the G's.</summary>
    public bool IsOnC { get; init; }

    /// <summary>Whether a row on the minus strand has the position of its G, and so is moved back by one.</summary>
    public bool MinusIsOnG { get; init; }

    /// <summary>Whether it may be Bismark's with merged strands, which is 1-based though its width is 1.</summary>
    public bool MayBeBismarkMerged { get; init; }

    /// <summary>Whether to leave out the rows where most reads show no CpG, as modkit writes without --cpg.</summary>
    public bool DropsMiscalls { get; init; }

    /// <summary>End minus start in every row; null if there is no end, or the rows are regions.</summary>
    public int? Width { get; init; }

    /// <summary>1 if a region's end is one past its 1-based last base; else 0.</summary>
    public int BasesPastEnd { get; init; }

    /// <summary>What the file's name or track line says it holds, if that is not 5mC at CpGs; else null.</summary>
    public string? OtherMark { get; init; }

    /// <summary>Where reading a text file stops, if only its start is wanted.</summary>
    public long LastLine { get; init; } = long.MaxValue;

    public bool IsText => Head is not null || ArrayTable is not null;

    /// <summary>Whether no tool's conventions apply, since a header or the sheet names the columns.</summary>
    public bool IsFreeForm => Format is KnownFormats.Table or KnownFormats.Described;

    public bool HasStrand => Column(Role.Strand) >= 0;

    public bool HasContext => Column(Role.Context) >= 0;

    public bool HasHydroxymethyl => Column(Role.OtherModified) >= 0;

    /// <summary>Null unless the rows are probes.</summary>
    internal ArrayTable? ArrayTable { get; init; }

    /// <summary>Null for a bigWig or an array.</summary>
    internal TextHead? Head { get; private init; }

    /// <summary>One for each column. The columns of samples are in <see cref="Samples"/>.</summary>
    internal Role[] Roles { get; private init; } = [];

    internal LevelUnit Unit { get; init; }

    /// <summary>Whether a level must be that of a whole number of the total reads.</summary>
    internal bool LevelsAreOfReads { get; init; }

    public CallLayout WithUnitOf(CallTally tally) => this with
    {
        Unit = tally.AreMValues ? LevelUnit.MValue : tally.LevelsArePercent ? LevelUnit.Percent : LevelUnit.Fraction,
    };

    /// <summary>The first column with the role; -1 if there is none.</summary>
    internal int Column(Role role) => Array.IndexOf(Roles, role);

    /// <summary>Adds the columns, and what the rows' width and strands say about where a call lies.</summary>
    /// <param name="isMerged">Whether each row holds both strands, at the C, whatever its width.</param>
    internal CallLayout WithColumns(TextHead head, Role[] roles, bool isMerged, bool allowsRegions)
    {
        var strand = Array.IndexOf(roles, Role.Strand);
        var end = Array.IndexOf(roles, Role.End);
        int? width = end < 0 ? null : head.UsualWidth(Array.IndexOf(roles, Role.Start), end);
        var hasStrands = strand >= 0 && head.Rows.Any(row => row[strand] is not ("." or "*"));
        Role[] settled = [.. roles.Select((role, column) => role == Role.Name ? RoleOfName(head, column) : role)];
        if (allowsRegions && end >= 0 && head.HasRegions(Array.IndexOf(roles, Role.Start), end))
        {
            // A region's strand is that of its gene, and moves nothing.
            Role[] unstranded = [.. settled.Select(role => role == Role.Strand ? Role.Any : role)];
            return this with { Head = head, Roles = unstranded, Rows = SiteUnit.Region, IsOnC = true };
        }

        return this with
        {
            Head = head,
            Roles = settled,
            Width = width,
            IsOnC = isMerged || hasStrands || width == Interval.SiteLength,
            MinusIsOnG = width != Interval.SiteLength,
        };
    }

    private static Role RoleOfName(TextHead head, int column)
    {
        if (head.Rows.All(row => Modifications.IsName(row[column]) && double.IsNaN(row.Number(column))))
        {
            return Role.Modification;
        }

        return head.Rows.All(row => CpgContext.IsName(row[column])) ? Role.Context : Role.Any;
    }
}
