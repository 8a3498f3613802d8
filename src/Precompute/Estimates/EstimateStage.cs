using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model.Levels;
using PhyloEpi.Tracks.Precompute.CountFit;
using PhyloEpi.Tracks.Precompute.Parts;

namespace PhyloEpi.Tracks.Precompute.Estimates;

/// <summary>Applies the count model to each shard, for the level of each cell type at each site.</summary>
internal static class EstimateStage
{
    private const string Stage = "Estimating levels";

    public static Dataset Run(BuildRun run, Dataset dataset)
    {
        if (dataset.CountParameters is not { } parameters)
        {
            return dataset;
        }

        var part = PartFor(run, dataset);
        return run.Make(dataset, part, Stage, dataset.Manifest.Totals.Sites, () =>
            WriteShards(run, dataset, parameters, part, dataset.ShardsByFile));
    }

    public static void Annotate(BuildRun run, Dataset dataset, Job job)
    {
        if (dataset.CountParameters is { } parameters && PartFor(run, dataset) is { IsFinished: false } part)
        {
            var files = job.Share(dataset.ShardsByFile);
            run.Progress.Begin(Stage, files.SelectMany(shards => shards).Sum(shard => (long)shard.Sites));
            WriteShards(run, dataset, parameters, part, files);
        }
    }

    private static Part PartFor(BuildRun run, Dataset dataset) =>
        run.Part(DatasetLayout.EstimatesPart, dataset.PartName(DatasetLayout.CountModel.Part), run.Settings.MinChange);

    private static void WriteShards(
        BuildRun run, Dataset dataset, CountParameters parameters, Part part, IReadOnlyList<IReadOnlyList<Shard>> files)
    {
        var reads = run.ReadsOf(dataset);
        var model = new CountModel(dataset.Tree, reads.Source, parameters, CountFitStage.OptionsOf(run));
        run.WriteShards(part, files, RowsOf);

        ShardRows RowsOf(Shard shard)
        {
            var sites = model.Infer(reads.RangeOf(shard));
            float[] Column(int node, Estimate estimate) => ColumnOf(sites.Nodes[node], estimate);
            return EstimateShard.Rows(shard.Chromosome, dataset.Tree, reads.Starts(shard), sites.ChangeChance, Column);
        }
    }

    private static float[] ColumnOf(NodeEstimates node, Estimate estimate) => estimate switch
    {
        Estimate.Level => node.Estimate,
        Estimate.Lower => node.Lower,
        Estimate.Upper => node.Upper,
        _ => node.StateChances[estimate - Estimate.ChanceU],
    };
}
