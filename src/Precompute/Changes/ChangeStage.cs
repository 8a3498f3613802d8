using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model.Changes;
using PhyloEpi.Tracks.Model.Changes.Design;
using PhyloEpi.Tracks.Precompute.CountFit;
using PhyloEpi.Tracks.Precompute.Parts;

namespace PhyloEpi.Tracks.Precompute.Changes;

/// <summary>Finds the places that gain or lose methylation on each branch.</summary>
internal static class ChangeStage
{
    public static Dataset Run(BuildRun run, Dataset dataset)
    {
        if (!dataset.HasCountModel)
        {
            return dataset;
        }

        var checks = dataset.Manifest.Checks!;
        var doubts = CheckCaveats.Of(dataset.Tree, dataset.Manifest.Samples, checks.Samples.Flagged(), checks.Branches);
        var part = run.Part(
            DatasetLayout.Changes.Part,
            dataset.PartName(DatasetLayout.CallsPart),
            Digest.Of(dataset.Manifest.Samples),
            string.Join(';', doubts),
            run.Settings.MinChange);
        var called = run.Make(dataset, part, "Calling changes", dataset.Manifest.Totals.Sites, () =>
            Write(run, dataset, part, doubts));
        var summary = part.ReadSummary<Summary>();
        return called
            .WithTotals(totals => totals with { Changes = summary.Significant })
            .WithTotals(totals => totals with { ChangesWithCaveats = summary.WithCaveats })
            .With(manifest => manifest with { GlobalDeltas = summary.GlobalDeltas })
            .WithNotes(summary.Notes);
    }

    /// <param name="doubts">By branch, the caveats that follow from the checks of the samples and the tree.</param>
    private static void Write(BuildRun run, Dataset dataset, Part part, Caveats[] doubts)
    {
        var reads = run.ReadsOf(dataset);
        var caller = new ChangeCaller(dataset.Tree, reads.Source, CountFitStage.OptionsOf(run));
        var changes = caller.Call(doubts, run.Progress.Advance);
        Memory.Release();
        part.Write(DatasetLayout.Changes.Name, stream =>
            ChangeTable.Write(stream, dataset.Genome, dataset.Tree, changes));
        var significant = changes.Where(change => change.QValue <= Change.SignificantQValue);
        part.WriteSummary(new Summary(
            significant.Count(),
            significant.Count(change => change.Caveats != Caveats.None),
            [.. ChangeNotes.Of(dataset, significant, caller.Trends.BranchDeltas)],
            [.. caller.Trends.BranchDeltas.Select(delta => double.IsNaN(delta) ? (double?)null : delta)]));
    }

    private sealed record Summary(
        int Significant, int WithCaveats, IReadOnlyList<string> Notes, IReadOnlyList<double?> GlobalDeltas);
}
