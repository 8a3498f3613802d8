using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Paper;

/// <summary>The coordinates in which the optimiser moves, their bounds, and the way back to parameters.</summary>
internal sealed class ParameterSpace
{
    public const int ShapeAxis = 1;
    public const int UmAxis = 4;
    public const double MinShape = 0.02;
    public const double MaxShape = 100;
    public const double MaxLength = 100;

    /// <summary>Given to a branch that the data say nothing about, and the start for the others.</summary>
    public const double DefaultLength = 0.3;

    private const int InvariantAxis = 0;
    private const int PartialAxis = 2;
    private const int MethylatedAxis = 3;
    private const int PmAxis = 5;
    private const int FirstBranchAxis = 6;
    private const double Tiny = 1e-7;
    private const double MaxLogOdds = 14;

    // Lengths and exchangeabilities move as log(value + Offset): like a logarithm, but able to reach 0 and leave it.
    private const double Offset = 0.01;

    private readonly LineageTree tree;
    private readonly PerState invariantFrequencies;
    private readonly int categories;

    public ParameterSpace(
        LineageTree tree, BranchGroups branches, PerState invariantFrequencies, FitOptions options)
    {
        this.tree = tree;
        this.invariantFrequencies = invariantFrequencies;
        categories = options.RateCategories;
        Branches = branches;

        var held = new Bound(0, 0);
        Bounds = new Bound[FirstBranchAxis + branches.Determined.Count];
        Bounds[InvariantAxis] = options.HasInvariantClass ? new Bound(Tiny, 1 - Tiny) : held;
        Bounds[ShapeAxis] = categories > 1 ? new Bound(Math.Log(MinShape), Math.Log(MaxShape)) : held;
        Bounds[PartialAxis] = new Bound(-MaxLogOdds, MaxLogOdds);
        Bounds[MethylatedAxis] = new Bound(-MaxLogOdds, MaxLogOdds);
        Bounds[UmAxis] = new Bound(ToAxis(Tiny), ToAxis(1 / Tiny));
        Bounds[PmAxis] = new Bound(ToAxis(Tiny), ToAxis(1 / Tiny));
        Bounds.AsSpan(FirstBranchAxis).Fill(new Bound(ToAxis(Tiny), ToAxis(MaxLength)));
    }

    public BranchGroups Branches { get; }

    public Bound[] Bounds { get; }

    public int FreeParameters => Bounds.Count(bound => bound.IsFree);

    public static int AxisOfGroup(int group) => FirstBranchAxis + group;

    /// <summary>The states start equally common, and a jump between u and m rarer than a step through p.</summary>
    public double[] Start(double invariantFraction, double shape)
    {
        var point = new double[Bounds.Length];
        point[InvariantAxis] = invariantFraction;
        point[ShapeAxis] = Math.Log(shape);
        point[UmAxis] = ToAxis(0.2);
        point[PmAxis] = ToAxis(1);
        point.AsSpan(FirstBranchAxis).Fill(ToAxis(DefaultLength));
        return [.. point.Zip(Bounds, (value, bound) => bound.Clamp(value))];
    }

    /// <summary>A first guess at the log-likelihood's curvature, from what one site adds along each axis.</summary>
    public double[][] RoughCurvature(long sites)
    {
        var curvature = new double[Bounds.Length][];
        for (var axis = 0; axis < Bounds.Length; axis++)
        {
            curvature[axis] = new double[Bounds.Length];
            curvature[axis][axis] = sites * axis switch
            {
                InvariantAxis => 2,
                < FirstBranchAxis => 0.2,
                _ => 0.05,
            };
        }

        return curvature;
    }

    /// <summary>π(u) and a(u,p) are the units of the other frequencies and exchangeabilities.</summary>
    public ModelParameters ParametersAt(double[] point)
    {
        double[] lengths = [0, .. tree.Branches.Select(_ => DefaultLength)];
        foreach (var (group, nodes) in Branches.Determined.Index())
        {
            foreach (var node in nodes)
            {
                lengths[node] = FromAxis(point[AxisOfGroup(group)]);
            }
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
        var slopes = new double[point.Length];
        slopes[InvariantAxis] = gradient.InvariantFraction;
        slopes[ShapeAxis] = gradient.GammaShape * parameters.GammaShape;
        slopes[PartialAxis] = equilibrium.P * (gradient.Equilibrium.P - meanSlope);
        slopes[MethylatedAxis] = equilibrium.M * (gradient.Equilibrium.M - meanSlope);

        // Q is rescaled anyway, so normalising a only divides by its sum, which is 1 / a(u,p).
        slopes[UmAxis] = gradient.Exchangeabilities.Um * parameters.Exchangeabilities.Up * Math.Exp(point[UmAxis]);
        slopes[PmAxis] = gradient.Exchangeabilities.Pm * parameters.Exchangeabilities.Up * Math.Exp(point[PmAxis]);
        foreach (var (group, nodes) in Branches.Determined.Index())
        {
            var axis = AxisOfGroup(group);
            slopes[axis] = nodes.Sum(node => gradient.BranchLengths[node]) * Math.Exp(point[axis]);
        }

        return slopes;
    }

    private static double ToAxis(double value) => Math.Log(value + Offset);

    private static double FromAxis(double coordinate) => Math.Exp(coordinate) - Offset;
}
