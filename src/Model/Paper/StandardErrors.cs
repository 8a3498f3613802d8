using MathNet.Numerics.LinearAlgebra;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Paper;

/// <summary>Standard errors from the observed information, carried to the parameters by the delta method.</summary>
internal sealed class StandardErrors
{
    private const double Step = 1e-4;

    // Gives a flat direction a huge error instead of a failed inversion.
    private const double LeastCurvature = 1e-4;

    private readonly ModelParameters fitted;

    // One for each axis that is not at a bound.
    private readonly Nudge[] nudges;

    // There is none to compute if every axis is at a bound.
    private readonly Lazy<Matrix<double>> covariance;

    public StandardErrors(double[] point, ParameterSpace space, Objective objective)
    {
        fitted = space.ParametersAt(point);
        var freeAxes = Enumerable.Range(0, point.Length).Where(axis => space.Bounds[axis].IsInside(point[axis]));
        nudges = [.. freeAxes.Select(axis => new Nudge(axis, SideOf(axis, -Step), SideOf(axis, Step)))];
        covariance = new Lazy<Matrix<double>>(InvertInformation);

        Side SideOf(int axis, double step)
        {
            double[] moved = [.. point];
            moved[axis] = space.Bounds[axis].Clamp(point[axis] + step);
            return new Side(moved[axis], objective(moved).Slopes, space.ParametersAt(moved));
        }
    }

    /// <summary>The information takes two passes over the patterns for each parameter, so they are thinned.</summary>
    public static int AffordablePatterns(LineageTree tree)
    {
        const double MostStates = 5e7;
        var parameters = ParameterSpace.AxisOfGroup(tree.Count);
        return (int)Math.Clamp(MostStates / ((double)tree.Count * parameters), min: 2000, max: 12_000);
    }

    /// <summary>NaN for a parameter that is not fitted, or is at a bound.</summary>
    public ModelParameters OfParameters()
    {
        var isUmFree = nudges.Any(nudge => nudge.Axis == ParameterSpace.UmAxis);
        return new ModelParameters(
            ErrorOf(model => model.InvariantFraction),
            ErrorOf(model => model.GammaShape),
            fitted.RateCategories,
            InvariantFrequencies: new PerState(double.NaN, double.NaN, double.NaN),
            Equilibrium: PerState.From(ErrorOfEquilibrium),
            new Exchangeabilities(
                ErrorOf(model => model.Exchangeabilities.Up),
                isUmFree ? ErrorOf(model => model.Exchangeabilities.Um) : double.NaN,
                ErrorOf(model => model.Exchangeabilities.Pm)),
            BranchLengths: [.. Enumerable.Range(0, fitted.BranchLengths.Count).Select(ErrorOfBranch)]);

        double ErrorOfEquilibrium(int state) => ErrorOf(model => model.Equilibrium[state]);

        double ErrorOfBranch(int node) => ErrorOf(model => model.BranchLengths[node]);
    }

    private double ErrorOf(Func<ModelParameters, double> parameter)
    {
        var slopes = Array.ConvertAll(nudges, nudge => nudge.SlopeOf(parameter));
        int[] moving = [.. Enumerable.Range(0, slopes.Length).Where(index => slopes[index] != 0)];
        var variance = 0.0;
        foreach (var row in moving)
        {
            variance += moving.Sum(column => slopes[row] * slopes[column] * covariance.Value[row, column]);
        }

        return variance > 0 ? Math.Sqrt(variance) : double.NaN;
    }

    // Along a flat ridge the curvature can come out just below zero. Its size still says how flat it is.
    private Matrix<double> InvertInformation()
    {
        var size = nudges.Length;
        var information = Matrix<double>.Build.Dense(size, size, (row, column) =>
            (nudges[row].CurvatureWith(nudges[column].Axis) + nudges[column].CurvatureWith(nudges[row].Axis)) / 2);
        var directions = information.Evd(Symmetricity.Symmetric);
        var variances = Matrix<double>.Build.Diagonal(size, size, index =>
            1 / Math.Max(LeastCurvature, directions.EigenValues[index].Magnitude));
        return (directions.EigenVectors * variances).TransposeAndMultiply(directions.EigenVectors);
    }

    private sealed record Side(double Coordinate, double[] Slopes, ModelParameters Parameters);

    /// <summary>A small step from the optimum to either side along one axis, for finite differences.</summary>
    private sealed record Nudge(int Axis, Side Low, Side High)
    {
        private double Width => High.Coordinate - Low.Coordinate;

        public double CurvatureWith(int otherAxis) => (Low.Slopes[otherAxis] - High.Slopes[otherAxis]) / Width;

        public double SlopeOf(Func<ModelParameters, double> parameter) =>
            (parameter(High.Parameters) - parameter(Low.Parameters)) / Width;
    }
}
