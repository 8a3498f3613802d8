using System.Runtime.InteropServices;
using PhyloEpi.Tracks.Model.Changes.Design;
using PhyloEpi.Tracks.Model.Changes.Scan;
using PhyloEpi.Tracks.Model.Simulation;

namespace PhyloEpi.Tracks.Model.Changes.Places;

/// <summary>
/// Weighs every explanation of one place against the others: changes on branches, effects of donors, batches, sexes and
/// single samples, and a common variant. It is one thread's workspace, and answers for the last place that it fitted.
/// </summary>
internal sealed class PlaceFit(StudyDesign design)
{
    private const double NegligibleWeight = 1e-4;
    private const double LeastChance = 1e-300;

    private readonly AngleCurve[] samples = new AngleCurve[design.Samples.Count];
    private readonly List<JumpPass> passes = [];
    private readonly List<Scenario> scenarios = [];

    /// <summary>The log of the chance of the samples' levels, up to a constant of the place.</summary>
    public double LogEvidence { get; private set; }

    public void Fit(PlaceLevels place, PlacePrior prior)
    {
        scenarios.Clear();
        foreach (var shifts in GroupShifts.Propose(design, place, prior))
        {
            var angles = GroupShifts.Remove(design, place, shifts);
            for (var sample = 0; sample < samples.Length; sample++)
            {
                samples[sample].SetNormal(angles[sample], place.Precisions[sample]);
            }

            foreach (var regime in prior.Regimes)
            {
                AddScenario(regime, shifts);
            }
        }

        Normalise();
    }

    public double ChanceOf(PlaceKind kind) =>
        scenarios.Where(scenario => scenario.Kind == kind).Sum(scenario => scenario.Weight);

    /// <summary>The chance that the place is ordinary, and that the branch changes there.</summary>
    public double ChanceAtOrdinaryPlace(int branch) => scenarios
        .Where(scenario => scenario.Kind == PlaceKind.Ordinary)
        .Sum(scenario => scenario.Weight * scenario.Pass.Chances(branch).Jump);

    public BranchVerdict Of(int branch)
    {
        var jump = LeastChance;
        var steady = LeastChance;
        var deltaSum = 0.0;
        foreach (var scenario in scenarios)
        {
            var weight = scenario.Weight;
            var chances = scenario.Pass.Chances(branch);
            jump += weight * chances.Jump;
            steady += weight * chances.Steady;
            deltaSum += weight * chances.Jump * scenario.Pass.Delta(branch);
        }

        return new BranchVerdict(jump, Math.Log(jump / steady), (float)(deltaSum / jump));
    }

    /// <summary>The chance that a group is shifted, and its change of level if so.</summary>
    public (double Chance, double Shift) EffectOf(int group)
    {
        var chance = LeastChance;
        var shiftSum = 0.0;
        foreach (var scenario in scenarios)
        {
            var weight = scenario.Weight;
            if (weight > NegligibleWeight)
            {
                var effect = EffectIn(scenario, group);
                chance += weight * effect.Chance;
                shiftSum += weight * effect.Chance * effect.Shift;
            }
        }

        return (chance, shiftSum / chance);
    }

    private (float Chance, float Shift) EffectIn(Scenario scenario, int group)
    {
        if (!design.Spanning.Contains(group))
        {
            return scenario.Pass.EffectOf(group);
        }

        var index = Array.FindIndex(scenario.Shifts, shift => shift.Group == group);
        return index < 0 ? default : (1, scenario.Shifts[index].AsLevel);
    }

    private void AddScenario(Regime regime, GroupShift[] shifts)
    {
        if (passes.Count == scenarios.Count)
        {
            passes.Add(new JumpPass(design));
        }

        var pass = passes[scenarios.Count];
        pass.Run(samples, regime);
        var logPrior = Math.Log(regime.Share) + GroupShifts.LogPrior(design, shifts, regime.Groups);
        scenarios.Add(new Scenario(pass, shifts, regime.Kind, logPrior + pass.LogLikelihood));
    }

    private void Normalise()
    {
        var largest = double.NegativeInfinity;
        foreach (var scenario in scenarios)
        {
            largest = Math.Max(largest, scenario.LogWeight);
        }

        var total = 0.0;
        foreach (ref var scenario in CollectionsMarshal.AsSpan(scenarios))
        {
            scenario.Weight = Math.Exp(scenario.LogWeight - largest);
            total += scenario.Weight;
        }

        foreach (ref var scenario in CollectionsMarshal.AsSpan(scenarios))
        {
            scenario.Weight /= total;
        }

        LogEvidence = largest + Math.Log(total);
    }

    /// <summary>One kind of place, with one proposal of shifts.</summary>
    private record struct Scenario(JumpPass Pass, GroupShift[] Shifts, PlaceKind Kind, double LogWeight)
    {
        /// <summary>Its posterior chance.</summary>
        public double Weight { get; set; }
    }
}

/// <param name="Chance">That the level jumps on the branch.</param>
/// <param name="Delta">Its change if so. Jumps of all sizes are equally likely beforehand, so none is exaggerated.</param>
internal readonly record struct BranchVerdict(double Chance, double LogOdds, float Delta);
