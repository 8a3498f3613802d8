using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Model.Evaluation;
using PhyloEpi.Tracks.Precompute.PaperFit;

namespace PhyloEpi.Tracks.Precompute.Evaluation;

/// <summary>
/// Hides states, refits and scores the methods: for <c>evaluate</c>, and for the report of a build that asks for it.
/// </summary>
internal static class EvaluationStage
{
    /// <returns>The scores are null if nothing can be scored.</returns>
    public static (Dataset Dataset, ImputationScores? Scores) Run(BuildRun run, Dataset dataset, int seed)
    {
        var settings = dataset.Manifest.Options;
        var options = new EvaluationOptions(settings.Thresholds)
        {
            Seed = seed,
            RateCategories = settings.RateCategories,
            WithCountModel = !settings.PaperOnly,
            MostFitSites = PaperFitStage.MostSites(dataset),
        };
        var part = run.Part("evaluation", dataset.PartName(DatasetLayout.CallsPart), options);
        var work = Evaluator.Passes * dataset.Manifest.Totals.Sites;
        var evaluated = run.Make(dataset, part, "Hiding states and refitting", work, () =>
        {
            var reads = run.ReadsOf(dataset);
            var withThreads = options with { Threads = run.Options.Threads };
            part.WriteSummary(Evaluator.Run(dataset.Tree, reads.Source, withThreads, run.Progress.Advance));
        });
        return (evaluated, part.ReadSummary<ImputationScores?>());
    }
}
