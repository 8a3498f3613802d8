using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Formats.Bbi;
using PhyloEpi.Tracks.Model.Changes;
using PhyloEpi.Tracks.Model.Changes.Scan;
using PhyloEpi.Tracks.Precompute.CountFit;
using PhyloEpi.Tracks.Precompute.Parts;
using PhyloEpi.Tracks.Regions;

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

        var part = run.Part(
            DatasetLayout.Changes.Part,
            dataset.PartName(DatasetLayout.CallsPart),
            Digest.Of(dataset.Manifest.Samples),
            run.Settings.MinChange);
        var called = run.Make(dataset, part, "Calling changes", dataset.Manifest.Totals.Sites, () =>
            Write(run, dataset, part));
        var summary = part.ReadSummary<Summary>();
        return called
            .WithTotals(totals => totals with { Changes = summary.Significant, ChangesWithCaveats = summary.WithCaveats })
            .WithNotes(summary.Notes);
    }

    private static void Write(BuildRun run, Dataset dataset, Part part)
    {
        using var reads = new StoredReads(dataset, run.Options.Threads);
        var caller = new ChangeCaller(dataset.Tree, reads.Source, CountFitStage.OptionsOf(run));
        var changes = caller.Call(run.Progress.Advance).ConvertAll(change => ToRow(dataset.Genome, change));
        part.Write(DatasetLayout.Changes.Name, stream =>
            ChangeTable.Write(stream, dataset.Genome, dataset.Tree, changes));
        part.WriteSummary(new Summary(
            changes.Count(change => change.IsSignificant),
            changes.Count(change => change.IsSignificant && change.Caveats != Caveats.None),
            [.. ChangeNotes.Of(dataset, changes, caller.Trends.BranchDeltas)]));
    }

    private static Change ToRow(Genome genome, BranchChange change)
    {
        var span = new Interval(change.FirstStart, change.LastStart + Interval.SiteLength);
        var locus = new Locus(genome.Chromosomes[change.Sites.Chromosome], span);
        return new Change(locus, change.Since, change.Branch, change.Sites.Count, change.Delta, change.QValue)
        {
            Alternative = change.Alternative,
            Kind = change.Kind,
            Caveats = change.Caveats,
        };
    }

    private sealed record Summary(int Significant, int WithCaveats, IReadOnlyList<string> Notes);
}
