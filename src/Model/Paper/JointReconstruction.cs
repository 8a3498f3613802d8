using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Paper;

/// <summary>
/// The most likely joint assignment of a site's missing states (Pupko et al. 2000).
/// An instance is one thread's workspace.
/// </summary>
internal sealed class JointReconstruction(BranchTransitions model)
{
    private const double Excluded = double.NegativeInfinity;

    // The log-likelihood of an observation of u, p, m or nothing, given each state.
    private static readonly PerState[] Observed =
        [new(0, Excluded, Excluded), new(Excluded, 0, Excluded), new(Excluded, Excluded, 0), new(0, 0, 0)];

    private readonly PerState logEquilibrium = PerState.From(state => Math.Log(model.Parameters.Equilibrium[state]));

    // By category and then node.
    private readonly StateMatrix[][] logTransitions =
        [.. model.Rates.Select((_, category) => Array.ConvertAll(model.In(category).ToArray(), Logarithm))];

    // The best log-likelihood below each node, given its state.
    private readonly PerState[] best = new PerState[model.Tree.Count];

    /// <summary>Replaces each missing state.</summary>
    public void Fill(Span<MethylationState> states, int category)
    {
        var tree = model.Tree;
        var transitions = logTransitions[category];
        for (var node = 0; node < states.Length; node++)
        {
            best[node] = Observed[(int)states[node]];
        }

        for (var node = states.Length - 1; node > LineageTree.Root; node--)
        {
            var below = best[node];
            var branch = transitions[node];
            var givenParent = new PerState(
                Largest(Add(branch.U, below)), Largest(Add(branch.P, below)), Largest(Add(branch.M, below)));
            ref var parent = ref best[tree.Parent(node)];
            parent = Add(parent, givenParent);
        }

        for (var node = 0; node < states.Length; node++)
        {
            var prior = node == LineageTree.Root ? logEquilibrium : transitions[node][(int)states[tree.Parent(node)]];
            states[node] = Add(prior, best[node]).Likeliest();
        }
    }

    private static StateMatrix Logarithm(StateMatrix matrix) =>
        StateMatrix.From((from, to) => Math.Log(matrix[from][to]));

    private static PerState Add(PerState left, PerState right) =>
        new(left.U + right.U, left.P + right.P, left.M + right.M);

    private static double Largest(PerState values) => double.MaxNative(values.U, double.MaxNative(values.P, values.M));
}
