using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>What the paper's model says of each site.</summary>
public sealed class SiteShard : ShardFile
{
    private const int EndColumn = KeyColumns;
    private const int CategoryColumn = KeyColumns + 1;
    private const int RateColumn = KeyColumns + 3;
    private const int FirstNodeColumn = KeyColumns + 4;

    internal SiteShard(ColumnFile file, Range rows)
        : base(file, rows)
    {
    }

    /// <summary>Two past the start, unless the sites are regions. Those may overlap, and end in any order.</summary>
    public ReadOnlySpan<int> Ends => Values<int>(EndColumn);

    public ReadOnlySpan<RateCategory> Categories => Values<RateCategory>(CategoryColumn);

    /// <summary>Posterior mean rates.</summary>
    public ReadOnlySpan<float> Rates => Values<float>(RateColumn);

    /// <param name="levels">By node and then site; NaN where nothing was observed.</param>
    public static ShardRows Rows(
        Chromosome chromosome, LineageTree tree, ReadCounts counts, ClassifiedSites sites,
        IReadOnlyList<float[]> levels) =>
        new(chromosome, counts.Starts,
        [
            Column.Of("end", counts.Ends ?? Array.ConvertAll(counts.Starts, start => start + Interval.SiteLength)),
            Column.Labelled("category", sites.Categories, RateCategories.Names),
            Column.Of("rate_class", sites.RateClasses),
            Column.Of("rate", sites.Rates),
            .. tree.Names.SelectMany((name, node) => new[]
            {
                Column.Labelled($"{name}.state", sites.States[node], Model.States.Letters),
                Column.Of($"{name}.level", levels[node]),
            }),
        ]);

    /// <summary>Never missing: where the level is NaN, the state is imputed.</summary>
    public ReadOnlySpan<MethylationState> States(int node) => Values<MethylationState>(FirstNodeColumn + (2 * node));

    /// <summary>Observed levels, NaN where there is none.</summary>
    public ReadOnlySpan<float> Levels(int node) => Values<float>(FirstNodeColumn + (2 * node) + 1);
}
