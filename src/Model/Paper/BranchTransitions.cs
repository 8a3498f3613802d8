using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Paper;

/// <summary>A model's transition probabilities on every branch, in every Gamma category.</summary>
internal sealed class BranchTransitions
{
    private readonly StateMatrix[][] byCategory;

    public BranchTransitions(LineageTree tree, ModelParameters parameters)
    {
        Tree = tree;
        Parameters = parameters;
        Matrix = new RateMatrix(parameters.Equilibrium, parameters.Exchangeabilities);
        Rates = parameters.Rates();
        byCategory = Array.ConvertAll(Rates, AtRate);
    }

    public LineageTree Tree { get; }

    public ModelParameters Parameters { get; }

    public RateMatrix Matrix { get; }

    public double[] Rates { get; }

    /// <summary>By child node.</summary>
    public ReadOnlySpan<StateMatrix> In(int category) => byCategory[category];

    private StateMatrix[] AtRate(double rate) =>
        [.. Parameters.BranchLengths.Select(length => Matrix.Transitions(rate * length))];
}
