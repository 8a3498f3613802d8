using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Samples;
using PhyloEpi.Tracks.Model.Simulation;
using PhyloEpi.Tracks.Model.Tests.Samples;
using static PhyloEpi.Tracks.Model.Tests.Lineage.Misplacing;

namespace PhyloEpi.Tracks.Model.Tests.Lineage;

public sealed class BranchCheckTests
{
    private static readonly LineageTree Blood = BloodLineage.Tree;
    private static readonly SitePanel Panel = new MadeUpStudy(Blood).Draw();

    [Fact]
    public void TheRightTreeIsSupportedThroughout()
    {
        var branches = BranchCheck.Run(Blood, Panel, []);

        // The root's only child has nowhere else to go.
        Assert.Null(branches[0].Support);
        Assert.All(branches.Skip(1), branch => Assert.InRange(branch.Support!.Value, 0.95, 1));
        Assert.Empty(Doubts(Blood, Panel));
    }

    [Fact]
    public void WhereNothingChangesNothingIsSupported()
    {
        var still = new MadeUpStudy(Blood) { RegionsPerBranch = 0 }.Draw();
        Assert.InRange(BranchCheck.Run(Blood, still, []).Average(branch => branch.Support)!.Value, 0, 0.5);
    }

    [Theory]
    [InlineData("BCELL", "GMP")]
    [InlineData("BCELL", "CD4")]
    [InlineData("MONO", "CMP")]
    [InlineData("ERY", "CMP")]
    [InlineData("CD8", "HSC")]
    [InlineData("GMP", "CLP")]
    public void AMisplacedBranchGetsItsTrueParent(string moved, string wrongParent)
    {
        var tree = Blood.Rehang(moved, wrongParent);
        var panel = Panel.On(tree);
        var trueParent = Blood.Names[Blood.Parent(Blood.Find(moved)!.Value)];
        Assert.Equal([$"{moved} under {trueParent}"], Doubts(tree, panel));
        Assert.InRange(BranchCheck.Run(tree, panel, [])[tree.Find(moved)!.Value - 1].Support!.Value, 0, 0.05);
        Assert.Empty(SampleCheck.Run(tree, panel).Findings);
    }

    [Fact]
    public void TheBetterParentNeedsNoSamples()
    {
        var leaves = new MadeUpStudy(Blood) { IsSampled = node => Blood.Children(node).IsEmpty }.Draw();
        Assert.Empty(Doubts(Blood, leaves));

        var tree = Blood.Rehang("BCELL", "GMP");
        Assert.Contains("BCELL under CLP", Doubts(tree, leaves.On(tree)));
    }

    [Fact]
    public void ThreeLeavesCannotShowWhichTwoAreSisters()
    {
        var tree = MadeUpStudy.TreeOf(LineageTree.NoParent, 0, 1, 1, 0);
        var leaves = new MadeUpStudy(tree) { IsSampled = node => tree.Children(node).IsEmpty }.Draw();
        Assert.Null(BranchCheck.Run(tree, leaves, [])[0].Support);
    }

    [Fact]
    public void AMissingAncestorShowsInItsChildren()
    {
        var withoutGmp = Blood.Rehang("MONO", "CMP").Rehang("GRAN", "CMP");
        var panel = new MadeUpStudy(Blood) { IsSampled = node => node != Blood.Find("GMP") }.Draw();
        Assert.Equal(["GRAN with MONO", "MONO with GRAN"], Doubts(withoutGmp, panel.On(withoutGmp)).Order());
    }

    [Fact]
    public void FlaggedSamplesDoNotCountAgainstTheTree()
    {
        var swapped = Panel.Swap("MONO_1", "CD4_1");
        var branches = BranchCheck.Run(Blood, swapped, [.. SampleCheck.Run(Blood, swapped).Flagged()]);
        Assert.All(branches.Skip(1), branch => Assert.InRange(branch.Support!.Value, 0.95, 1));
    }
}
