using System.Numerics;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Paper;

/// <summary>What the model makes of some sites.</summary>
/// <param name="RateClasses">0 for invariant, else the Gamma bin counted from 1.</param>
/// <param name="Rates">Posterior mean rates, the invariant class counting as 0.</param>
/// <param name="States">By node and then site: observed states as they were, the others jointly reconstructed.</param>
public sealed record ClassifiedSites(
    RateCategory[] Categories, byte[] RateClasses, float[] Rates, IReadOnlyList<MethylationState[]> States);

/// <param name="RateClasses">The invariant class first, then the Gamma bins.</param>
/// <param name="States">Each node's marginal, over all classes.</param>
public sealed record SitePosterior(IReadOnlyList<double> RateClasses, IReadOnlyList<PerState> States);

/// <summary>
/// Applies fitted parameters to sites, given by node and then site. Equal patterns are worked out once.
/// </summary>
public sealed class SiteClassifier(LineageTree tree, ModelParameters parameters)
{
    private readonly BranchTransitions model = new(tree, parameters);

    public ClassifiedSites Classify(IReadOnlyList<MethylationState[]> observed)
    {
        var patterns = new PatternCounts(tree.Count);
        var patternOfSite = patterns.Add(observed);
        var classes = new byte[patterns.Count];
        var rates = new float[patterns.Count];
        MethylationState[][] filled = [.. observed.Select(_ => new MethylationState[patterns.Count])];
        var reconstruction = new JointReconstruction(model);
        var states = new MethylationState[tree.Count];
        foreach (var (kernel, pattern, vector, lane) in Ascend(patterns))
        {
            (classes[pattern], rates[pattern]) = BestClassAndMeanRate(kernel, vector, lane);
            patterns.Unpack(pattern, states);
            if (classes[pattern] == 0)
            {
                Array.Fill(states, kernel.InvariantPosteriors[vector].Lane(lane).Likeliest());
            }
            else if (states.Contains(MethylationState.Missing))
            {
                reconstruction.Fill(states, classes[pattern] - 1);
            }

            for (var node = 0; node < states.Length; node++)
            {
                filled[node][pattern] = states[node];
            }
        }

        var categories = Array.ConvertAll(classes, rateClass => RateCategories.OfClass(rateClass, model.Rates.Length));
        return new ClassifiedSites(
            BySite(categories, patternOfSite),
            BySite(classes, patternOfSite),
            BySite(rates, patternOfSite),
            [.. filled.Select(column => BySite(column, patternOfSite))]);
    }

    public IReadOnlyList<SitePosterior> Posteriors(IReadOnlyList<MethylationState[]> observed)
    {
        var patterns = new PatternCounts(tree.Count);
        var patternOfSite = patterns.Add(observed);
        var posteriors = new SitePosterior[patterns.Count];
        var marginals = new StateLanes[tree.Count * PatternBlocks.Vectors];
        foreach (var (kernel, pattern, vector, lane) in Ascend(patterns))
        {
            var isNewBlock = vector == 0 && lane == 0;
            if (isNewBlock)
            {
                SumOverClasses(kernel, marginals);
            }

            var byClass = Enumerable.Range(0, model.Rates.Length + 1)
                .Select(rateClass => kernel.ClassPosterior(rateClass, vector)[lane]);
            var byNode = Enumerable.Range(0, tree.Count)
                .Select(node => marginals[(node * PatternBlocks.Vectors) + vector].Lane(lane));
            posteriors[pattern] = new SitePosterior([.. byClass], [.. byNode]);
        }

        return BySite(posteriors, patternOfSite);
    }

    private static T[] BySite<T>(T[] byPattern, int[] patternOfSite)
    {
        var bySite = new T[patternOfSite.Length];
        for (var site = 0; site < bySite.Length; site++)
        {
            bySite[site] = byPattern[patternOfSite[site]];
        }

        return bySite;
    }

    // Yields each pattern while the kernel holds its block.
    private IEnumerable<(PruningKernel Kernel, int Pattern, int Vector, int Lane)> Ascend(PatternCounts patterns)
    {
        var blocks = new PatternBlocks(patterns, [.. Enumerable.Range(0, patterns.Count)]);
        var kernel = new PruningKernel(model);
        for (var pattern = 0; pattern < patterns.Count; pattern++)
        {
            var (block, place) = Math.DivRem(pattern, PatternBlocks.Patterns);
            if (place == 0)
            {
                kernel.Ascend(blocks.Allowed(block));
            }

            yield return (kernel, pattern, place / PatternBlocks.Lanes, place % PatternBlocks.Lanes);
        }
    }

    private (byte Class, float Rate) BestClassAndMeanRate(PruningKernel kernel, int vector, int lane)
    {
        // Classes that tie, as all do for a lone observation, go to the slowest whatever the rounding.
        const double Tie = 1 + 1e-10;
        var best = 0;
        var rate = 0.0;
        for (var rateClass = 1; rateClass <= model.Rates.Length; rateClass++)
        {
            var posterior = kernel.ClassPosterior(rateClass, vector)[lane];
            rate += posterior * model.Rates[rateClass - 1];
            best = posterior > Tie * kernel.ClassPosterior(best, vector)[lane] ? rateClass : best;
        }

        return ((byte)best, (float)rate);
    }

    private void SumOverClasses(PruningKernel kernel, StateLanes[] marginals)
    {
        Span<Vector<double>> unweighted = stackalloc Vector<double>[PatternBlocks.Vectors];
        unweighted.Fill(Vector<double>.One);
        for (var node = 0; node < tree.Count; node++)
        {
            kernel.InvariantPosteriors.CopyTo(marginals, node * PatternBlocks.Vectors);
        }

        for (var category = 0; category < model.Rates.Length; category++)
        {
            var inCategory = kernel.Descend(category, unweighted);
            for (var index = 0; index < marginals.Length; index++)
            {
                marginals[index] += inCategory[index];
            }
        }
    }
}
