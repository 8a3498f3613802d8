using MathNet.Numerics.LinearAlgebra;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Paper;

/// <summary>Standard errors from the observed information, carried to the parameters by the delta method.</summary>
internal static class StandardErrors
{
    private const double Step = 1e-4;

    // Gives a flat direction a huge error instead of a failed inversion.
    private const double LeastCurvature = 1e-4;

    /// <summary>The information takes two passes for each parameter, so it is estimated from a thinned set of patterns.</summary>
    public static int AffordablePatterns(LineageTree tree) =>
        (int)Math.Clamp(5e7 / ((double)tree.Count * (tree.Count + 6)), 2000, 12_000);

    public static ModelParameters At(double[] point, ParameterSpace space, Func<double[], (double Value, double[] Slopes)> objective)
    {
        int[] free = [.. Enumerable.Range(0, point.Length).Where(axis => space.Bounds[axis].IsInside(point[axis]))];
        var sides = Array.ConvertAll(free, axis => (Low: Nudged(axis, -Step), High: Nudged(axis, Step)));
        double[] steps = [.. free.Zip(sides, (axis, side) => side.High[axis] - side.Low[axis])];
        var slopes = Array.ConvertAll(sides, side => (Low: objective(side.Low).Slopes, High: objective(side.High).Slopes));
        var covariance = new Lazy<Matrix<double>>(() =>
            Invert(free.Length, (row, column) => (slopes[row].Low[free[column]] - slopes[row].High[free[column]]) / steps[row]));

        var fitted = space.ParametersAt(point);
        var moved = Array.ConvertAll(sides, side => (Low: space.ParametersAt(side.Low), High: space.ParametersAt(side.High)));
        return new ModelParameters(
            ErrorOf(parameters => parameters.InvariantFraction),
            ErrorOf(parameters => parameters.GammaShape),
            fitted.RateCategories,
            new PerState(double.NaN, double.NaN, double.NaN),
            PerState.From(state => ErrorOf(parameters => parameters.Equilibrium[state])),
            new Exchangeabilities(
                ErrorOf(parameters => parameters.Exchangeabilities.Up),
                free.Contains(ParameterSpace.UmAxis) ? ErrorOf(parameters => parameters.Exchangeabilities.Um) : double.NaN,
                ErrorOf(parameters => parameters.Exchangeabilities.Pm)),
            [.. fitted.BranchLengths.Select((_, node) => ErrorOf(parameters => parameters.BranchLengths[node]))]);

        double[] Nudged(int axis, double step) =>
            [.. point.Select((value, other) => other == axis ? space.Bounds[axis].Clamp(value + step) : value)];

        double ErrorOf(Func<ModelParameters, double> parameter)
        {
            var sensitivities = moved.Select((side, axis) =>
                (Axis: axis, Slope: (parameter(side.High) - parameter(side.Low)) / steps[axis]))
                .Where(entry => entry.Slope != 0).ToArray();
            var variance = sensitivities.Sum(row =>
                sensitivities.Sum(column => row.Slope * column.Slope * covariance.Value[row.Axis, column.Axis]));
            return variance > 0 ? Math.Sqrt(variance) : double.NaN;
        }
    }

    // Along a flat ridge the curvature can come out just below zero. Its size still says how flat it is.
    private static Matrix<double> Invert(int size, Func<int, int, double> information)
    {
        var directions = Matrix<double>.Build.Dense(size, size, (row, column) =>
            (information(row, column) + information(column, row)) / 2)
            .Evd(Symmetricity.Symmetric);
        var variances = Matrix<double>.Build.Diagonal(size, size, index =>
            1 / Math.Max(LeastCurvature, directions.EigenValues[index].Magnitude));
        return (directions.EigenVectors * variances).TransposeAndMultiply(directions.EigenVectors);
    }
}
