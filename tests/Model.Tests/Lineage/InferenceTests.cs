using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Samples;
using PhyloEpi.Tracks.Model.Simulation;
using PhyloEpi.Tracks.Model.Tests.Samples;

namespace PhyloEpi.Tracks.Model.Tests.Lineage;

public sealed class InferenceTests
{
    private static readonly LineageTree Blood = BloodLineage.Tree;

    [Theory]
    [InlineData(Donors.None, 1, true)]
    [InlineData(Donors.None, 2, true)]
    [InlineData(Donors.None, 2, false)]
    [InlineData(Donors.Crossed, 2, true)]
    public void TheBloodTreeIsFoundExactly(Donors donors, int replicates, bool hasCounts) =>
        AssertFound(new MadeUpStudy(Blood) { Donors = donors, Replicates = replicates, HasCounts = hasCounts });

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(8)]
    [InlineData(25)]
    public void SoIsARandomTree(int nodes) => AssertFound(new MadeUpStudy(MadeUpStudy.RandomTree(nodes, seed: nodes)));

    [Fact]
    public void UnsampledAncestorsAreAddedWhereTheyFork()
    {
        string[] unsampled = ["MPP1", "GMP", "MEP", "CLP"];
        var panel = new MadeUpStudy(Blood) { IsSampled = node => !unsampled.Contains(Blood.Names[node]) }.Draw();
        var inferred = InferredLineage.Of(panel, Blood.Count, LineageTree.Root)!;
        Assert.Equal("((((GRAN,MONO),ERY)CMP,(BCELL,CD4,CD8))MPP2)HSC", Shape(inferred, Blood, LineageTree.Root));
    }

    [Fact]
    public void SitesThatChangeManyTimesAddNoAncestors()
    {
        var simulator = new StudySimulator(new SimulationDesign(Blood, BloodLineage.Parameters));
        var reads = simulator.Simulate(stretch: 0, sites: 20_000, first: 0, bases: 100_000_000, changes: 0).Counts;
        var panel = SitePanel.Of(reads.Samples, [reads]);
        var inferred = InferredLineage.Of(panel, Blood.Count, LineageTree.Root)!;
        Assert.Equal(Shape(Blood, LineageTree.Root), Shape(inferred, Blood, LineageTree.Root));
        Assert.Empty(SampleCheck.Run(Blood, panel).Findings);
        Assert.All(BranchCheck.Run(Blood, panel, []), branch => Assert.Null(branch.BetterParent));
    }

    [Fact]
    public void WithoutARootTheMostCentralNodeIsTaken()
    {
        var inferred = InferredLineage.Of(new MadeUpStudy(Blood).Draw(), Blood.Count, root: null)!;
        Assert.Equal(Blood.Find("MPP2"), inferred.CellTypes[LineageTree.Root]);
    }

    [Fact]
    public void TreesAreComparedWhereverTheirRootsAre()
    {
        LineageTree chain = new([("a", -1), ("b", 0), ("c", 1), ("d", 2)]);
        LineageTree rerooted = new([("c", -1), ("d", 0), ("b", 0), ("a", 2)]);
        LineageTree forked = new([("a", -1), ("b", 0), ("c", 1), ("d", 1)]);
        Assert.Equal([1, 2, 3], TreeComparison.Of(chain, rerooted, chain.Names).Shared);

        var comparison = TreeComparison.Of(chain, forked, chain.Names);
        Assert.Equal([2], comparison.Missing);
        Assert.Equal([2], comparison.Extra);
    }

    private static void AssertFound(MadeUpStudy study)
    {
        var inferred = InferredLineage.Of(study.Draw(), study.Tree.Count, LineageTree.Root)!;
        Assert.Equal(Shape(study.Tree, LineageTree.Root), Shape(inferred, study.Tree, LineageTree.Root));
        Assert.All(inferred.Support.OfType<double>(), support => Assert.InRange(support, 0.9, 1));
    }

    private static string Shape(LineageTree tree, int node) =>
        Clade(tree.Names[node], tree.Children(node).ToArray().Select(child => Shape(tree, child)));

    private static string Shape(InferredLineage inferred, LineageTree cellTypes, int node)
    {
        var children = Enumerable.Range(0, inferred.Parents.Count).Where(child => inferred.Parents[child] == node);
        var name = inferred.CellTypes[node] is { } cellType ? cellTypes.Names[cellType] : "";
        return Clade(name, children.Select(child => Shape(inferred, cellTypes, child)));
    }

    private static string Clade(string name, IEnumerable<string> children) =>
        children.Any() ? $"({string.Join(',', children.Order(StringComparer.Ordinal))}){name}" : name;
}
