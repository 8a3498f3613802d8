using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Model.Simulation;

/// <summary>Draws sites' states from the paper's model.</summary>
internal sealed class HistorySampler(LineageTree tree, ModelParameters parameters)
{
    private readonly BranchTransitions model = new(tree, parameters);

    public (int RateClass, MethylationState Root) DrawOrigin(Random random) =>
        random.Chance(parameters.InvariantFraction)
            ? (0, random.State(parameters.InvariantFrequencies))
            : (1 + random.Next(parameters.RateCategories), random.State(parameters.Equilibrium));

    public void DrawStates(Random random, (int RateClass, MethylationState Root) origin, Span<MethylationState> states)
    {
        states.Fill(origin.Root);
        for (var node = 1; origin.RateClass > 0 && node < states.Length; node++)
        {
            states[node] = random.State(model.In(origin.RateClass - 1)[node][(int)states[tree.Parent(node)]]);
        }
    }
}
