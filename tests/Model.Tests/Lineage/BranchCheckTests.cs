using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Samples;
using PhyloEpi.Tracks.Model.Simulation;
using PhyloEpi.Tracks.Model.Tests.Samples;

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
        var tree = Rehang(Blood, moved, wrongParent);
        var panel = On(tree, Panel);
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

        var tree = Rehang(Blood, "BCELL", "GMP");
        Assert.Contains("BCELL under CLP", Doubts(tree, On(tree, leaves)));
    }

    [Fact]
    public void AMissingAncestorShowsInItsChildren()
    {
        var withoutGmp = Rehang(Rehang(Blood, "MONO", "CMP"), "GRAN", "CMP");
        var panel = new MadeUpStudy(Blood) { IsSampled = node => node != Blood.Find("GMP") }.Draw();
        Assert.Equal(["GRAN with MONO", "MONO with GRAN"], Doubts(withoutGmp, On(withoutGmp, panel)).Order());
    }

    [Fact]
    public void FlaggedSamplesDoNotCountAgainstTheTree()
    {
        var swapped = Panel.Swap("MONO_1", "CD4_1");
        var branches = BranchCheck.Run(Blood, swapped, [.. SampleCheck.Run(Blood, swapped).Flagged()]);
        Assert.All(branches.Skip(1), branch => Assert.InRange(branch.Support!.Value, 0.95, 1));
    }

    private static List<string> Doubts(LineageTree tree, SitePanel panel)
    {
        List<string> doubts = [];
        foreach (var check in BranchCheck.Run(tree, panel, []))
        {
            var name = tree.Names[check.Branch];
            doubts.AddRange(check.BetterParent is { } parent ? [$"{name} under {tree.Names[parent]}"] : []);
            doubts.AddRange(check.SharesAncestorWith.Select(sister => $"{name} with {tree.Names[sister]}"));
        }

        return doubts;
    }

    private static SitePanel On(LineageTree tree, SitePanel panel)
    {
        var samples = panel.Samples.Select(sample => sample with { Node = tree.Find(Blood.Names[sample.Node])!.Value });
        return panel.Labelled(samples);
    }

    private static LineageTree Rehang(LineageTree tree, string moved, string host)
    {
        int ParentOf(int node) => tree.Names[node] == moved ? tree.Find(host)!.Value : tree.Parent(node);
        List<(string Name, int Parent)> nodes = [];
        Add(LineageTree.Root, LineageTree.NoParent);
        return new LineageTree(nodes);

        void Add(int node, int parent)
        {
            var number = nodes.Count;
            nodes.Add((tree.Names[node], parent));
            foreach (var child in tree.Branches.Where(child => ParentOf(child) == node))
            {
                Add(child, number);
            }
        }
    }
}
