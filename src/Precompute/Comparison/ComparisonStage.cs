using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Evaluation;
using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Precompute.Comparison;

/// <summary>
/// Fits the simpler models that the report sets beside Γ+I. It is a part of its own, so that a new annotation refits
/// nothing.
/// </summary>
internal static class ComparisonStage
{
    // Every build pays for these fits, whose cost grows with the sites and about with the square of the tree.
    private const int MostSitesTimesNodesSquared = 30_000_000;
    private const int FewestSites = 3000;

    public static (Dataset Dataset, ModelComparison Comparison) Run(BuildRun run, Dataset dataset)
    {
        var part = run.Part("comparison", dataset.PartName(DatasetLayout.SitesPart));
        var compared = run.Make(
            dataset, part, "Fitting simpler models", 1, () => part.WriteSummary(Compare(run, dataset)));
        return (compared, part.ReadSummary<ModelComparison>());
    }

    private static ModelComparison Compare(BuildRun run, Dataset dataset)
    {
        var sample = new EvenSample(dataset, MostSites(dataset));
        var patterns = new PatternCounts(dataset.Tree.Count);
        run.ForEach(dataset.Shards, shard =>
        {
            var states = ObservedStates(dataset, shard, sample.RowsOf(shard));
            lock (patterns)
            {
                patterns.Add(states);
            }
        });

        var fit = dataset.Models.Genome;
        var isFitOfSameSites = sample.Stride == 1 && fit.Sites == patterns.Sites;
        var options = new FitOptions(fit.Parameters.RateCategories, Threads: run.Options.Threads);
        return ModelComparison.Of(dataset.Tree, patterns, options, isFitOfSameSites ? fit : null);
    }

    private static long MostSites(Dataset dataset)
    {
        var nodes = dataset.Tree.Count;
        var affordable = Math.Max(FewestSites, MostSitesTimesNodesSquared / nodes / nodes);
        return Math.Min(affordable, dataset.Manifest.Options.FitSites ?? long.MaxValue);
    }

    /// <summary>By node and then row, with the imputed states missing again.</summary>
    private static MethylationState[][] ObservedStates(Dataset dataset, Shard shard, int[] rows)
    {
        using var sites = dataset.OpenSites(shard);
        var observed = new MethylationState[dataset.Tree.Count][];
        for (var node = 0; node < observed.Length; node++)
        {
            var states = sites.States(node);
            var levels = sites.Levels(node);
            observed[node] = new MethylationState[rows.Length];
            foreach (var (index, row) in rows.Index())
            {
                observed[node][index] = float.IsNaN(levels[row]) ? MethylationState.Missing : states[row];
            }
        }

        return observed;
    }
}
