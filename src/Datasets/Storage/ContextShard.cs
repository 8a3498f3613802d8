using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>One shard's context, column by column; see <see cref="ContextShard"/>.</summary>
public sealed record SiteContexts(
    byte[] AdjacentCpgs, bool[] InIsland, Promoter[] Promoters, bool[] InRepeat, int[] Genes,
    ScoreSum[]? SiteConservation, ScoreSum[]? GapConservation);

/// <summary>
/// Where each site lies. A column is false, none or -1 unless the <see cref="Manifest.Has"/> its annotation.
/// </summary>
public sealed class ContextShard : ShardFile
{
    private const int AdjacentCpgsColumn = KeyColumns;
    private const int IslandColumn = KeyColumns + 1;
    private const int PromoterColumn = KeyColumns + 2;
    private const int RepeatColumn = KeyColumns + 3;
    private const int GeneColumn = KeyColumns + 4;
    private const int SiteConservationColumn = KeyColumns + 5;
    private const int GapConservationColumn = KeyColumns + 7;

    internal ContextShard(ColumnFile file, Range rows)
        : base(file, rows)
    {
    }

    /// <summary>How many of the two neighbouring dinucleotides are CpGs: in the reference, or else assayed.</summary>
    public ReadOnlySpan<byte> AdjacentCpgs => Values<byte>(AdjacentCpgsColumn);

    public ReadOnlySpan<bool> InIsland => Values<bool>(IslandColumn);

    public ReadOnlySpan<Promoter> Promoters => Values<Promoter>(PromoterColumn);

    public ReadOnlySpan<bool> InRepeat => Values<bool>(RepeatColumn);

    /// <summary>The overlapping gene's place in <see cref="Dataset.Genes"/>, or -1.</summary>
    public ReadOnlySpan<int> Genes => Values<int>(GeneColumn);

    public static ShardRows Rows(Chromosome chromosome, int[] starts, SiteContexts contexts) =>
        new(chromosome, starts,
        [
            Column.Of("adjacent_cpgs", contexts.AdjacentCpgs),
            Column.Of("island", contexts.InIsland),
            Column.Labelled("promoter", contexts.Promoters, Regions.Promoters.Names),
            Column.Of("repeat", contexts.InRepeat),
            Column.Of("gene_row", contexts.Genes),
            .. ScoreColumns("conservation", contexts.SiteConservation),
            .. ScoreColumns("gap_conservation", contexts.GapConservation),
        ]);

    /// <summary>Over the site's two bases.</summary>
    internal ScoreSum SiteConservation(int row) => Score(SiteConservationColumn, row);

    /// <summary>Over the bases since the site before, if that is near enough to share a region.</summary>
    internal ScoreSum GapConservation(int row) => Score(GapConservationColumn, row);

    private static Column[] ScoreColumns(string name, ScoreSum[]? scores) => scores is null
        ? []
        : [Column.Of($"{name}_sum", Array.ConvertAll(scores, score => score.Sum)),
            Column.Of($"{name}_bases", Array.ConvertAll(scores, score => score.Bases))];

    private ScoreSum Score(int column, int row) => new(Values<double>(column)[row], Values<int>(column + 1)[row]);
}
