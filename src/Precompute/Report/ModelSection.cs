using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Evaluation;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Precompute.Report;

/// <summary>The paper's model as fitted, beside what was observed.</summary>
internal static class ModelSection
{
    // The columns of a node's counts: its observed states at variable sites, then its comparison with its parent.
    private const int Pairs = States.Count, Differences = Pairs + 1;

    /// <param name="invariantStates">The invariant sites in each state.</param>
    public static object Of(Census census, ModelComparison comparison, long[] invariantStates)
    {
        var dataset = census.Dataset;
        var (tree, fit) = (dataset.Tree, dataset.Models.Genome);
        var observed = census.Count(tree.Count, Differences + 1, (shard, counts) =>
        {
            using var sites = dataset.OpenSites(shard);
            foreach (var (node, own) in counts.Index())
            {
                CountObserved(sites, node, Math.Max(LineageTree.Root, tree.Parent(node)), own);
            }
        });
        return new
        {
            fit.Sites,
            fit.LogLikelihood,
            fit.Estimation?.Converged,
            Parameters = Parameters(fit.Parameters, fit.Estimation?.StandardErrors),
            Branches = tree.Branches.Select(node => new
            {
                Length = fit.Parameters.BranchLengths[node],
                Error = Known(fit.Estimation?.StandardErrors.BranchLengths[node]),
                Undetermined = fit.Estimation?.UndeterminedBranches.Contains(node) ?? false,
                ExpectedChange = fit.Parameters.VisibleChange(node),
                ObservedChange = Known((double)observed[node][Differences] / observed[node][Pairs]),
            }),
            InvariantStates = invariantStates,
            VariableStates = Enumerable.Range(0, States.Count).Select(state => observed.Sum(counts => counts[state])),
            Comparison = comparison,
            Chromosomes = dataset.Models.ByChromosome.Select(own => new
            {
                Name = own.Key,
                own.Value.Sites,
                own.Value.Estimation?.Converged,
                own.Value.Parameters.InvariantFraction,
                own.Value.Parameters.GammaShape,
                own.Value.Parameters.Equilibrium,
                BranchLengths = own.Value.Parameters.BranchLengths.Skip(1),
            }),
        };
    }

    private static IEnumerable<object> Parameters(ModelParameters fitted, ModelParameters? errors)
    {
        yield return Row("β", "share of sites in the invariant class", model => model.InvariantFraction);
        if (fitted.RateCategories > 1)
        {
            var rates = string.Join(", ", fitted.Rates().Select(rate => $"{rate:0.###}"));
            yield return Row("α", $"Gamma shape, giving the rates {rates}", model => model.GammaShape);
        }

        foreach (var (state, letter) in States.Letters.Index())
        {
            yield return Row($"π({letter})", $"equilibrium share of {letter} at variable sites", model => model.Equilibrium[state]);
        }

        yield return Row("a(u,p)", "exchangeability of u and p", model => model.Exchangeabilities.Up);
        yield return Row("a(u,m)", "exchangeability of u and m", model => model.Exchangeabilities.Um);
        yield return Row("a(p,m)", "exchangeability of p and m", model => model.Exchangeabilities.Pm);
        foreach (var (state, letter) in States.Letters.Index())
        {
            yield return Row($"p({letter})", $"share of {letter} in the invariant class", model => model.InvariantFrequencies[state]);
        }

        object Row(string name, string meaning, Func<ModelParameters, double> value) =>
            new { Name = name, Meaning = meaning, Value = value(fitted), Error = errors is null ? null : Known(value(errors)) };
    }

    private static double? Known(double? value) => double.IsFinite(value ?? double.NaN) ? value : null;

    private static void CountObserved(SiteShard sites, int node, int parent, long[] counts)
    {
        var categories = sites.Categories;
        var states = sites.States(node);
        var parentStates = sites.States(parent);
        var levels = sites.Levels(node);
        var parentLevels = sites.Levels(parent);
        var (pairs, differences) = (0, 0);
        for (var row = 0; row < states.Length; row++)
        {
            // A missing level is NaN, which fails any comparison. Branches here could not be predicted.
            var isPair = levels[row] + parentLevels[row] >= 0;
            counts[(int)states[row]] += levels[row] >= 0 & categories[row] != RateCategory.Invariant ? 1 : 0;
            pairs += isPair ? 1 : 0;
            differences += isPair & states[row] != parentStates[row] ? 1 : 0;
        }

        (counts[Pairs], counts[Differences]) = (pairs, differences);
    }
}
