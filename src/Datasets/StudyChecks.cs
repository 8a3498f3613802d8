using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Samples;

namespace PhyloEpi.Tracks.Datasets;

/// <summary>What a build found when it tested the sheet and the tree against the reads.</summary>
/// <param name="Sources">By sample, as are the tallies.</param>
public sealed record StudyChecks(
    IReadOnlyList<SampleSource> Sources,
    IReadOnlyList<SampleTally> Tallies,
    SampleCheck Samples,
    IReadOnlyList<BranchCheck> Branches);

/// <param name="File">As the sample sheet names it; only the file's name if that is an absolute path.</param>
/// <param name="Column">Empty unless the file is a table of several samples.</param>
public sealed record SampleSource(string File, string Column)
{
    public override string ToString() => Column == "" ? File : $"{File}, {Column}";
}
