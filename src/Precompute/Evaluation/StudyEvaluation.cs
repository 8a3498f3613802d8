using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Model.Evaluation;
using PhyloEpi.Tracks.Precompute.Ingest;

namespace PhyloEpi.Tracks.Precompute.Evaluation;

/// <summary>The scores of a study that is read just for them.</summary>
/// <param name="Notes">What was assumed in reading it.</param>
public sealed record StudyEvaluation(ImputationScores Scores, bool Simulated, IReadOnlyList<string> Notes)
{
    /// <summary>The reads are kept in a temporary folder meanwhile, so a study need not fit in memory.</summary>
    public static StudyEvaluation Of(
        StudyOptions study, AnalysisSettings settings, int seed, int threads, IBuildProgress progress)
    {
        var (dataset, scores) = ScratchFolder.Use("evaluate", scratch =>
        {
            var options = new BuildOptions(study, scratch.Path) { Settings = settings, Threads = threads };
            using var run = new BuildRun(options, progress, scratch: scratch);
            return EvaluationStage.Run(run, CallStage.Run(run), seed);
        });
        if (scores is null)
        {
            throw InputException.In(study.Samples, "no hidden state has another observation at its site, so nothing "
                + "can be scored. An evaluation needs at least two cell types that share sites.");
        }

        return new StudyEvaluation(scores, dataset.Manifest.Simulated, dataset.Manifest.Notes);
    }
}
