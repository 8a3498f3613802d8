using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>What the paper's model says of each site.</summary>
public sealed class SiteShard : ShardFile
{
    private const int FirstNodeColumn = KeyColumns + 4;

    internal SiteShard(ColumnFile file)
        : base(file)
    {
    }

    public ReadOnlySpan<RateCategory> Categories => File.Values<RateCategory>(KeyColumns + 1);

    /// <summary>Posterior mean rates.</summary>
    public ReadOnlySpan<float> Rates => File.Values<float>(KeyColumns + 3);

    /// <param name="levels">By node and then site; NaN where nothing was observed.</param>
    public static void Write(
        Stream stream, Chromosome chromosome, LineageTree tree, int[] starts, ClassifiedSites sites, IReadOnlyList<float[]> levels) =>
        Write(stream, chromosome, starts,
        [
            Column.Of("end", Array.ConvertAll(starts, start => start + Interval.SiteLength)),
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
    public ReadOnlySpan<MethylationState> States(int node) => File.Values<MethylationState>(FirstNodeColumn + (2 * node));

    /// <summary>Observed levels, NaN where there is none.</summary>
    public ReadOnlySpan<float> Levels(int node) => File.Values<float>(FirstNodeColumn + (2 * node) + 1);
}
