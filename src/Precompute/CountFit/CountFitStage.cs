using System.Text.Json.Nodes;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats.Parameters;
using PhyloEpi.Tracks.Model.Levels;
using PhyloEpi.Tracks.Model.Levels.Fitting;
using PhyloEpi.Tracks.Model.Noise.Platforms;
using PhyloEpi.Tracks.Precompute.Parts;

namespace PhyloEpi.Tracks.Precompute.CountFit;

/// <summary>Fits the count model, or takes the given parameters, unless the build is to go without it.</summary>
internal static class CountFitStage
{
    public static Dataset Run(BuildRun run, Dataset dataset)
    {
        if (run.Settings.PaperOnly)
        {
            return dataset;
        }

        var part = run.Part(
            DatasetLayout.CountModel.Part,
            dataset.PartName(DatasetLayout.CallsPart),
            dataset.ChecksumOf(InputRole.Parameters),
            Digest.Of(dataset.Manifest.Samples),
            run.Settings.Thresholds);
        dataset = run.Make(dataset, part, "Fitting the count model", 1, () =>
        {
            var reads = run.ReadsOf(dataset);
            var parameters = run.GivenCountModel ?? CountModelFit.Fit(dataset.Tree, reads.Source, OptionsOf(run));
            var json = new JsonObject { [CountParameterFile.Key] = CountParameterFile.ToJson(parameters) };
            part.WriteText(DatasetLayout.CountModel.Name, ParameterFile.ToText(json));
            run.Progress.Advance(1);
        });
        return dataset.WithNotes(Notes(run, dataset));
    }

    public static CountOptions OptionsOf(BuildRun run) =>
        new(run.Settings.Thresholds, run.Settings.MinChange, run.Options.Threads);

    private static IEnumerable<string> Notes(BuildRun run, Dataset dataset)
    {
        if (run.GivenCountModel is { } given)
        {
            yield return "The count model was not fitted: its parameters come from --params.";
            if (given.Correction is { } correction && correction.Thresholds != run.Settings.Thresholds)
            {
                yield return "Those parameters were fitted for other thresholds, so p_u, p_p and p_m are less sharp "
                    + "where reads are missing.";
            }
        }

        var guessed = Platform.WithoutReplicates(dataset.Manifest.Samples).Count();
        if (guessed > 0)
        {
            yield return $"No replicates show how noisy the levels of {guessed} of the samples are. "
                + "That is guessed, cautiously, from how related cell types differ.";
        }
    }
}
