using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Model.Simulation;

/// <summary>
/// The paper's tree of mouse blood cells, with our fit to 11,226 CpGs of Bock et al. (2012), rounded.
/// </summary>
public static class BloodLineage
{
    private const double TypicalLength = 0.4;

    private static readonly (string Name, int Parent, double Length)[] Nodes =
    [
        ("HSC", LineageTree.NoParent, 0), ("MPP1", 0, 0.98), ("MPP2", 1, 0.43),
        ("CMP", 2, 0.42), ("GMP", 3, 0.34), ("MONO", 4, 0.60), ("GRAN", 4, 0.40), ("MEP", 3, 0.50), ("ERY", 7, 3.33),
        ("CLP", 2, 0.44), ("CD4", 9, 0.47), ("CD8", 9, 0.47), ("BCELL", 9, 0.39),
    ];

    public static LineageTree Tree { get; } = new([.. Nodes.Select(node => (node.Name, node.Parent))]);

    public static ModelParameters Parameters { get; } = new(
        InvariantFraction: 0.505,
        GammaShape: 0.73,
        RateCategories: 3,
        InvariantFrequencies: new(0.605, 0.051, 0.344),
        Equilibrium: new(0.225, 0.302, 0.473),
        Exchangeabilities: new(0.51, 0, 0.49),
        BranchLengths: [.. Nodes.Select(node => node.Length)]);

    /// <summary>The same process on any tree. A branch that blood does not have gets a typical length.</summary>
    public static ModelParameters ParametersOn(LineageTree tree) =>
        Parameters with { BranchLengths = [0, .. tree.Branches.Select(branch => LengthTo(tree.Names[branch]))] };

    private static double LengthTo(string cellType) =>
        Tree.Find(cellType) is { } node && node != LineageTree.Root ? Nodes[node].Length : TypicalLength;
}
