using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Paper;

/// <summary>A model's transition probabilities on every branch, in every Gamma category.</summary>
internal sealed class BranchTransitions
{
    private readonly StateMatrix[][] byCategory;

    public BranchTransitions(LineageTree tree, ModelParameters parameters)
    {
        (Tree, Parameters) = (tree, parameters);
        Matrix = new RateMatrix(parameters.Equilibrium, parameters.Exchangeabilities);
        Rates = parameters.Rates();
        byCategory = [.. Rates.Select(rate => parameters.BranchLengths.Select(length => Matrix.Transitions(rate * length)).ToArray())];
    }

    public LineageTree Tree { get; }

    public ModelParameters Parameters { get; }

    public RateMatrix Matrix { get; }

    public double[] Rates { get; }

    /// <summary>By child node.</summary>
    public ReadOnlySpan<StateMatrix> In(int category) => byCategory[category];
}
