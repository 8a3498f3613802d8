using System.Text.RegularExpressions;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Model.Samples;
using PhyloEpi.Tracks.Precompute.Ingest;

namespace PhyloEpi.Tracks.Precompute.Checks;

/// <summary>Joins the check of the samples to the files that they came from.</summary>
public static class StudySamples
{
    internal static SampleCheck Check(Study study, SitePanel panel, IReadOnlyList<Finding> misread)
    {
        var sources = Sources(study);
        var names = study.Tree.Names;
        return SampleCheck.Run(study.Tree, panel, misread, (sample, node) => IsNamedFor(sources[sample], names[node]));
    }

    public static SampleSource[] Sources(Study study) =>
    [
        .. from file in study.Files
           from sample in file.Layout.Samples
           select new SampleSource(file.Name, sample.Label),
    ];

    /// <summary>As CD4_rep1.cov is for CD4, and CD45_rep1.cov is not.</summary>
    private static bool IsNamedFor(SampleSource source, string cellType) => Regex.IsMatch(
        source.Column == "" ? source.File : source.Column,
        $@"(?<![\p{{L}}\d]){Regex.Escape(cellType)}(?![\p{{L}}\d])",
        RegexOptions.IgnoreCase);
}
