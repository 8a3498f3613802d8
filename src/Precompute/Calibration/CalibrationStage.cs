using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Model.Evaluation;
using PhyloEpi.Tracks.Precompute.CountFit;

namespace PhyloEpi.Tracks.Precompute.Calibration;

/// <summary>Checks the build's own count model on hidden states, for a report that has no evaluation to show.</summary>
internal static class CalibrationStage
{
    /// <returns>The calibration is null if nothing can be scored.</returns>
    public static (Dataset Dataset, CountCalibration? Calibration) Run(BuildRun run, Dataset dataset)
    {
        var part = run.Part("calibration", dataset.PartName(DatasetLayout.CountModel.Part));
        var checkedDataset = run.Make(dataset, part, "Checking calibration", 1, () =>
        {
            var reads = run.ReadsOf(dataset);
            var options = CountFitStage.OptionsOf(run);
            part.WriteSummary(CountCalibration.Of(dataset.Tree, reads.Source, dataset.CountParameters!, options));
        });
        return (checkedDataset, part.ReadSummary<CountCalibration?>());
    }
}
