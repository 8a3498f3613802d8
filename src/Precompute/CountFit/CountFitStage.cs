using System.Text.Json.Nodes;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats.Parameters;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Changes;
using PhyloEpi.Tracks.Model.Levels;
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

    public static CountOptions OptionsOf(BuildRun run) => new(run.Settings.Thresholds, run.Settings.MinChange, run.Options.Threads);

    private static IEnumerable<string> Notes(BuildRun run, Dataset dataset)
    {
        var samples = dataset.Manifest.Samples;
        if (run.GivenCountModel is { } given)
        {
            yield return "The count model was not fitted: its parameters come from --params.";
            if (given.Correction is { } correction && correction.Thresholds != run.Settings.Thresholds)
            {
                yield return "Those parameters were fitted for other thresholds, so p_u, p_p and p_m are less sharp where reads "
                    + "are missing.";
            }
        }
        else if (samples.DistinctBy(sample => sample.Node).Count() == samples.Count)
        {
            yield return "No cell type has replicates, so the count model cannot tell a faulty sample from a real change.";
        }

        if (samples.Count(sample => !sample.HasCounts) is > 0 and var levelsOnly)
        {
            yield return $"{levelsOnly} of the samples have no read counts. "
                + $"The count model takes each of their levels as {CountSource.NominalDepth} reads.";
        }

        if (BranchSplit.Of(dataset.Tree, samples).Where(split => split.Twins.Length > 0).ToList() is [var first, ..] splits)
        {
            var names = dataset.Tree.Names;
            yield return $"No reads can tell a change on the branch to {names[first.Branch]} from one on the branch to "
                + $"{names[first.Twins[0]]}, as the ancestor between them has no samples. Such changes are listed once, "
                + $"under {names[first.Branch]}, with the other as their alternative."
                + (splits.Count > 1 ? $" The same holds for {splits.Count - 1} more of the branches." : "");
        }
    }
}
