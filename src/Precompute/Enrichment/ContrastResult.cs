using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Model.Changes;
using PhyloEpi.Tracks.Model.Enrichment;
using PhyloEpi.Tracks.Model.Enrichment.Matching;

namespace PhyloEpi.Tracks.Precompute.Enrichment;

/// <summary>The background of one branch and direction, and its rows of the table of enrichment.</summary>
internal sealed class ContrastResult
{
    private readonly SetSource[] collections;
    private readonly Caveats[] caveats;
    private readonly List<(EnrichedSet Row, int[] Changes)> rows = [];

    /// <param name="caveats">By row of the table of changes.</param>
    public ContrastResult(Contrast contrast, Survey survey, IReadOnlyList<SetFamily> families, Caveats[] caveats)
    {
        Contrast = contrast;
        this.caveats = caveats;
        collections = [.. families.SelectMany(family => family.Collections)];
        var usual = new Background(survey, contrast);
        foreach (var family in families)
        {
            var background = family.Survey == survey ? usual : new Background(family.Survey, contrast);
            AddRows(family, background, families.Count);
        }

        Matched = [.. usual.Changes, .. usual.EvenControls()];
    }

    public Contrast Contrast { get; }

    /// <summary>The changes and their controls, by their numbers in the survey.</summary>
    public int[] Matched { get; }

    /// <summary>The strongest first, each with the rows of the changes behind it.</summary>
    public IEnumerable<(EnrichedSet Row, int[] Changes)> Rows =>
        rows.OrderBy(own => own.Row.Set is null).ThenBy(own => own.Row.QValue).ThenBy(own => own.Row.PValue);

    public bool IsTested => rows.Exists(own => own.Row.Places >= SetTest.LeastChanges);

    public bool IsEnriched => rows.Exists(own => own.Row.IsSignificant);

    private void AddRows(SetFamily family, Background background, int kinds)
    {
        var places = background.Changes.Length;
        var tests = places < SetTest.LeastChanges ? [] : Ranking.Of(family.Test(background), background.Changes, kinds);

        // Of thousands of gene sets most have no hit. A feature that the changes avoid is worth its row.
        foreach (var test in tests.Where(test => test.Hits > 0 || family.Kind == SetKind.Features))
        {
            var (collection, name) = family.Sets[test.Set];
            var changes = Array.ConvertAll(test.Changes, change => background.Places[change].Row);
            var row = new EnrichedSet(Contrast, NumberOf(collection), places)
            {
                Set = name,
                Hits = test.Hits,
                Expected = test.Expected,
                PValue = test.PValue,
                QValue = test.QValue,
                Group = test.Group is { } leader ? family.Sets[leader].Name : null,
                Caveats = CommonCaveats(changes),
                Genes = string.Join(',', test.Genes),
            };
            rows.Add((row, changes));
        }

        var listed = rows.Select(own => own.Row.Collection);
        int[] unlisted = [.. family.Collections.Select(collection => NumberOf(collection.Name)).Except(listed)];
        rows.AddRange(unlisted.Select(number => (new EnrichedSet(Contrast, number, places), Array.Empty<int>())));
    }

    private int NumberOf(string collection) => Array.FindIndex(collections, other => other.Name == collection);

    private Caveats CommonCaveats(int[] changes)
    {
        var common = Caveats.None;
        foreach (var caveat in Enum.GetValues<Caveats>())
        {
            common |= 2 * changes.Count(change => (caveats[change] & caveat) != 0) > changes.Length ? caveat : 0;
        }

        return common;
    }
}
