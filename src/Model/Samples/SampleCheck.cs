using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Samples;

/// <summary>Whether each sample is what the sheet says.</summary>
/// <param name="Findings">In the order of the samples.</param>
/// <param name="TooAlike">By node, the cell types with which a swap would go unseen.</param>
/// <param name="Uncompared">Samples that share too few sites with the others for their label to be checked.</param>
public sealed record SampleCheck(
    IReadOnlyList<Finding> Findings,
    IReadOnlyList<IReadOnlyList<int>> TooAlike,
    IReadOnlyList<int> Uncompared,
    SampleMap Map)
{
    // Faults of a library show at any few thousand sites.
    private const int LibrarySites = 12_288;

    /// <param name="misread">The disjoint and inverted samples, which are found as the files are merged.</param>
    /// <param name="isNamedFor">
    /// Whether a sample's file is named for a node. It settles only who is at fault in a swap.
    /// </param>
    public static SampleCheck Run(
        LineageTree tree,
        SitePanel panel,
        IReadOnlyList<Finding>? misread = null,
        Func<int, int, bool>? isNamedFor = null)
    {
        List<Finding> findings = [.. misread ?? []];
        int[] unusable = [.. findings.Select(finding => finding.Sample)];
        var libraries = panel.Thinned(LibrarySites).Without(unusable);
        findings.AddRange(Conversion.Failures(libraries));

        var profiles = panel.ProfilesWithout(unusable);
        var distances = SampleDistances.Of(profiles);
        int[] usable = [.. Enumerable.Range(0, panel.Samples.Count).Except(unusable)];
        var comparable = distances.Comparable(usable);
        var labels = new Labels(tree, panel.Samples, comparable);
        var scatter = new Scatter(libraries);
        findings.AddRange(Duplicates(scatter, labels));

        var swaps = new Swaps(labels, distances);
        findings.AddRange(swaps.Find(isNamedFor ?? ((_, _) => false)));
        findings.AddRange(new Mixtures(labels, profiles, distances, scatter.Noises).Find());
        findings.AddRange(new LoneSwaps(labels, distances).Find());
        findings.AddRange(scatter.Noisy(findings.Select(finding => finding.Sample).ToHashSet()));
        return new SampleCheck(
            [.. findings.OrderBy(finding => finding.Sample).ThenBy(finding => finding.Flag)],
            swaps.TooAlike(),
            [.. usable.Except(comparable)],
            SampleMap.Of(distances, comparable));
    }

    public IEnumerable<int> Flagged() => Findings.Select(finding => finding.Sample).Distinct();

    private static IEnumerable<Finding> Duplicates(Scatter scatter, Labels labels)
    {
        foreach (var (sample, twin) in scatter.Copies())
        {
            // Of two copies under one label, the first is as good as any sample.
            if (twin < sample || labels.Samples[twin].Node != labels.Samples[sample].Node)
            {
                labels.SetAside(sample);
            }

            var evidence = $"holds the same data as {labels.Samples[twin].Name}.";
            yield return new Finding(sample, SampleFault.Duplicate, evidence) { LooksLike = labels.CellTypeOf(twin) };
        }
    }
}
