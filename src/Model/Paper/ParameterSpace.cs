using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Paper;

/// <summary>The coordinates in which the optimiser moves, their bounds, and the way back to parameters.</summary>
internal sealed class ParameterSpace
{
    public const int InvariantAxis = 0;
    public const int ShapeAxis = 1;
    public const int UmAxis = 4;
    public const double MinShape = 0.02;
    public const double MaxShape = 100;
    public const double MaxLength = 100;

    /// <summary>Given to a branch that the data say nothing about, and the start for the others.</summary>
    public const double DefaultLength = 0.3;

    private const int PartialAxis = 2;
    private const int MethylatedAxis = 3;
    private const int PmAxis = 5;
    private const int FirstBranchAxis = 6;
    private const double Tiny = 1e-7;
    private const double MaxLogOdds = 14;

    // Lengths and exchangeabilities move as log(value + Offset): like a logarithm, but able to reach zero and to leave it.
    private const double Offset = 0.01;

    private readonly LineageTree tree;
    private readonly PerState invariantFrequencies;
    private readonly int categories;

    public ParameterSpace(LineageTree tree, BranchGroups branches, PerState invariantFrequencies, FitOptions options)
    {
        (this.tree, Branches, this.invariantFrequencies, categories) = (tree, branches, invariantFrequencies, options.RateCategories);
        Bounds =
        [
            options.HasInvariantClass ? new(Tiny, 1 - Tiny) : new(0, 0),
            categories > 1 ? new(Math.Log(MinShape), Math.Log(MaxShape)) : new(0, 0),
            new(-MaxLogOdds, MaxLogOdds),
            new(-MaxLogOdds, MaxLogOdds),
            new(ToAxis(Tiny), ToAxis(1 / Tiny)),
            new(ToAxis(Tiny), ToAxis(1 / Tiny)),
            .. branches.Determined.Select(_ => new Bound(ToAxis(Tiny), ToAxis(MaxLength))),
        ];
    }

    public BranchGroups Branches { get; }

    public Bound[] Bounds { get; }

    public static int AxisOfGroup(int group) => FirstBranchAxis + group;

    public double[] Start(double invariantFraction, double shape)
    {
        double[] point = [invariantFraction, Math.Log(shape), 0, 0, ToAxis(0.2), ToAxis(1),
            .. Branches.Determined.Select(_ => ToAxis(DefaultLength))];
        return [.. point.Zip(Bounds, (value, bound) => bound.Clamp(value))];
    }

    /// <summary>π(u) and a(u,p) are the units of the other frequencies and exchangeabilities.</summary>
    public ModelParameters ParametersAt(double[] point)
    {
        double[] lengths = [0, .. tree.Branches.Select(_ => DefaultLength)];
        foreach (var (group, nodes) in Branches.Determined.Index())
        {
            Array.ForEach(nodes, node => lengths[node] = FromAxis(point[AxisOfGroup(group)]));
        }

        return new ModelParameters(
            point[InvariantAxis],
            Math.Exp(point[ShapeAxis]),
            categories,
            invariantFrequencies,
            new PerState(1, Math.Exp(point[PartialAxis]), Math.Exp(point[MethylatedAxis])).Normalised(),
            new Exchangeabilities(1, FromAxis(point[UmAxis]), FromAxis(point[PmAxis])).Normalised(),
            lengths);
    }

    /// <summary>The gradient along the axes, given that in the parameters at the same point.</summary>
    public double[] SlopesAt(double[] point, ModelParameters parameters, Gradient gradient)
    {
        var equilibrium = parameters.Equilibrium;
        var meanSlope = PerState.From(state => equilibrium[state] * gradient.Equilibrium[state]).Sum();
        return
        [
            gradient.InvariantFraction,
            gradient.GammaShape * parameters.GammaShape,
            equilibrium.P * (gradient.Equilibrium.P - meanSlope),
            equilibrium.M * (gradient.Equilibrium.M - meanSlope),

            // Q is rescaled anyway, so normalising a only divides by its sum, which is 1 / a(u,p).
            gradient.Exchangeabilities.Um * parameters.Exchangeabilities.Up * Math.Exp(point[UmAxis]),
            gradient.Exchangeabilities.Pm * parameters.Exchangeabilities.Up * Math.Exp(point[PmAxis]),
            .. Branches.Determined.Select((nodes, group) =>
                nodes.Sum(node => gradient.BranchLengths[node]) * Math.Exp(point[AxisOfGroup(group)])),
        ];
    }

    private static double ToAxis(double value) => Math.Log(value + Offset);

    private static double FromAxis(double coordinate) => Math.Exp(coordinate) - Offset;
}
