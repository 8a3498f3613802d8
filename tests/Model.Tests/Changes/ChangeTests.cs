using PhyloEpi.Tracks.Model.Lineage;
using static PhyloEpi.Tracks.Model.Tests.CountStudies;

namespace PhyloEpi.Tracks.Model.Tests.Changes;

public sealed class ChangeTests
{
    private static readonly LineageTree Lineage = Tree(-1, 0, 1, 1, 0);
    private static readonly Sample[] TwoOfEach = SamplesAt(0, 0, 1, 1, 2, 2, 3, 3, 4, 4);

    [Theory]
    [InlineData(0.005)]
    [InlineData(0.1)]
    public void NoiseAloneGivesNoRegions(double dispersion)
    {
        var reads = Reads(TwoOfEach, 3000, 30, (_, site) => Baseline(site), dispersion);
        var (estimates, changes) = Analyse(Lineage, reads);
        Assert.Empty(changes);
        Assert.InRange(estimates.ChangeChance.Count(chance => chance > 0.9), 0, 3);
    }

    [Fact]
    public void PlantedChangesAreFoundWithTheirBranchAndSize()
    {
        // Clusters 8 and 9 start low and high. Cluster 33 is lost in node 1 and regained in its child 3.
        static double Shift(int node, int site) => (site / 8, node) switch
        {
            (8, 1 or 2 or 3) => 0.4,
            (9, 4) => -0.4,
            (33, 1 or 2) => -0.6,
            _ => 0,
        };

        var reads = Reads(TwoOfEach, 2000, 30, (node, site) => Baseline(site) + Shift(node, site));
        var (estimates, changes) = Analyse(Lineage, reads);
        Assert.Equal([(64, 72, 1), (72, 80, 4), (264, 272, 1), (264, 272, 3)],
            changes.Select(change => (change.Sites.First, change.Sites.End, change.Branch)));
        Assert.Equal([0.4, -0.4, -0.6, 0.6], changes.Select(change => (double)change.Delta),
            (planted, found) => Math.Abs(planted - found) < 0.08);
        Assert.All(changes, change => Assert.Null(change.Alternative));
        Assert.InRange(estimates.ChangeChance[64..80].Average(), 0.9, 1);
    }

    [Fact]
    public void ARegionAcrossTilesIsOneRegion()
    {
        const int Sites = 3 * CountSource.TileLength;
        var first = CountSource.TileLength - 2;
        var end = 2 * CountSource.TileLength + 100;
        var reads = Reads(TwoOfEach, Sites, 30, (node, site) => node == 4 && site >= first && site < end ? 0.3 : 0.9);
        var evenlySpaced = reads with { Starts = Arrays.Of(Sites, site => 50 * site) };
        var change = Assert.Single(Analyse(Lineage, evenlySpaced).Changes);
        Assert.Equal((first, end, 50 * first, 50 * (end - 1)),
            (change.Sites.First, change.Sites.End, change.Start, change.End - 2));
    }

    [Theory]
    [InlineData(new[] { -1, 0, 0, 2, 2 }, new[] { 1, 3, 4 }, 1, 2)]
    [InlineData(new[] { -1, 0, 1, 0 }, new[] { 0, 2, 3 }, 2, 1)]
    public void BranchesThatNoReadsCanTellApartGiveOneCallThatSaysSo(int[] parents, int[] sampled, int branch, int twin)
    {
        var reads = Reads(SamplesAt(sampled), 2000, 60, LossIn(branch));
        var change = Assert.Single(Analyse(Tree(parents), reads).Changes);
        Assert.Equal((branch, twin), (change.Branch, change.Alternative));
        Assert.Equal(-0.62, change.Delta, 0.08);
    }

    [Fact]
    public void ABranchHiddenByMissingReadsIsNamedAsTheAlternative()
    {
        var chain = Tree(-1, 0, 1);
        var reads = Reads(SamplesAt(0, 0, 1, 1, 2, 2), 2000, 40, LossIn(2));
        Array.Clear(reads.Total[2], 72, 8);
        Array.Clear(reads.Total[3], 72, 8);
        var change = Assert.Single(Analyse(chain, reads).Changes);
        Assert.Equal([1, 2], new[] { change.Branch, change.Alternative }.Order());
    }

    [Fact]
    public void TheSizeOfARealChangeIsTheUsersChoice()
    {
        var reads = Reads(TwoOfEach, 1000, 100, (node, site) => node == 4 && site / 8 % 20 == 9 ? 0.6 : Baseline(site));
        Assert.Equal(6, Analyse(Lineage, reads).Changes.Count);
        var (estimates, changes) = Analyse(Lineage, reads, Options with { MinChange = 0.6 });
        Assert.Empty(changes);
        Assert.InRange(estimates.ChangeChance.Max(), 0, 0.1);
    }

    private static Func<int, int, double> LossIn(int cellType) =>
        (node, site) => node == cellType && site / 8 == 9 ? 0.3 : Baseline(site);
}
