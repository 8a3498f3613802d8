using System.Numerics;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Paper;

/// <summary>The slope of the log-likelihood in each parameter, every entry of π and a taken as free.</summary>
internal sealed record Gradient(
    double InvariantFraction,
    double GammaShape,
    PerState Equilibrium,
    Exchangeabilities Exchangeabilities,
    double[] BranchLengths);

/// <summary>The log-likelihood of counted patterns, with its exact gradient.</summary>
internal sealed class Likelihood(LineageTree tree, PatternCounts patterns, int threads = 1)
{
    // Sums are taken over fixed chunks and added in order, so the thread count changes no digit.
    private const int BlocksPerChunk = 128;

    private readonly PatternBlocks blocks = new(patterns, patterns.CanonicalOrder());

    public (double Value, Gradient Gradient) At(ModelParameters parameters)
    {
        var model = new BranchTransitions(tree, parameters);
        var chunks = new Expectations[(blocks.Count + BlocksPerChunk - 1) / BlocksPerChunk];
        Work.For(chunks.Length, threads, chunk => chunks[chunk] = Expect(model, chunk));
        var total = chunks.Aggregate((sum, chunk) => sum.Plus(chunk));
        return (total.LogLikelihood, ChainRule(model, total));
    }

    private Expectations Expect(BranchTransitions model, int chunk)
    {
        var kernel = new PruningKernel(model);
        var logLikelihood = Vector<double>.Zero;
        var invariantSites = Vector<double>.Zero;
        StateLanes rootStates = default;
        var endBlock = Math.Min(blocks.Count, (chunk + 1) * BlocksPerChunk);
        for (var block = chunk * BlocksPerChunk; block < endBlock; block++)
        {
            var weights = blocks.Weights(block);
            kernel.Ascend(blocks.Allowed(block));
            for (var vector = 0; vector < weights.Length; vector++)
            {
                logLikelihood += weights[vector] * kernel.LogLikelihoods[vector];
                invariantSites += weights[vector] * kernel.ClassPosterior(0, vector);
            }

            for (var category = 0; category < model.Rates.Length; category++)
            {
                var rootPosteriors = kernel.Descend(category, weights)[..weights.Length];
                foreach (ref readonly var root in rootPosteriors)
                {
                    rootStates += root;
                }
            }
        }

        var transitions = Enumerable.Range(0, model.Rates.Length * tree.Count)
            .Select(at => kernel.TransitionGradient(at / tree.Count, at % tree.Count));
        return new Expectations(
            Vector.Sum(logLikelihood), Vector.Sum(invariantSites), rootStates.SumOfLanes(), [.. transitions]);
    }

    // "inX" is the slope of the log-likelihood in X.
    private Gradient ChainRule(BranchTransitions model, Expectations expected)
    {
        var parameters = model.Parameters;
        var rateSlopes = GammaRates.Slopes(parameters.GammaShape, parameters.RateCategories);
        var inShape = 0.0;
        var inLengths = new double[tree.Count];
        StateMatrix inGenerator = default;
        foreach (var (category, rate) in model.Rates.Index())
        {
            foreach (var node in tree.Branches)
            {
                var length = parameters.BranchLengths[node];
                var inTransitions = expected.InTransitions[(category * tree.Count) + node];
                var inScaledLength = inTransitions.Dot(model.Matrix.Generator * model.In(category)[node]);
                inLengths[node] += inScaledLength * rate;
                inShape += inScaledLength * length * rateSlopes[category];
                inGenerator += model.Matrix.GradientInGenerator(inTransitions, rate * length);
            }
        }

        var (inEquilibrium, inExchangeabilities) = model.Matrix.GradientInParameters(inGenerator);
        var fraction = parameters.InvariantFraction;
        var variableSites = expected.RootStates.Sum();
        var inFraction = fraction == 0 ? 0 : (expected.InvariantSites / fraction) - (variableSites / (1 - fraction));

        // π shapes the generator, and is also the root's prior.
        var inPrior = PerState.From(state => expected.RootStates[state] / parameters.Equilibrium[state]);
        var inBoth = PerState.From(state => inEquilibrium[state] + inPrior[state]);
        return new Gradient(inFraction, inShape, inBoth, inExchangeabilities, inLengths);
    }

    /// <param name="RootStates">Expected variable sites, by the root's state.</param>
    /// <param name="InTransitions">By category and then node.</param>
    private sealed record Expectations(
        double LogLikelihood, double InvariantSites, PerState RootStates, StateMatrix[] InTransitions)
    {
        public Expectations Plus(Expectations other) => new(
            LogLikelihood + other.LogLikelihood,
            InvariantSites + other.InvariantSites,
            PerState.From(state => RootStates[state] + other.RootStates[state]),
            [.. InTransitions.Zip(other.InTransitions, (left, right) => left + right)]);
    }
}
