using PhyloEpi.Tracks.Model.Changes;
using PhyloEpi.Tracks.Model.Simulation.Designs;
using static PhyloEpi.Tracks.Model.Tests.Changes.PlannedStudy;

namespace PhyloEpi.Tracks.Model.Tests.Changes;

public sealed class ChangeKindTests
{
    [Theory]
    [InlineData(ChangeShape.Region, 0.4, 10, ChangeKind.Region, 0.95)]
    [InlineData(ChangeShape.TwoBranches, 0.4, 30, ChangeKind.Region, 0.95)]
    [InlineData(ChangeShape.TwoBranches, 0.4, 10, ChangeKind.Region, 0.85)]
    [InlineData(ChangeShape.OneCpg, 0.4, 30, ChangeKind.Site, 0.6)]
    [InlineData(ChangeShape.TwoCpgs, 0.4, 30, ChangeKind.Site, 0.8)]
    [InlineData(ChangeShape.Gradual, 0.45, 30, ChangeKind.Gradual, 0.75)]
    public void EachShapeIsFoundAsItsKindWithItsSize(
        ChangeShape shape, double size, int depth, ChangeKind kind, double leastFound)
    {
        var study = Of(Plan(Cohort.Crossed) with { Shape = shape, ChangeSize = size, Depth = depth }, places: 60);
        var ofKind = study.Calls.FindAll(call => call.Kind == kind);

        Assert.InRange(study.ShareFoundAmong(ofKind), leastFound, 1);
        var ratios =
            from change in study.Planted
            from call in ofKind
            where Matches(call, change) && call.Since == change.Since
            select call.Delta / change.Delta;
        Assert.InRange(ratios.Average(), 0.93, 1.07);
        Assert.InRange(study.Calls.Count, 0, 1.1 * study.Planted.Count);
    }

    [Fact]
    public void ABlockIsOneChange()
    {
        var study = Of(Plan(Cohort.Crossed) with { Shape = ChangeShape.Block, ChangeSize = 0.2 }, places: 8);
        Assert.Equal(8, study.Planted.Count);
        Assert.All(study.Planted, block =>
        {
            var call = Assert.Single(study.Calls, call => Matches(call, block));
            Assert.Equal(ChangeKind.Block, call.Kind);
            Assert.Equal(block.Delta, call.Delta, 0.03);
            Assert.InRange(call.Sites.Count, 0.8 * block.Sites, 1.1 * block.Sites);
        });
    }

    [Fact]
    public void AShiftNearTheLeastRealChangeIsNotExaggerated()
    {
        var study = Of(Plan(Cohort.Crossed) with { ChangeSize = 0.18 }, places: 60);
        Assert.InRange(study.Calls.Average(call => Math.Abs(call.Delta)), 0.17, 0.195);
    }
}
