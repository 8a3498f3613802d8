using PhyloEpi.Tracks.Model.Changes;
using PhyloEpi.Tracks.Model.Levels;
using PhyloEpi.Tracks.Model.Levels.Fitting;
using PhyloEpi.Tracks.Model.Lineage;
using static PhyloEpi.Tracks.Model.Tests.CountStudies;

namespace PhyloEpi.Tracks.Model.Tests.Changes;

/// <summary>Arrays, regions and levels without counts. All data are simulated.</summary>
public class LevelChangeTests
{
    private static readonly LineageTree Lineage = Tree(-1, 0, 1, 1, 0, 4, 4);

    [Theory]
    [InlineData(Assay.Array, 1)]
    [InlineData(Assay.Array, 2)]
    [InlineData(Assay.SummedCounts, 1)]
    [InlineData(Assay.SummedCounts, 2)]
    [InlineData(Assay.LevelsOfReads, 1)]
    [InlineData(Assay.LevelsOfReads, 2)]
    public void NothingIsCalledWhereNothingChanges(Assay assay, int replicates) =>
        Assert.InRange(Called(Lineage, new LevelStudy(Lineage, Samples(replicates, _ => assay)).Draw()).Count, 0, 2);

    [Theory]
    [InlineData(Assay.Array, 20, 0.9)]
    [InlineData(Assay.Array, 1, 0.9)]
    [InlineData(Assay.SummedCounts, 20, 0.8)]
    [InlineData(Assay.SummedCounts, 1, 0.8)]
    [InlineData(Assay.LevelsOfReads, 20, 0.7)]
    public void LoneRowsAreFoundEvenIfEveryRowIsAMarker(Assay assay, int changeEvery, double power)
    {
        var study = new LevelStudy(Lineage, Samples(3, _ => assay)) { ChangeEvery = changeEvery };
        var changes = Called(Lineage, study.Draw());
        var right = changes.Count(change => study.ChangedBranch(change.Sites.First) == change.Branch);

        Assert.InRange(right, power * LevelStudy.Sites / changeEvery, LevelStudy.Sites);
        Assert.InRange(changes.Count - right, 0, 0.05 * changes.Count);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(20, true)]
    public void APanelOfMarkersSaysNothingOfTheGenome(int changeEvery, bool hasTrends)
    {
        var source = new LevelStudy(Lineage, Samples(2, _ => Assay.Array)) { ChangeEvery = changeEvery }.Draw();
        var deltas = new ChangeCaller(Lineage, source, Options).Trends.BranchDeltas.Skip(1);
        Assert.All(deltas, delta => Assert.Equal(hasTrends ? 0 : double.NaN, delta, 0.01));
    }

    [Fact]
    public void ARegionKeepsItsSpan()
    {
        var study = new LevelStudy(Lineage, Samples(2, _ => Assay.SummedCounts)) { ChangeEvery = 20, Shift = 0.6 };
        var shapes = Called(Lineage, study.Draw()).Select(change => (change.Kind, change.End - change.Start));
        Assert.Equal((ChangeKind.Region, 300), Assert.Single(shapes.Distinct()));
    }

    [Fact]
    public void WithoutReplicatesALeafsChangesHaveACaveat()
    {
        var study = new LevelStudy(Lineage, Samples(1, _ => Assay.Array)) { ChangeEvery = 5, Shift = 0.7 };
        var onLeaf = Called(Lineage, study.Draw()).FindAll(change => change.Branch == 2);

        Assert.InRange(onLeaf.Count, 45, 75);
        Assert.All(onLeaf, change => Assert.Equal(Caveats.Unreplicated, change.Caveats));
    }

    [Theory]
    [InlineData(new[] { 4, 5, 6 }, 1)]
    [InlineData(new[] { 2, 5 }, 2)]
    [InlineData(new[] { 1, 2, 6 }, 3)]
    [InlineData(new[] { 2, 3 }, 4)]
    public void APlatformIsNoChange(int[] onArrays, int seed)
    {
        var samples = Samples(2, node => onArrays.Contains(node) ? Assay.Array : Assay.Reads);
        var changes = Called(Lineage, new LevelStudy(Lineage, samples, seed).Draw());
        Assert.InRange(changes.Count(change => !change.Caveats.HasFlag(Caveats.Batch)), 0, 2);
    }

    [Fact]
    public void ChangesAreFoundAcrossPlatforms()
    {
        var samples = Samples(3, node => node % 2 == 0 ? Assay.Array : Assay.Reads);
        var study = new LevelStudy(Lineage, samples) { ChangeEvery = 20, Shift = 0.5 };
        var changes = Called(Lineage, study.Draw());
        var right = changes.Count(change => study.ChangedBranch(change.Sites.First) == change.Branch);

        Assert.InRange(right, 80, 100);
        Assert.InRange(changes.Count - right, 0, 5);
    }

    [Fact]
    public void AnArraysIntervalsAreNarrowerThanThoseOfShallowLevels()
    {
        static double MeanWidth(Assay assay)
        {
            var source = new LevelStudy(Lineage, Samples(2, _ => assay)) { ChangeEvery = 1 }.Draw();
            var model = new CountModel(Lineage, source, CountModelFit.Fit(Lineage, source, Options), Options);
            var leaf = model.Infer(new SiteRange(0, 0, LevelStudy.Sites)).Nodes[2];
            return leaf.Upper.Zip(leaf.Lower, (upper, lower) => upper - lower).Average();
        }

        Assert.InRange(MeanWidth(Assay.Array) / MeanWidth(Assay.LevelsOfReads), 0.3, 0.9);
    }

    [Fact]
    public void EstimatesFollowMarkersWithoutReplicates()
    {
        var source = new LevelStudy(Lineage, Samples(1, _ => Assay.Array)) { ChangeEvery = 1, Shift = 0.7 }.Draw();
        var all = new SiteRange(0, 0, LevelStudy.Sites);
        var model = new CountModel(Lineage, source, CountModelFit.Fit(Lineage, source, Options), Options);
        var observed = source.Read(all).Methylated[2].Select(part => (double)part / ReadCounts.LevelScale);
        var errors = model.Infer(all).Nodes[2].Estimate.Zip(observed, (estimate, level) => Math.Abs(estimate - level));

        Assert.InRange(errors.Count(error => error > 0.15), 0, LevelStudy.Sites / 100);
    }

    private static (int, Assay)[] Samples(int replicates, Func<int, Assay> assayOf) =>
        Arrays.Of(replicates * Lineage.Count, sample => (sample / replicates, assayOf(sample / replicates)));
}
