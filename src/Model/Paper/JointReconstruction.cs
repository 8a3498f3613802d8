using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Paper;

/// <summary>
/// The most likely joint assignment of a site's missing states (Pupko et al. 2000). An instance is one thread's workspace.
/// </summary>
internal sealed class JointReconstruction(BranchTransitions model)
{
    private readonly PerState logEquilibrium = PerState.From(state => Math.Log(model.Parameters.Equilibrium[state]));
    private readonly StateMatrix[][] logTransitions =
    [
        .. model.Rates.Select((_, category) =>
            model.In(category).ToArray().Select(matrix => StateMatrix.From((from, to) => Math.Log(matrix[from][to]))).ToArray()),
    ];

    // The best log-likelihood below each node, given its state.
    private readonly PerState[] best = new PerState[model.Tree.Count];

    /// <summary>Replaces each missing state.</summary>
    public void Fill(Span<MethylationState> states, int category)
    {
        const double Excluded = double.NegativeInfinity;
        ReadOnlySpan<PerState> byState = [new(0, Excluded, Excluded), new(Excluded, 0, Excluded), new(Excluded, Excluded, 0), default];
        var (tree, transitions) = (model.Tree, logTransitions[category]);
        for (var node = 0; node < states.Length; node++)
        {
            best[node] = byState[(int)states[node]];
        }

        for (var node = states.Length - 1; node > LineageTree.Root; node--)
        {
            var (below, branch) = (best[node], transitions[node]);
            ref var parent = ref best[tree.Parent(node)];
            parent = Add(parent,
                new PerState(Largest(Add(branch.U, below)), Largest(Add(branch.P, below)), Largest(Add(branch.M, below))));
        }

        for (var node = 0; node < states.Length; node++)
        {
            var prior = node == LineageTree.Root ? logEquilibrium : transitions[node][(int)states[tree.Parent(node)]];
            states[node] = Add(prior, best[node]).Likeliest();
        }
    }

    private static PerState Add(PerState left, PerState right) => new(left.U + right.U, left.P + right.P, left.M + right.M);

    private static double Largest(PerState values) => double.MaxNative(values.U, double.MaxNative(values.P, values.M));
}
