namespace PhyloEpi.Tracks.Model.Paper;

/// <summary>A function's value at a point, and its slope along each axis.</summary>
internal delegate (double Value, double[] Slopes) Objective(double[] point);

/// <param name="Curvature">The negated Hessian as estimated, from which a search on similar data can go on.</param>
internal sealed record Optimum(double[] Point, double Value, double[][] Curvature, bool Converged);

/// <summary>
/// Maximises a function within bounds. It is ours because it can start from a known curvature: what is learnt on a
/// thinned sample leaves only a few passes over the whole genome.
/// </summary>
internal sealed class BoundedBfgs(Objective function, Bound[] bounds, int maxIterations)
{
    // The search ends when two steps in a row promise less log-likelihood than this, or than that share of the whole.
    private const double Tolerance = 1e-6;
    private const double RelativeTolerance = 1e-10;

    // Rounding may stop a line search short of the tolerance; this near the top, that is still convergence.
    private const double StalledTolerance = 1e-3;

    private const double MaxStep = 1;
    private const int MaxHalvings = 25;
    private const int MaxStalledHalvings = 3;
    private const int MaxSweeps = 500;

    // Sweeps end with one that adds less than this share of their gain so far.
    private const double SweepTolerance = 1e-8;

    // Armijo's rule: a step is taken if it gains this share of what it promised.
    private const double SufficientShare = 1e-4;

    // Powell's damping counts at least this share of the drop in slope that was predicted.
    private const double LeastDropShare = 0.2;

    public Optimum Maximise(double[] point, double[][] curvature)
    {
        var (value, slopes) = function(point);
        var smallSteps = 0;
        for (var iteration = 0; iteration < maxIterations; iteration++)
        {
            var step = BestStep(point, slopes, curvature);
            var promise = Dot(slopes, step);
            var isSmall = promise < Math.Max(Tolerance, RelativeTolerance * Math.Abs(value));
            smallSteps = isSmall ? smallSteps + 1 : 0;
            var isAtTop = smallSteps == 2 || promise <= 0;
            var next = isAtTop ? null : SearchLine(point, value, step, promise);
            if (next is null)
            {
                return new Optimum(point, value, curvature, Converged: isSmall || promise < StalledTolerance);
            }

            Update(curvature, Difference(next.Point, point), Difference(slopes, next.Slopes));
            (point, value, slopes) = next;
        }

        return new Optimum(point, value, curvature, Converged: false);
    }

    private static double Dot(double[] left, double[] right)
    {
        var sum = 0.0;
        for (var axis = 0; axis < left.Length; axis++)
        {
            sum += left[axis] * right[axis];
        }

        return sum;
    }

    private static void AddScaled(double[] sum, double factor, double[] term)
    {
        for (var axis = 0; axis < sum.Length; axis++)
        {
            sum[axis] += factor * term[axis];
        }
    }

    private static double[] Difference(double[] left, double[] right) => [.. left.Zip(right, (a, b) => a - b)];

    // The BFGS update with Powell's damping, which keeps the curvature positive where the function is not concave.
    private static void Update(double[][] curvature, double[] step, double[] slopeDrop)
    {
        double[] predictedDrop = [.. curvature.Select(row => Dot(row, step))];
        var predicted = Dot(step, predictedDrop);
        var observed = Dot(step, slopeDrop);
        if (predicted <= 0)
        {
            return;
        }

        if (observed < LeastDropShare * predicted)
        {
            var observedWeight = (1 - LeastDropShare) * predicted / (predicted - observed);
            AddScaled(slopeDrop, 1 - observedWeight, Difference(predictedDrop, slopeDrop));
            observed = LeastDropShare * predicted;
        }

        foreach (var (axis, row) in curvature.Index())
        {
            AddScaled(row, slopeDrop[axis] / observed, slopeDrop);
            AddScaled(row, -predictedDrop[axis] / predicted, predictedDrop);
        }
    }

    // The top of the quadratic model within the bounds, found one axis at a time.
    private double[] BestStep(double[] point, double[] slopes, double[][] curvature)
    {
        var step = new double[point.Length];
        double[] remainingSlopes = [.. slopes];
        var totalGain = 0.0;
        for (var sweep = 0; sweep < MaxSweeps; sweep++)
        {
            var gain = 0.0;
            for (var axis = 0; axis < point.Length; axis++)
            {
                var toTop = step[axis] + (remainingSlopes[axis] / curvature[axis][axis]);
                var wanted = Math.Clamp(toTop, -MaxStep, MaxStep);
                var move = bounds[axis].Clamp(point[axis] + wanted) - point[axis] - step[axis];
                gain += move * remainingSlopes[axis];
                step[axis] += move;
                AddScaled(remainingSlopes, -move, curvature[axis]);
            }

            totalGain += gain;
            if (gain <= SweepTolerance * totalGain)
            {
                break;
            }
        }

        return step;
    }

    /// <summary>Halves the step until it gains enough; null if it never does.</summary>
    private Position? SearchLine(double[] point, double value, double[] step, double promise)
    {
        var halvings = promise < StalledTolerance ? MaxStalledHalvings : MaxHalvings;
        var share = 1.0;
        for (var halving = 0; halving < halvings; halving++)
        {
            double[] trial = [.. point.Select((start, axis) => bounds[axis].Clamp(start + (share * step[axis])))];
            var (trialValue, trialSlopes) = function(trial);
            if (trialValue > value + (SufficientShare * share * promise))
            {
                return new Position(trial, trialValue, trialSlopes);
            }

            share /= 2;
        }

        return null;
    }

    private sealed record Position(double[] Point, double Value, double[] Slopes);
}
