using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Evaluation;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Precompute.Report;

/// <summary>The paper's model as fitted, beside what was observed.</summary>
/// <param name="Converged">Null if the parameters were given.</param>
/// <param name="InvariantStates">The invariant sites in each state.</param>
/// <param name="VariableStates">The observations at variable sites in each state.</param>
internal sealed record ModelSection(
    long Sites,
    double LogLikelihood,
    bool? Converged,
    IReadOnlyList<ParameterRow> Parameters,
    IReadOnlyList<BranchRow> Branches,
    long[] InvariantStates,
    long[] VariableStates,
    ModelComparison Comparison,
    IReadOnlyList<ChromosomeFit> Chromosomes)
{
    // The columns of a node's counts: its observed states at variable sites, then its comparison with its parent.
    private const int Pairs = States.Count;
    private const int Differences = Pairs + 1;
    private const int Columns = Differences + 1;

    public static ModelSection Of(Census census, ModelComparison comparison, long[] invariantStates)
    {
        var dataset = census.Dataset;
        var fit = dataset.Models.Genome;
        var observed = census.Count(dataset.Tree.Count, Columns, CountShard);
        var variableStates = new long[States.Count];
        for (var state = 0; state < States.Count; state++)
        {
            variableStates[state] = observed.Sum(counts => counts[state]);
        }

        return new ModelSection(
            fit.Sites,
            fit.LogLikelihood,
            fit.Estimation?.Converged,
            Parameters: [.. ParameterRow.AllOf(fit.Parameters, fit.Estimation?.StandardErrors)],
            Branches: [.. dataset.Tree.Branches.Select(node => BranchOf(fit, node, observed[node]))],
            invariantStates,
            variableStates,
            comparison,
            Chromosomes: [.. dataset.Models.ByChromosome.Select(own => ChromosomeFit.Of(own.Key, own.Value))]);
    }

    private static BranchRow BranchOf(ModelFit fit, int node, long[] observed) => new(
        Length: fit.Parameters.BranchLengths[node],
        Error: ParameterRow.FiniteOrNull(fit.Estimation?.StandardErrors.BranchLengths[node]),
        Undetermined: fit.Estimation?.UndeterminedBranches.Contains(node) ?? false,
        ExpectedChange: fit.Parameters.VisibleChange(node),
        ObservedChange: observed[Pairs] == 0 ? null : (double)observed[Differences] / observed[Pairs]);

    private static void CountShard(Dataset dataset, Shard shard, long[][] counts)
    {
        using var sites = dataset.OpenSites(shard);
        for (var node = 0; node < counts.Length; node++)
        {
            var parent = node == LineageTree.Root ? node : dataset.Tree.Parent(node);
            CountNode(sites, node, parent, counts[node]);
        }
    }

    private static void CountNode(SiteShard sites, int node, int parent, long[] counts)
    {
        var categories = sites.Categories;
        var states = sites.States(node);
        var parentStates = sites.States(parent);
        var levels = sites.Levels(node);
        var parentLevels = sites.Levels(parent);
        var pairs = 0;
        var differences = 0;
        for (var row = 0; row < states.Length; row++)
        {
            // A missing level is NaN, which fails any comparison. They are too irregular for an `if` to be fast.
            var isObserved = levels[row] >= 0;
            var isPair = levels[row] + parentLevels[row] >= 0;
            var isVariable = categories[row] != RateCategory.Invariant;
            var differs = states[row] != parentStates[row];
            counts[(int)states[row]] += isObserved & isVariable ? 1 : 0;
            pairs += isPair ? 1 : 0;
            differences += isPair & differs ? 1 : 0;
        }

        counts[Pairs] += pairs;
        counts[Differences] += differences;
    }
}

/// <param name="ExpectedChange">The share of sites whose state the model expects to differ from the parent's.</param>
/// <param name="ObservedChange">The share that does, where both ends have reads.</param>
internal sealed record BranchRow(
    double Length, double? Error, bool Undetermined, double ExpectedChange, double? ObservedChange);

/// <param name="BranchLengths">By branch.</param>
internal sealed record ChromosomeFit(
    string Name,
    long Sites,
    bool? Converged,
    double InvariantFraction,
    double GammaShape,
    PerState Equilibrium,
    double[] BranchLengths)
{
    public static ChromosomeFit Of(string name, ModelFit fit) => new(
        name,
        fit.Sites,
        fit.Estimation?.Converged,
        fit.Parameters.InvariantFraction,
        fit.Parameters.GammaShape,
        fit.Parameters.Equilibrium,
        [.. fit.Parameters.BranchLengths.Skip(1)]);
}
