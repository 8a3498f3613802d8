using System.Runtime.InteropServices;
using PhyloEpi.Tracks.Model.Changes.Design;

namespace PhyloEpi.Tracks.Model.Changes.Places;

/// <summary>
/// Weighs every explanation of one place against the others: changes on branches, effects of donors, batches, sexes and
/// single samples, and a common variant. It is one thread's workspace, and answers for the last fit.
/// </summary>
internal sealed class PlaceFit(StudyDesign design, PlaceEvidence evidence)
{
    // A lighter scenario cannot make an effect likely, and a far lighter one only matters to odds that are sure anyway.
    private const double LightWeight = 1e-2;
    private const double LeastChance = 1e-20;

    private readonly List<TreeJumps> passes = [];
    private readonly List<double> weights = [];

    /// <summary>The place's own prior, whatever was last assumed.</summary>
    public PlacePrior Prior => evidence.Prior;

    /// <summary>The log of the chance of the samples' levels, up to a constant of the place.</summary>
    public double LogEvidence { get; private set; }

    /// <param name="assumed">The place's prior, or the same with other rates on some branches.</param>
    public PlaceFit Fit(PlacePrior assumed)
    {
        weights.Clear();
        var largest = double.NegativeInfinity;
        foreach (var scenario in evidence.Scenarios)
        {
            if (passes.Count == weights.Count)
            {
                passes.Add(new TreeJumps(design.Tree, design.HasLevels));
            }

            var logLikelihood = passes[weights.Count].Run(scenario.Curves, assumed.Regimes[scenario.Regime].Branches);
            weights.Add(scenario.LogPrior + logLikelihood);
            largest = Math.Max(largest, weights[^1]);
        }

        LogEvidence = largest + Math.Log(Normalise(CollectionsMarshal.AsSpan(weights), largest));
        return this;
    }

    public BranchVerdict Of(int branch)
    {
        var jump = LeastChance;
        var steady = LeastChance;
        var deltaSum = 0.0;
        for (var index = 0; index < weights.Count; index++)
        {
            if (weights[index] > LeastChance)
            {
                var chances = passes[index].Chances(branch);
                jump += weights[index] * chances.Jump;
                steady += weights[index] * chances.Steady;
                deltaSum += weights[index] * chances.Jump * passes[index].Delta(branch);
            }
        }

        return new BranchVerdict(jump, Math.Log(jump / steady), (float)(deltaSum / jump));
    }

    public double ChanceOf(PlaceKind kind) => ScenariosOf(kind).Sum(index => weights[index]);

    /// <summary>The chance that the place is ordinary, and that the branch changes there.</summary>
    public double ChanceAtOrdinaryPlace(int branch) =>
        ScenariosOf(PlaceKind.Ordinary).Sum(index => weights[index] * passes[index].Chances(branch).Jump);

    /// <summary>The chance that a group is shifted, and its change of level if so.</summary>
    public (double Chance, double Shift) EffectOf(int group)
    {
        var chance = LeastChance;
        var shiftSum = 0.0;
        for (var index = 0; index < weights.Count; index++)
        {
            if (weights[index] > LightWeight)
            {
                var effect = EffectIn(evidence.Scenarios[index], passes[index], group);
                chance += weights[index] * effect.Chance;
                shiftSum += weights[index] * effect.Chance * effect.Shift;
            }
        }

        return (chance, shiftSum / chance);
    }

    /// <summary>Turns logarithms into shares, and returns their total over the largest.</summary>
    private static double Normalise(Span<double> values, double largest)
    {
        var total = 0.0;
        foreach (ref var value in values)
        {
            value = Math.Exp(value - largest);
            total += value;
        }

        foreach (ref var value in values)
        {
            value /= total;
        }

        return total;
    }

    private IEnumerable<int> ScenariosOf(PlaceKind kind) =>
        Enumerable.Range(0, weights.Count).Where(index => Prior.Regimes[evidence.Scenarios[index].Regime].Kind == kind);

    private (float Chance, float Shift) EffectIn(Scenario scenario, TreeJumps pass, int group)
    {
        if (!design.Spanning.Contains(group))
        {
            var node = design.Samples[design.Groups[group].Members[0]].Node;
            return scenario.Curves.EffectOf(group, pass.LevelOf(node));
        }

        foreach (var shift in scenario.Shifts)
        {
            if (shift.Group == group)
            {
                return (1, shift.AsLevel);
            }
        }

        return default;
    }
}

/// <param name="Chance">That the level jumps on the branch.</param>
/// <param name="Delta">Its change if so. Large sizes are no likelier beforehand, so none is exaggerated.</param>
internal readonly record struct BranchVerdict(double Chance, double LogOdds, float Delta);
