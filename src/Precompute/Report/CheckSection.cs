using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Samples;

namespace PhyloEpi.Tracks.Precompute.Report;

/// <summary>Whether the reads bear out the sheet and the tree.</summary>
/// <param name="Points">The samples in their first two principal components.</param>
/// <param name="Explained">Each component's share of the variance.</param>
/// <param name="TooAlike">By node, those with which a swap would go unseen.</param>
internal sealed record CheckSection(
    IReadOnlyList<SamplePoint> Points,
    IReadOnlyList<double> Explained,
    IReadOnlyList<FlagRow> Flags,
    IReadOnlyList<IReadOnlyList<int>> TooAlike,
    IReadOnlyList<string> Uncompared,
    IReadOnlyList<BranchCheck> Branches)
{
    public static CheckSection Of(Manifest manifest)
    {
        var (sources, _, check, branches) = manifest.Checks!;
        var samples = manifest.Samples;
        var points = check.Map.Points.Select(point =>
            new SamplePoint(samples[point.Sample].Name, samples[point.Sample].Node, point.X, point.Y));
        var flags = check.Findings.Select(finding => new FlagRow(
            samples[finding.Sample].Name,
            sources[finding.Sample].ToString(),
            finding.Flag.Word(),
            finding.Evidence,
            finding.Advice()));
        string[] uncompared = [.. check.Uncompared.Select(sample => samples[sample].Name)];
        return new CheckSection([.. points], check.Map.Explained, [.. flags], check.TooAlike, uncompared, branches);
    }
}

internal sealed record SamplePoint(string Sample, int Node, double X, double Y);

internal sealed record FlagRow(string Sample, string Source, string Flag, string Evidence, string Advice);
