using PhyloEpi.Tracks.Model.Levels.Imputation;
using PhyloEpi.Tracks.Model.Levels.Inference;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Noise.Platforms;

namespace PhyloEpi.Tracks.Model.Levels;

/// <summary>
/// The fitted count model, applied to one study. Sites are inferred in fixed tiles by rank, each with a halo of
/// neighbours, so memory is bounded and no result depends on threads or on how the reads are stored.
/// </summary>
public sealed class CountModel
{
    private readonly LineageTree tree;
    private readonly CountSource source;
    private readonly WorkspacePool<TileInference> workspaces;

    public CountModel(LineageTree tree, CountSource measured, CountParameters parameters, CountOptions options)
    {
        this.tree = tree;
        source = new LevelNoise(measured).Source;
        var tables = new ModelTables(tree, source.Samples, parameters);
        var assay = new UsualAssay(tables, source.Stretches(CountSource.FittingSites(tree)), options.Thresholds);
        workspaces = new(options.Threads, () => new TileInference(assay, options.MinChange));
    }

    /// <summary>Estimates a range of sites. Any thread may call this.</summary>
    public SiteEstimates Infer(SiteRange range) => workspaces.Run(range, Infer);

    private SiteEstimates Infer(TileInference inference, SiteRange range)
    {
        var estimates = new SiteEstimates(tree.Count, range.Count);
        foreach (var tile in source.TilesOf(range))
        {
            var first = Math.Max(tile.Own.First, range.First);
            var end = Math.Min(tile.Own.End, range.End);
            inference.Infer(tile.Reads).CopyTo(first - tile.Padded.First, estimates, first - range.First, end - first);
        }

        return estimates;
    }
}
