using System.Text.Json.Nodes;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats.Parameters;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Levels;
using PhyloEpi.Tracks.Model.Levels.Fitting;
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

        if (!dataset.Manifest.Samples.Any(sample => sample.HasCounts))
        {
            return dataset.WithNotes(["The count model was left out: no sample has read counts."]);
        }

        var part = run.Part(
            DatasetLayout.CountModel.Part,
            dataset.PartName(DatasetLayout.CallsPart),
            dataset.ChecksumOf(InputRole.Parameters),
            Digest.Of(dataset.Manifest.Samples),
            run.Settings.Thresholds);
        dataset = run.Make(dataset, part, "Fitting the count model", 1, () =>
        {
            using var reads = new StoredReads(dataset, run.Options.Threads);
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
        var samples = dataset.Manifest.Samples;
        if (run.GivenCountModel is { } given)
        {
            yield return "The count model was not fitted: its parameters come from --params.";
            if (given.Correction is { } correction && correction.Thresholds != run.Settings.Thresholds)
            {
                yield return "Those parameters were fitted for other thresholds, so p_u, p_p and p_m are less sharp "
                    + "where reads are missing.";
            }
        }

        var levelsOnly = samples.Count(sample => !sample.HasCounts);
        if (levelsOnly > 0)
        {
            yield return $"{levelsOnly} of the samples have no read counts. "
                + $"The count model takes each of their levels as {CountSource.NominalDepth} reads.";
        }
    }
}
