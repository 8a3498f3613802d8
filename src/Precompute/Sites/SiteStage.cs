using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.Precompute.Parts;

namespace PhyloEpi.Tracks.Precompute.Sites;

/// <summary>Gives each site its category and rate, and imputes its missing states.</summary>
internal sealed class SiteStage
{
    private const string Stage = "Classifying sites";

    private readonly BuildRun run;
    private readonly Dataset dataset;
    private readonly Part part;

    // Each shard's totals wait in a draft of their own, so that those of a cluster's jobs can be added up.
    private readonly Part tallies;

    private SiteStage(BuildRun run, Dataset dataset)
    {
        this.run = run;
        this.dataset = dataset;
        part = run.Part(DatasetLayout.SitesPart, dataset.PartName(DatasetLayout.Model.Part));
        tallies = run.Part("tallies", part.Key);
    }

    public static Dataset Run(BuildRun run, Dataset dataset)
    {
        var stage = new SiteStage(run, dataset);
        dataset = run.Make(dataset, stage.part, Stage, dataset.Manifest.Totals.Sites, stage.ClassifyAll);
        var tally = stage.part.ReadSummary<SiteTally>();
        return dataset.WithTotals(totals => totals with
        {
            SitesByCategory = tally.SitesByCategory,
            ImputedStates = tally.ImputedStates,
        });
    }

    public static void Annotate(BuildRun run, Dataset dataset, Job job)
    {
        var stage = new SiteStage(run, dataset);
        if (!stage.part.IsFinished)
        {
            var shards = job.Share(dataset.Shards);
            run.Progress.Begin(Stage, shards.Sum(shard => (long)shard.Sites));
            stage.Classify(shards);
        }
    }

    private void ClassifyAll() => part.WriteSummary(SiteTally.Sum(Classify(dataset.Shards)));

    private SiteTally[] Classify(IReadOnlyList<Shard> shards)
    {
        var models = dataset.Models;
        var classifiers = models.ByChromosome.Values.Append(models.Genome)
            .ToDictionary(fit => fit.Parameters, fit => new SiteClassifier(dataset.Tree, fit.Parameters));
        return run.Map(shards, shard =>
        {
            var tally = part.Has(shard.FileName) && tallies.Has(shard.FileName)
                ? SiteTally.Read(tallies.DraftPath(shard.FileName))
                : Classify(shard, classifiers[models.For(shard.Chromosome.Name)]);
            run.Progress.Advance(shard.Sites);
            return tally;
        });
    }

    private SiteTally Classify(Shard shard, SiteClassifier classifier)
    {
        using var calls = dataset.OpenCalls(shard);
        var counts = calls.Read(..);
        var observed = Observations.Of(counts, dataset.Tree, run.Settings.Thresholds);
        var sites = classifier.Classify(observed.States);
        part.Write(shard.FileName, stream =>
            SiteShard.Write(stream, shard.Chromosome, dataset.Tree, counts, sites, observed.Levels));

        var tally = SiteTally.Of(sites, observed);
        tallies.Write(shard.FileName, tally.Write);
        return tally;
    }
}
