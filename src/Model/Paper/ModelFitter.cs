using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Paper;

/// <summary>Fits the paper's model by maximum likelihood.</summary>
public static class ModelFitter
{
    // Each start is tried on about this many patterns; only the best goes on, through ever more, to all of them.
    private const int WarmUpPatterns = 6000;
    private const int Growth = 16;

    // Samples that are unrelated give a flat likelihood and millions of patterns.
    // Such a fit ends after visiting this many states, and says that it has not converged.
    private const double MostStates = 2e9;
    private const int LeastIterations = 50;

    // Invariant sites and very slow ones explain much the same data, which can give the likelihood two peaks.
    private static readonly (double InvariantFraction, double Shape)[] Starts = [(0.5, 1.5), (0.05, 0.3)];

    public static ModelFit Fit(LineageTree tree, PatternCounts patterns, FitOptions options)
    {
        var (space, optimum, objective) = Maximise(tree, patterns, options);
        var affordable = patterns.Thinned(StandardErrors.AffordablePatterns(tree));
        if (affordable != patterns)
        {
            objective = ObjectiveOf(tree, affordable, space, options);
        }

        var errors = new StandardErrors(optimum.Point, space, objective).OfParameters();
        var estimation = new FitDiagnosis(tree, space, optimum, errors).Summarise();
        var parameters = space.ParametersAt(optimum.Point);
        return new ModelFit(parameters, optimum.Value, patterns.Sites, patterns.Count, estimation);
    }

    /// <summary>The likelihood of given parameters, with nothing fitted.</summary>
    public static ModelFit Score(LineageTree tree, PatternCounts patterns, ModelParameters parameters, int threads = 1)
    {
        var logLikelihood = new Likelihood(tree, patterns, threads).At(parameters).Value;
        return new ModelFit(parameters, logLikelihood, patterns.Sites, patterns.Count, Estimation: null);
    }

    /// <summary>The search alone, without standard errors.</summary>
    internal static (ParameterSpace Space, Optimum Optimum, Objective Objective) Maximise(
        LineageTree tree, PatternCounts patterns, FitOptions options)
    {
        var space = new ParameterSpace(tree, BranchGroups.Of(tree, patterns), InvariantFrequencies(patterns), options);
        var optimum = BestStart(tree, patterns, space, options);
        for (var size = Growth * WarmUpPatterns; ; size *= Growth)
        {
            // A sample of a quarter or more would save too little.
            var sample = size < patterns.Count / 4 ? patterns.Thinned(size) : patterns;
            var objective = ObjectiveOf(tree, sample, space, options);
            var affordable = Math.Max(LeastIterations, MostStates / ((double)sample.Count * tree.Count));
            var search = new BoundedBfgs(objective, space.Bounds, (int)Math.Min(options.MaxIterations, affordable));
            optimum = search.Maximise(optimum.Point, optimum.Curvature);
            if (sample == patterns)
            {
                return (space, optimum, objective);
            }
        }
    }

    /// <summary>
    /// The shares of u, p and m among complete constant sites; failing those, among sites constant where observed.
    /// </summary>
    internal static PerState InvariantFrequencies(PatternCounts patterns)
    {
        const int MissingBit = 1 << (int)MethylationState.Missing;
        var sitesByStatesSeen = new double[2 * MissingBit];
        var states = new MethylationState[patterns.Nodes];
        for (var pattern = 0; pattern < patterns.Count; pattern++)
        {
            patterns.Unpack(pattern, states);
            var statesSeen = 0;
            foreach (var state in states)
            {
                statesSeen |= 1 << (int)state;
            }

            sitesByStatesSeen[statesSeen] += patterns.Weight(pattern);
        }

        var complete = PerState.From(state => sitesByStatesSeen[1 << state]);
        var withGaps = PerState.From(state => sitesByStatesSeen[(1 << state) | MissingBit]);
        PerState[] candidates = [complete, withGaps, new PerState(1, 1, 1)];
        return candidates.First(sites => sites.Sum() > 0).Normalised();
    }

    private static Optimum BestStart(LineageTree tree, PatternCounts patterns, ParameterSpace space, FitOptions options)
    {
        var objective = ObjectiveOf(tree, patterns.Thinned(WarmUpPatterns), space, options);
        var search = new BoundedBfgs(objective, space.Bounds, options.MaxIterations);
        return Starts
            .Select(start => space.Start(start.InvariantFraction, start.Shape))
            .Select(point => search.Maximise(point, space.RoughCurvature(patterns.Sites)))
            .MaxBy(optimum => optimum.Value)!;
    }

    private static Objective ObjectiveOf(
        LineageTree tree, PatternCounts patterns, ParameterSpace space, FitOptions options)
    {
        var likelihood = new Likelihood(tree, patterns, options.Threads);
        return point =>
        {
            var parameters = space.ParametersAt(point);
            var (value, gradient) = likelihood.At(parameters);
            return (value, space.SlopesAt(point, parameters, gradient));
        };
    }
}
