using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Samples;
using PhyloEpi.Tracks.Precompute.Ingest;

namespace PhyloEpi.Tracks.Precompute.Checks;

/// <summary>Tests whether each sample is what the sheet says, and how well the reads bear out each branch.</summary>
internal static class CheckStage
{
    public static Dataset Run(BuildRun run, Dataset dataset)
    {
        var origins = dataset.Manifest.Samples.Select(sample => $"{sample.Donor}\t{sample.Batch}");
        var part = run.Part(DatasetLayout.ChecksPart, [dataset.PartName(DatasetLayout.CallsPart), .. origins]);
        var withPart = run.Make(
            dataset, part, "Checking samples and tree", work: 1, () => part.WriteSummary(Check(run, dataset)));
        var checks = part.ReadSummary<StudyChecks>();
        return withPart.With(manifest => manifest with { Checks = checks })
            .WithNotes(CheckNotes.OnSamples(checks.Samples, dataset.Manifest.Samples, checks.Sources))
            .WithNotes(CheckNotes.OnBranches(checks.Branches, dataset.Tree));
    }

    private static StudyChecks Check(BuildRun run, Dataset dataset)
    {
        var reads = run.ReadsOf(dataset);
        var panel = SitePanel.Of(reads.Source, SitePanel.QuickSize);
        var samples = StudySamples.Check(run.Study, panel, CallStage.Flags(dataset));
        return new StudyChecks(
            StudySamples.Sources(run.Study),
            SampleTally.Of(dataset, run.Options.Threads),
            samples,
            BranchCheck.Run(dataset.Tree, panel, leftOut: [.. samples.Flagged()]));
    }
}
