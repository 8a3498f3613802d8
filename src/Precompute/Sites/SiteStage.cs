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

    // Each file's totals wait in a draft of their own, so that those of a cluster's jobs can be added up.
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
            var files = job.Share(dataset.ShardsByFile);
            run.Progress.Begin(Stage, files.SelectMany(shards => shards).Sum(shard => (long)shard.Sites));
            stage.Classify(files);
        }
    }

    private void ClassifyAll() => part.WriteSummary(SiteTally.Sum(Classify(dataset.ShardsByFile)));

    private SiteTally[] Classify(IReadOnlyList<IReadOnlyList<Shard>> files)
    {
        var models = dataset.Models;
        var classifiers = models.ByChromosome.Values.Append(models.Genome)
            .ToDictionary(fit => fit.Parameters, fit => new SiteClassifier(dataset.Tree, fit.Parameters));
        return run.Map(files, shards =>
        {
            var file = shards[0].FileName;
            var tally = part.Has(file) && tallies.Has(file)
                ? SiteTally.Read(tallies.DraftPath(file))
                : Classify(shards, shard => classifiers[models.For(shard.Chromosome.Name)]);
            run.Progress.Advance(shards.Sum(shard => shard.Sites));
            return tally;
        });
    }

    private SiteTally Classify(IReadOnlyList<Shard> shards, Func<Shard, SiteClassifier> classifierOf)
    {
        List<SiteTally> byShard = [];
        part.WriteShards(shards, shard =>
        {
            using var calls = dataset.OpenCalls(shard);
            var counts = calls.Read(..);
            var observed = Observations.Of(counts, dataset.Tree, run.Settings.Thresholds);
            var sites = classifierOf(shard).Classify(observed.States);
            byShard.Add(SiteTally.Of(sites, observed));
            return SiteShard.Rows(shard.Chromosome, dataset.Tree, counts, sites, observed.Levels);
        });

        var tally = SiteTally.Sum(byShard);
        tallies.Write(shards[0].FileName, tally.Write);
        return tally;
    }
}
