using PhyloEpi.Tracks.Model.Enrichment;
using PhyloEpi.Tracks.Model.Enrichment.Matching;
using PhyloEpi.Tracks.Model.Enrichment.Sets;

namespace PhyloEpi.Tracks.Model.Tests.Enrichment;

/// <summary>Made-up places on one chromosome, and the losses of the one branch.</summary>
public sealed class BackgroundTests
{
    private const int Count = 20_000;
    private const int FarApart = 30_000;

    private static readonly Contrast Losses = new(Branch: 1, IsGain: false);

    private readonly Random random = new(2);

    [Fact]
    public void ASetThatOnlyGoesWithDepthAndLevelIsNotEnrichedButOneThatGoesWithChangeIs()
    {
        var depths = Arrays.Of(Count, _ => (byte)random.Next(256));
        var levels = Arrays.Of(Count, _ => (byte)random.Next(256));
        double Ease(int place) => depths[place] / 255.0 * levels[place] / 255.0;
        var isCause = Arrays.Of(Count, _ => random.Next(20) == 0);
        var survey = SurveyOf(place => random.NextDouble() < Ease(place) * (isCause[place] ? 0.3 : 0.1));
        for (var place = 0; place < Count; place++)
        {
            survey.OnBranches[place, Losses.Branch] = new BranchTraits(depths[place], levels[place]);
        }

        var sets = Arrays.Of(Count, place => Enumerable.Range(0, 201)
            .Where(set => set == 0 ? isCause[place] : random.NextDouble() < 0.4 * Ease(place)).ToArray());

        var background = new Background(survey, Losses);
        var tests = new PlaceSets(201, sets).Test(background);

        Assert.True(tests[0].PValue < 1e-10);
        Assert.InRange(tests[1..].Count(test => test.PValue <= 0.05), 3, 16);
        Assert.Equal(1, tests[1..].Average(test => test.Hits / test.Expected), 0.02);

        int[] controls = [.. background.EvenControls()];
        Assert.Equal(background.Changes.Average(Ease), controls.Average(Ease), 0.02);
        Assert.Equal(controls.Length, controls.Except(background.Changes).Count());
    }

    [Fact]
    public void ChangesThatComeInClustersGiveNoFalseEnrichmentForDomainsThatHoldThem()
    {
        // Ten places lie within 5 kb, and change together. A set is a random tenth of such clusters.
        var changes = Arrays.Of(Count / 10, _ => random.Next(10) == 0);
        var survey = SurveyOf(place => changes[place / 10], place => (place / 10 * FarApart) + (place % 10 * 500));
        var sets = Arrays.Of(Count / 10, _ => Enumerable.Range(0, 300).Where(_ => random.Next(10) == 0).ToArray());

        var background = new Background(survey, Losses);
        var tests = new PlaceSets(300, Arrays.Of(Count, place => sets[place / 10])).Test(background);

        Assert.Equal(changes.Count(isChanged => isChanged), background.Changes.Length);
        Assert.InRange(tests.Count(test => test.PValue <= 0.05), 3, 24);
    }

    [Fact]
    public void AGeneCountsOnceAndALargeOneIsExpectedToBeHit()
    {
        var background = new Background(SurveyOf(place => place < 17 || place % 100 == 0), Losses);
        GeneReach[][] sets =
        [
            [new("Many", 0, 17), new("Neighbour", 10, 30)],
            [.. Enumerable.Range(1, 8).Select(gene => new GeneReach($"Small{gene}", 100 * gene, (100 * gene) + 2))],
            [.. Enumerable.Range(1, 8).Select(gene => new GeneReach($"Large{gene}", 1000 * gene, 1000 * (gene + 1)))],
        ];

        var tests = new GeneSets(sets).Test(background);

        Assert.Equal([(1, 17), (8, 8), (8, 80)], tests.Select(test => (test.Hits, test.Changes.Length)));
        Assert.Equal(["Many", "Neighbour"], tests[0].Genes);
        var miss = 1 - (216.0 / Count);
        Assert.Equal(1 - Math.Pow(miss, 30), tests[0].PValue, 1e-9);
        Assert.Equal(1, tests[1].PValue / Math.Pow(1 - (miss * miss), 8), 1e-6);
        Assert.True(tests[2].PValue > 0.99);
    }

    [Fact]
    public void TheFoldDoesNotShrinkWhereTheControlsAreASample()
    {
        // Half of the changes are in the set, and a twentieth of the controls, of which one in a thousand was drawn.
        var survey = SurveyOf(place => place % 2 == 0) with { KeptShare = _ => 0.001 };
        var sets = Arrays.Of(Count, place => place % 4 == 0 || place % 40 == 1 ? new[] { 0 } : []);

        var test = Assert.Single(new PlaceSets(1, sets).Test(new Background(survey, Losses)));

        Assert.Equal(10, test.Hits / test.Expected, 0.1);
    }

    private static Survey SurveyOf(Func<int, bool> isChange, Func<int, int>? startOf = null)
    {
        var places = Arrays.Of(Count, place =>
        {
            var start = startOf?.Invoke(place) ?? place * FarApart;
            return new Place(0, start, start + 50, Sites: 5) { Contrast = isChange(place) ? Losses : null };
        });
        var alike = new BranchTraitTable(places, nodes: 2);
        for (var place = 0; place < Count; place++)
        {
            alike[place, Losses.Branch] = new BranchTraits(100, 100);
        }

        return new Survey(places, [], alike, KeptShare: _ => 1);
    }
}
