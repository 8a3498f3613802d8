using PhyloEpi.Tracks.Model.Changes;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>The count model's gains and losses, on all branches.</summary>
public sealed class ChangeTable : LocusTable<Change>
{
    private const int BranchColumn = KeyColumns;
    private const int SitesColumn = KeyColumns + 1;
    private const int DeltaColumn = KeyColumns + 2;
    private const int QValueColumn = KeyColumns + 3;
    private const int AlternativeColumn = KeyColumns + 4;

    // Not every file has the columns from here on, so they are found by name.
    private const string Ranks = "rows_by_rank";
    private const string Kind = "kind";
    private const string Since = "since";
    private const string Caveat = "caveat";

    // The root is no branch, so its code is free to mean none.
    private const int NoAlternative = LineageTree.Root;

    private readonly LineageTree tree;
    private readonly int? rankColumn;
    private readonly int? kindColumn;
    private readonly int? sinceColumn;
    private readonly int? caveatColumn;

    internal ChangeTable(ColumnFile file, Genome genome, LineageTree tree)
        : base(file, genome)
    {
        this.tree = tree;
        rankColumn = file.Find(Ranks);
        kindColumn = file.Find(Kind);
        sinceColumn = file.Find(Since);
        caveatColumn = file.Find(Caveat);
    }

    /// <summary>Row numbers by q-value, then by position. Empty if the file does not have them.</summary>
    public ReadOnlySpan<int> RowsByRank => rankColumn is { } column ? File.Values<int>(column) : [];

    /// <param name="changes">In genome order. There may be millions, so they are read twice and never held.</param>
    public static void Write(Stream stream, Genome genome, LineageTree tree, IEnumerable<Change> changes)
    {
        var rows = changes.Count();
        var loci = new Locus[rows];
        var branches = new int[rows];
        var sites = new int[rows];
        var deltas = new float[rows];
        var qValues = new double[rows];
        var alternatives = new int[rows];
        var kinds = new ChangeKind[rows];
        var ancestors = new int[rows];
        var caveats = new Caveats[rows];
        foreach (var (row, change) in changes.Index())
        {
            loci[row] = change.Locus;
            branches[row] = change.Branch;
            sites[row] = change.Sites;
            deltas[row] = change.Delta;
            qValues[row] = change.QValue;
            alternatives[row] = change.Alternative ?? NoAlternative;
            kinds[row] = change.Kind;
            ancestors[row] = change.Since;
            caveats[row] = change.Caveats;
        }

        Write(stream, genome, loci,
        [
            Column.Labelled("branch", branches, tree.Names),
            Column.Of("sites", sites),
            Column.Of("delta", deltas),
            Column.Of("q_value", qValues),
            Column.Labelled("alternative", alternatives, tree.Names.Skip(1).Prepend("")),
            Column.Of(Ranks, Rank(rows, row => qValues[row])),
            Column.Labelled(Kind, kinds, ChangeWords.Kinds),
            Column.Labelled(Since, ancestors, tree.Names),
            Column.Labelled(Caveat, caveats, ChangeWords.CaveatLists),
        ]);
    }

    /// <summary>The significant changes that overlap a region: the reads support it if there is one.</summary>
    public IEnumerable<Change> Supporting(Locus region) => Overlapping(region).Where(change => change.IsSignificant);

    /// <summary>The branches of those changes, in lineage order.</summary>
    public int[] SupportedBranches(Locus region) =>
        [.. Supporting(region).Select(change => change.Branch).Distinct().Order()];

    /// <summary>What <see cref="RowsByRank"/> would hold.</summary>
    internal int[] RankRows() => Rank(Count, row => File.Values<double>(QValueColumn)[row]);

    private protected override Change Read(int row)
    {
        var alternative = File.Values<int>(AlternativeColumn)[row];
        var branch = File.Values<int>(BranchColumn)[row];
        return new Change(
            LocusOf(row),
            sinceColumn is { } since ? File.Values<int>(since)[row] : tree.Parent(branch),
            branch,
            File.Values<int>(SitesColumn)[row],
            File.Values<float>(DeltaColumn)[row],
            File.Values<double>(QValueColumn)[row])
        {
            Alternative = alternative == NoAlternative ? null : alternative,
            Kind = kindColumn is { } kind ? File.Values<ChangeKind>(kind)[row] : ChangeKind.Region,
            Caveats = caveatColumn is { } caveat ? File.Values<Caveats>(caveat)[row] : Caveats.None,
        };
    }

    private static int[] Rank(int rows, Func<int, double> qValueOf) => [.. Enumerable.Range(0, rows).OrderBy(qValueOf)];
}
