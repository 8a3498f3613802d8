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

    /// <param name="changes">In genome order. There may be millions, so one column is made at a time.</param>
    public static void Write(Stream stream, Genome genome, LineageTree tree, IReadOnlyCollection<BranchChange> changes)
    {
        Column.Write(stream, KeyColumnsOf(genome, changes, LocusIn).Concat(ColumnsOf(tree, changes)));

        Locus LocusIn(BranchChange change) =>
            new(genome.Chromosomes[change.Sites.Chromosome], new Interval(change.Start, change.End));
    }

    /// <summary>The significant changes that overlap a region: the reads support it if there is one.</summary>
    public IEnumerable<Change> Supporting(Locus region) => Overlapping(region).Where(change => change.IsSignificant);

    /// <summary>The branches of those changes, in lineage order.</summary>
    public int[] SupportedBranches(Locus region) =>
        [.. Supporting(region).Select(change => change.Branch).Distinct().Order()];

    /// <summary>What <see cref="RowsByRank"/> would hold.</summary>
    internal int[] RankRows() => Rank(File.Values<double>(QValueColumn).ToArray());

    private protected override Change Read(int row)
    {
        var alternative = Cell<int>(AlternativeColumn, row);
        var branch = Cell<int>(BranchColumn, row);
        return new Change(
            LocusOf(row),
            sinceColumn is { } since ? Cell<int>(since, row) : tree.Parent(branch),
            branch,
            Cell<int>(SitesColumn, row),
            Cell<float>(DeltaColumn, row),
            Cell<double>(QValueColumn, row))
        {
            Alternative = alternative == NoAlternative ? null : alternative,
            Kind = kindColumn is { } kind ? Cell<ChangeKind>(kind, row) : ChangeKind.Region,
            Caveats = caveatColumn is { } caveat ? Cell<Caveats>(caveat, row) : Caveats.None,
        };
    }

    private static IEnumerable<Column> ColumnsOf(LineageTree tree, IReadOnlyCollection<BranchChange> changes)
    {
        yield return Column.Labelled("branch", ValuesOf(changes, change => change.Branch), tree.Names);
        yield return Column.Of("sites", ValuesOf(changes, change => change.Sites.Count));
        yield return Column.Of("delta", ValuesOf(changes, change => change.Delta));
        yield return Column.Of("q_value", ValuesOf(changes, change => change.QValue));
        yield return Column.Labelled(
            "alternative",
            ValuesOf(changes, change => change.Alternative ?? NoAlternative),
            tree.Names.Skip(1).Prepend(""));
        yield return Column.Of(Ranks, Rank(ValuesOf(changes, change => change.QValue)));
        yield return Column.Labelled(Kind, ValuesOf(changes, change => change.Kind), ChangeWords.Kinds);
        yield return Column.Labelled(Since, ValuesOf(changes, change => change.Since), tree.Names);
        yield return Column.Labelled(Caveat, ValuesOf(changes, change => change.Caveats), ChangeWords.CaveatLists);
    }

    /// <param name="qValues">They are left sorted.</param>
    private static int[] Rank(double[] qValues)
    {
        int[] rows = [.. Enumerable.Range(0, qValues.Length)];
        Array.Sort(qValues, rows);

        // That sort is quick and needs no memory, but leaves ties in any order.
        var firstTied = 0;
        for (var rank = 1; rank <= rows.Length; rank++)
        {
            if (rank == rows.Length || qValues[rank] != qValues[firstTied])
            {
                rows.AsSpan(firstTied..rank).Sort();
                firstTied = rank;
            }
        }

        return rows;
    }
}
