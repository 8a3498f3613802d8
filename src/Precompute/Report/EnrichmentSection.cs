using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Model.Changes;
using PhyloEpi.Tracks.Model.Enrichment;

namespace PhyloEpi.Tracks.Precompute.Report;

/// <summary>A column of the figure.</summary>
/// <param name="Alike">The sets with nearly the same changes, on the branch that it was chosen for.</param>
internal sealed record TopSet(string Kind, string Collection, string Name, string[] Alike, SetResult[] Results);

/// <summary>A set on a branch where it is significant.</summary>
internal sealed record SetResult(int Branch, bool IsGain, int Hits, double Expected, double QValue, string[] Caveats);

/// <param name="Tested">By node, whether its gains or its losses were tested.</param>
internal sealed record EnrichmentSection(
    int Sets, int TestedContrasts, int EnrichedContrasts, int LeastPlaces, double MaxQValue,
    bool[] Tested, TopSet[] Top)
{
    private const int MostSets = 32;
    private const int MostSetsOfAKindAndContrast = 4;

    public static EnrichmentSection Of(Dataset dataset, EnrichmentSummary summary)
    {
        using var table = dataset.OpenEnrichment();
        var tested = new bool[dataset.Tree.Count];
        List<EnrichedSet> significant = [];
        foreach (var row in table)
        {
            tested[row.Contrast.Branch] |= row.Places >= SetTest.LeastChanges;
            if (row.IsSignificant)
            {
                significant.Add(row);
            }
        }

        var bySet = significant.ToLookup(Key);
        var top = Chosen(significant, KindOf)
            .OrderBy(group => (KindOf(group[0]), group[0].Contrast.Branch, group[0].Contrast.IsGain, group[0].QValue))
            .Select(group => new TopSet(
                KindOf(group[0]).ToString(),
                summary.Collections[group[0].Collection].Name,
                group[0].Set!,
                [.. group.Skip(1).Select(row => row.Set!)],
                [.. bySet[Key(group[0])].Select(ResultOf)]));
        var sets = summary.Collections.Sum(collection => collection.Sets);
        return new EnrichmentSection(
            sets, summary.Tested, summary.Enriched, SetTest.LeastChanges, SetTest.SignificantQValue, tested, [.. top]);

        SetKind KindOf(EnrichedSet row) => summary.Collections[row.Collection].Kind;
    }

    private static (int Collection, string? Set) Key(EnrichedSet row) => (row.Collection, row.Set);

    private static SetResult ResultOf(EnrichedSet row) =>
        new(row.Contrast.Branch, row.Contrast.IsGain, row.Hits, row.Expected, row.QValue, [.. row.Caveats.Words()]);

    // Every branch's first group comes before any branch's second, so that no one branch can fill the figure.
    private static IEnumerable<EnrichedSet[]> Chosen(List<EnrichedSet> significant, Func<EnrichedSet, SetKind> kindOf)
    {
        var groups = significant.GroupBy(row => (row.Contrast, Kind: kindOf(row)))
            .SelectMany(rows => rows.GroupBy(row => row.Group).Take(MostSetsOfAKindAndContrast).Index())
            .OrderBy(group => (group.Index, group.Item.First().QValue))
            .Select(group => group.Item.ToArray());
        HashSet<(int, string?)> shown = [];
        foreach (var group in groups)
        {
            if (shown.Count < MostSets && !group.Any(row => shown.Contains(Key(row))))
            {
                shown.Add(Key(group[0]));
                yield return group;
            }
        }
    }
}
