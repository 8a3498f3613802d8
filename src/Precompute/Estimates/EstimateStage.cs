using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model.Changes;
using PhyloEpi.Tracks.Model.Levels;
using PhyloEpi.Tracks.Precompute.CountFit;
using PhyloEpi.Tracks.Precompute.Parts;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Estimates;

/// <summary>Applies the count model to each shard, and then turns the shards' candidate regions into changes with q-values.</summary>
internal static class EstimateStage
{
    private const string Stage = "Estimating levels";

    public static Dataset Run(BuildRun run, Dataset dataset)
    {
        if (dataset.CountParameters is not { } parameters)
        {
            return dataset;
        }

        using var reads = new StoredReads(dataset, run.Options.Threads);
        var model = new Lazy<CountModel>(() => new(dataset.Tree, reads.Source, parameters, CountFitStage.OptionsOf(run)));
        var estimates = PartFor(run, dataset);
        dataset = run.Make(dataset, estimates, Stage, dataset.Manifest.Totals.Sites, () =>
            WriteShards(run, dataset, estimates, dataset.Shards, reads, model.Value));

        var changes = run.Part(DatasetLayout.Changes.Part, estimates.Name);
        dataset = run.Make(dataset, changes, "Calling changes", 1, () =>
        {
            // A published build keeps no candidates, so mending its changes takes the estimates again.
            var kept = CandidatesFor(run, estimates);
            var candidates = run.Map(dataset.Shards, shard => kept.Has(shard.FileName)
                ? CandidateFile.Read(kept.DraftPath(shard.FileName))
                : model.Value.Infer(reads.RangeOf(shard)).Candidates);
            var called = model.Value.CallChanges(candidates.SelectMany(found => found));
            var rows = called.Select(change => ToRow(dataset.Genome, change));
            changes.Write(DatasetLayout.Changes.Name, stream => ChangeTable.Write(stream, dataset.Genome, dataset.Tree, rows));
            run.Progress.Advance(1);
        });

        using var table = dataset.OpenChanges();
        return dataset.WithTotals(totals => totals with { Changes = table.Count(change => change.IsSignificant) });
    }

    public static void Annotate(BuildRun run, Dataset dataset, Job job)
    {
        if (dataset.CountParameters is { } parameters && PartFor(run, dataset) is { IsFinished: false } part)
        {
            var shards = job.Share(dataset.Shards);
            run.Progress.Begin(Stage, shards.Sum(shard => (long)shard.Sites));
            using var reads = new StoredReads(dataset, run.Options.Threads);
            var model = new CountModel(dataset.Tree, reads.Source, parameters, CountFitStage.OptionsOf(run));
            WriteShards(run, dataset, part, shards, reads, model);
        }
    }

    private static Part PartFor(BuildRun run, Dataset dataset) =>
        run.Part(DatasetLayout.EstimatesPart, dataset.PartName(DatasetLayout.CountModel.Part), run.Settings.MinChange);

    private static Part CandidatesFor(BuildRun run, Part estimates) => run.Part("candidates", estimates.Key);

    private static void WriteShards(
        BuildRun run, Dataset dataset, Part part, IReadOnlyList<Shard> shards, StoredReads reads, CountModel model) =>
        run.WriteShards(part, shards, (shard, stream) =>
        {
            // The candidates come first: the shard's own file is what marks it as done.
            var (sites, candidates) = model.Infer(reads.RangeOf(shard));
            CandidatesFor(run, part).Write(shard.FileName, file => CandidateFile.Write(file, candidates));
            EstimateShard.Write(stream, shard.Chromosome, dataset.Tree, reads.Starts(shard), sites.ChangeChance, (node, estimate) =>
                ColumnOf(sites.Nodes[node], estimate));
        });

    private static float[] ColumnOf(NodeEstimates node, Estimate estimate) => estimate switch
    {
        Estimate.Level => node.Estimate,
        Estimate.Lower => node.Lower,
        Estimate.Upper => node.Upper,
        _ => node.StateChances[estimate - Estimate.ChanceU],
    };

    private static Change ToRow(Genome genome, BranchChange change)
    {
        var span = new Interval(change.FirstStart, change.LastStart + Interval.SiteLength);
        var locus = new Locus(genome.Chromosomes[change.Sites.Chromosome], span);
        return new Change(locus, change.Branch, change.Sites.Count, (float)change.Delta, change.QValue, change.Alternative);
    }
}
