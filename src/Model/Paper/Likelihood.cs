using System.Numerics;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Paper;

/// <summary>The slope of the log-likelihood in each parameter, every entry of π and a taken as free.</summary>
internal sealed record Gradient(
    double InvariantFraction, double GammaShape, PerState Equilibrium, Exchangeabilities Exchangeabilities, double[] BranchLengths);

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
        Vector<double> logLikelihood = default, invariantSites = default;
        StateLanes rootStates = default;
        for (var block = chunk * BlocksPerChunk; block < Math.Min(blocks.Count, (chunk + 1) * BlocksPerChunk); block++)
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
                foreach (ref readonly var root in kernel.Descend(category, weights)[..weights.Length])
                {
                    rootStates += root;
                }
            }
        }

        var transitions = Enumerable.Range(0, model.Rates.Length * tree.Count)
            .Select(at => kernel.TransitionGradient(at / tree.Count, at % tree.Count));
        return new Expectations(Vector.Sum(logLikelihood), Vector.Sum(invariantSites), rootStates.SumOfLanes(), [.. transitions]);
    }

    private Gradient ChainRule(BranchTransitions model, Expectations expected)
    {
        var parameters = model.Parameters;
        var rateSlopes = GammaRates.Slopes(parameters.GammaShape, parameters.RateCategories);
        var (inShape, inLengths, inGenerator) = (0.0, new double[tree.Count], default(StateMatrix));
        foreach (var (category, rate) in model.Rates.Index())
        {
            foreach (var node in tree.Branches)
            {
                var (length, inTransitions) = (parameters.BranchLengths[node], expected.InTransitions[(category * tree.Count) + node]);
                var inScaledLength = inTransitions.Dot(model.Matrix.Generator * model.In(category)[node]);
                inLengths[node] += inScaledLength * rate;
                inShape += inScaledLength * length * rateSlopes[category];
                inGenerator += model.Matrix.GradientInGenerator(inTransitions, rate * length);
            }
        }

        var (inEquilibrium, inExchangeabilities) = model.Matrix.GradientInParameters(inGenerator);
        var fraction = parameters.InvariantFraction;
        return new Gradient(
            fraction == 0 ? 0 : (expected.InvariantSites / fraction) - (expected.RootStates.Sum() / (1 - fraction)),
            inShape,
            PerState.From(state => inEquilibrium[state] + (expected.RootStates[state] / parameters.Equilibrium[state])),
            inExchangeabilities,
            inLengths);
    }

    /// <param name="RootStates">Expected variable sites, by the root's state.</param>
    /// <param name="InTransitions">By category and then node.</param>
    private sealed record Expectations(double LogLikelihood, double InvariantSites, PerState RootStates, StateMatrix[] InTransitions)
    {
        public Expectations Plus(Expectations other) => new(
            LogLikelihood + other.LogLikelihood,
            InvariantSites + other.InvariantSites,
            PerState.From(state => RootStates[state] + other.RootStates[state]),
            [.. InTransitions.Zip(other.InTransitions, (left, right) => left + right)]);
    }
}
