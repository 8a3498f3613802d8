using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.Precompute.Parts;

namespace PhyloEpi.Tracks.Precompute.Sites;

/// <summary>Gives each site its category and rate, and imputes its missing states.</summary>
internal static class SiteStage
{
    private const string Stage = "Classifying sites";

    public static Dataset Run(BuildRun run, Dataset dataset)
    {
        var part = PartFor(run, dataset);
        var classified = run.Make(dataset, part, Stage, dataset.Manifest.Totals.Sites, () =>
            Classify(run, dataset, part, dataset.Shards));
        var tallies = run.Map(classified.Shards, shard => Tally(classified, shard));
        return classified.WithTotals(totals => totals with
        {
            SitesByCategory = [.. Enum.GetValues<RateCategory>()
                .Select(category => tallies.Sum(tally => (long)tally.ByCategory[(int)category]))],
            ImputedStates = tallies.Sum(tally => (long)tally.Imputed),
        });
    }

    public static void Annotate(BuildRun run, Dataset dataset, Job job)
    {
        if (PartFor(run, dataset) is { IsFinished: false } part)
        {
            var shards = job.Share(dataset.Shards);
            run.Progress.Begin(Stage, shards.Sum(shard => (long)shard.Sites));
            Classify(run, dataset, part, shards);
        }
    }

    private static Part PartFor(BuildRun run, Dataset dataset) =>
        run.Part(DatasetLayout.SitesPart, dataset.PartName(DatasetLayout.Model.Part));

    private static void Classify(BuildRun run, Dataset dataset, Part part, IReadOnlyList<Shard> shards)
    {
        var models = dataset.Models;
        var classifiers = models.ByChromosome.Values.Append(models.Genome).ToDictionary(
            fit => fit.Parameters, fit => new SiteClassifier(dataset.Tree, fit.Parameters));
        run.WriteShards(part, shards, (shard, stream) =>
        {
            using var calls = dataset.OpenCalls(shard);
            var counts = calls.Read(..);
            var observed = Observations.Of(counts, dataset.Tree, run.Settings.Thresholds);
            var sites = classifiers[models.For(shard.Chromosome.Name)].Classify(observed.States);
            SiteShard.Write(stream, shard.Chromosome, dataset.Tree, counts.Starts, sites, observed.Levels);
        });
    }

    private static (int[] ByCategory, int Imputed) Tally(Dataset dataset, Shard shard)
    {
        using var sites = dataset.OpenSites(shard);
        var imputed = 0;
        for (var node = 0; node < dataset.Tree.Count; node++)
        {
            foreach (var level in sites.Levels(node))
            {
                imputed += float.IsNaN(level) ? 1 : 0;
            }
        }

        return ([.. Enum.GetValues<RateCategory>().Select(category => sites.Categories.Count(category))], imputed);
    }
}
