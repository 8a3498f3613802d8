using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Tests.Lineage;

public class LineageTreeTests
{
    [Fact]
    public void ASubtreeIsARangeOfNodes()
    {
        var tree = new LineageTree([("Stem", -1), ("Lymphoid", 0), ("T", 1), ("B", 1), ("Monocyte", 0)]);

        Assert.Equal([5, 4, 3, 4, 5], Enumerable.Range(0, tree.Count).Select(tree.SubtreeEnd));
        Assert.Equal([1, 4], tree.Children(LineageTree.Root).ToArray());
    }

    [Fact]
    public void BreadthFirstOrderIsRefused() =>
        Assert.Throws<ArgumentException>(() =>
            new LineageTree([("Stem", -1), ("Lymphoid", 0), ("Monocyte", 0), ("T", 1)]));
}
