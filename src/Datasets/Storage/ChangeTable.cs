using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>The count model's regions of gain and loss, on all branches.</summary>
public sealed class ChangeTable : LocusTable<Change>
{
    private const int RankColumn = KeyColumns + 5;

    internal ChangeTable(ColumnFile file, Genome genome)
        : base(file, genome)
    {
    }

    /// <summary>Format 1 does not require <see cref="RowsByRank"/>.</summary>
    public bool HasRanks => File.Columns > RankColumn;

    /// <summary>Row numbers by q-value, then by position.</summary>
    public ReadOnlySpan<int> RowsByRank => File.Values<int>(RankColumn);

    public static void Write(Stream stream, Genome genome, LineageTree tree, IEnumerable<Change> changes)
    {
        Change[] sorted = [.. changes.OrderBy(change => change.Locus).ThenBy(change => change.Branch)];
        Write(stream, genome, Array.ConvertAll(sorted, change => change.Locus),
        [
            Column.Labelled("branch", Array.ConvertAll(sorted, change => change.Branch), tree.Names),
            Column.Of("sites", Array.ConvertAll(sorted, change => change.Sites)),
            Column.Of("delta", Array.ConvertAll(sorted, change => change.Delta)),
            Column.Of("q_value", Array.ConvertAll(sorted, change => change.QValue)),

            // The root is no branch, so its code is free to mean none.
            Column.Labelled("alternative", Array.ConvertAll(sorted, change => change.Alternative ?? LineageTree.Root),
                tree.Names.Skip(1).Prepend("")),
            Column.Of("rows_by_rank", Rank(sorted.Length, row => sorted[row].QValue)),
        ]);
    }

    /// <summary>The significant changes that overlap a region: the reads support it if there is one.</summary>
    public IEnumerable<Change> Supporting(Locus region) => Overlapping(region).Where(change => change.IsSignificant);

    /// <summary>The branches of those changes, in lineage order.</summary>
    public int[] SupportedBranches(Locus region) => [.. Supporting(region).Select(change => change.Branch).Distinct().Order()];

    /// <summary>What <see cref="RowsByRank"/> would hold.</summary>
    internal int[] RankRows() => Rank(Count, row => File.Values<double>(KeyColumns + 3)[row]);

    private static int[] Rank(int rows, Func<int, double> qValueOf) => [.. Enumerable.Range(0, rows).OrderBy(qValueOf)];

    private protected override Change Read(int row, Locus locus) => new(
        locus,
        File.Values<int>(KeyColumns)[row],
        File.Values<int>(KeyColumns + 1)[row],
        File.Values<float>(KeyColumns + 2)[row],
        File.Values<double>(KeyColumns + 3)[row],
        File.Values<int>(KeyColumns + 4)[row] is not LineageTree.Root and var alternative ? alternative : null);
}
