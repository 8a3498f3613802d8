using System.Text.RegularExpressions;
using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Calls.Detection;

/// <summary>A column of a table that holds, or helps to hold, a sample.</summary>
/// <param name="Label">The sample's name in the table; empty if the column's name only says what it holds.</param>
internal sealed record TableColumn(int Index, string Name, string Label, Role Role)
{
    /// <summary>Whether it is named as a count would be, but was taken for a level since it has decimals.</summary>
    public bool MayBeCount { get; init; }
}

/// <summary>
/// The samples that a table's header names, and which of them each row of the sheet asks for. It knows nothing of what
/// the table's rows stand for.
/// </summary>
internal sealed partial class TableSamples
{
    /// <summary>Longer names are no sample's, and are not taken apart.</summary>
    private const int LongestName = 300;

    private static readonly StringComparer IgnoreCase = StringComparer.OrdinalIgnoreCase;

    private readonly TextHead head;
    private readonly bool isListedOnce;

    /// <summary>The names that are spoken for: the tree's nodes, and the columns that the sheet asks for.</summary>
    private readonly HashSet<string> names;
    private readonly ILookup<string, TableColumn> byLabel;
    private readonly ILookup<string, string> replicatesByStem;

    /// <param name="columns">Those that are not for the rows' place.</param>
    /// <param name="areSummed">Whether counts are sums over regions, which may have decimals.</param>
    public TableSamples(CallRequest request, TextHead head, IEnumerable<int> columns, bool areSummed)
    {
        this.head = head;
        isListedOnce = request.Samples.Count == 1;
        names = new([.. request.Nodes, .. request.Samples.Select(NameOf)], IgnoreCase);
        var groups = columns.Where(column => head.Header![column] != "")
            .Select(Parse)
            .GroupBy(column => column.Label, IgnoreCase);
        byLabel = groups.SelectMany(group => Settle(areSummed ? WithFractionalCount([.. group]) : [.. group]))
            .OrderBy(column => column.Index)
            .ToLookup(column => column.Label, IgnoreCase);
        replicatesByStem = Labels.Where(label => !names.Contains(label))
            .SelectMany(Stems, (label, stem) => (Label: label, Stem: stem))
            .ToLookup(replicate => replicate.Stem, replicate => replicate.Label, IgnoreCase);
    }

    /// <summary>The samples that no node and no row of the sheet has a claim to.</summary>
    public IEnumerable<string> Unclaimed => Labels.Where(label => label != "" && !IsClaimed(label));

    private IEnumerable<string> Labels => byLabel.Select(sample => sample.Key);

    public static string NameOf(SampleRequest request) => request.Column == "" ? request.CellType : request.Column;

    /// <summary>The named column; else the cell type's own with its numbered replicates, or the only sample.</summary>
    public TableColumn[][] For(SampleRequest request)
    {
        string[] labels =
            request.Column == "" ? [request.CellType, .. replicatesByStem[request.CellType]] : [request.Column];
        TableColumn[][] samples = [.. labels.Where(byLabel.Contains).Select(label => byLabel[label].ToArray())];
        return samples is [] && request.Column == "" && HasOnlySample()
            ? [[.. byLabel[""]]]
            : [.. samples.OrderBy(sample => sample[0].Index)];
    }

    /// <summary>The names of which the label would be a numbered replicate, as HSC_1 and HSC_rep2 are of HSC.</summary>
    public static IEnumerable<string> Stems(string label) => Enumerable.Range(0, Math.Min(label.Length, LongestName))
        .Where(length => length > 0 && !char.IsLetterOrDigit(label[length]))
        .Where(length => ReplicateNumber().IsMatch(label.AsSpan(length)))
        .Select(length => label[..length]);

    private static TableColumn AsLevel(TableColumn column) => column with { Label = column.Name, Role = Role.Level };

    [GeneratedRegex(@"^[._ -](rep|r)?[._ ]?\d+$", RegexOptions.IgnoreCase)]
    private static partial Regex ReplicateNumber();

    private bool IsClaimed(string label) => names.Contains(label) || Stems(label).Any(names.Contains);

    /// <summary>
    /// Beside other samples, a column such as beta is their mean, and must not stand in for a missing one.
    /// </summary>
    private bool HasOnlySample()
    {
        const int Several = 2;
        var others = byLabel.Where(sample => sample.Key != "").ToArray();
        return isListedOnce && byLabel.Contains("")
            && !others.Any(sample => IsClaimed(sample.Key))
            && others.Count(sample => sample.Any(column => column.Name != column.Label)) < Several;
    }

    private TableColumn Parse(int index)
    {
        var name = head.Header![index];
        if (name.Length > LongestName)
        {
            return new TableColumn(index, name, name, Role.Level);
        }

        var whole = ColumnNames.RoleOf(name);
        (string Label, Role Role)[] splits = [.. ColumnNames.Splits(name)];
        (string Label, Role Role)[] readings =
        [
            .. splits.Where(split => IsClaimed(split.Label)),
            .. whole.IsOfSample() ? [("", whole)] : splits,
            (name, Role.Level),
        ];
        var (label, role) = readings[0];
        var settled = role == Role.Methylated ? RoleOfMeth(index) : role;
        return new TableColumn(index, name, label, settled) { MayBeCount = settled != role };
    }

    private TableColumn[] WithFractionalCount(TableColumn[] sample)
    {
        var partner = Array.Find(sample, column => column.Role is Role.Total or Role.Unmethylated);
        bool IsCount(TableColumn column) =>
            column is { MayBeCount: true, Role: Role.Percent } && partner is not null && !IsPercent(column, partner);
        return [.. sample.Select(column => IsCount(column) ? column with { Role = Role.Methylated } : column)];
    }

    /// <summary>A percentage ignores the depth: it may pass it, and stays below 100 however deep that is.</summary>
    private bool IsPercent(TableColumn meth, TableColumn partner)
    {
        const int Whole = 100;
        var rows = head.Rows.Select(row => (Meth: row.Number(meth.Index), Other: row.Number(partner.Index)))
            .Where(row => row.Meth + row.Other > 0)
            .ToArray();
        return rows.All(row => row.Meth <= Whole) && (partner.Role == Role.Unmethylated
            ? rows.All(row => Math.Abs(row.Meth + row.Other - Whole) <= 1)
            : rows.Any(row => row.Meth > row.Other) || 2 * rows.Count(row => row.Other > Whole) > rows.Length);
    }

    /// <summary>A column named meth holds a count, or a level if more than a stray row has decimals.</summary>
    private Role RoleOfMeth(int index)
    {
        const int RowsPerStray = 10;
        var withDecimals = head.Rows.Count(row => row.Number(index) % 1 > 0);
        return RowsPerStray * withDecimals > head.Rows.Count ? Evidence.RoleOfLevels(head, index) : Role.Methylated;
    }

    /// <summary>
    /// A count stands only beside its partner, so samples named Tumour and Tumour_N stay two levels. Otherwise a name
    /// that is spoken for is taken as it is: pancreas_beta is a cell type, and not the beta value of pancreas.
    /// </summary>
    private IEnumerable<TableColumn> Settle(TableColumn[] group)
    {
        bool Has(Role role) => group.Any(column => column.Role == role);
        var hasCounts = Has(Role.Methylated)
            ? Has(Role.Unmethylated) || Has(Role.Total)
            : Has(Role.Total) && (Has(Role.Percent) || Has(Role.Fraction));
        var areOwnSamples = group.All(column => IsClaimed(column.Name)) && !(isListedOnce && group[0].Label == "");
        return hasCounts && !areOwnSamples
            ? group
            : group.Select(column => column.Role.IsCount() || IsClaimed(column.Name) ? AsLevel(column) : column);
    }
}
