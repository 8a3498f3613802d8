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

    public double PolymorphicChance => scenarios.Where(scenario => scenario.IsPolymorphic).Sum(WeightOf);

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

            AddScenario(prior, shifts, isPolymorphic: false);
            if (prior.PolymorphicShare > 0)
            {
                AddScenario(prior, shifts, isPolymorphic: true);
            }
        }

        LogEvidence = scenarios.Max(scenario => scenario.LogWeight);
        LogEvidence += Math.Log(scenarios.Sum(WeightOf));
    }

    public BranchVerdict Of(int branch)
    {
        var jump = LeastChance;
        var steady = LeastChance;
        var deltaSum = 0.0;
        foreach (var scenario in scenarios)
        {
            var weight = WeightOf(scenario);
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
            var weight = WeightOf(scenario);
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

    private double WeightOf(Scenario scenario) => Math.Exp(scenario.LogWeight - LogEvidence);

    private void AddScenario(PlacePrior prior, GroupShift[] shifts, bool isPolymorphic)
    {
        if (passes.Count == scenarios.Count)
        {
            passes.Add(new JumpPass(design));
        }

        var pass = passes[scenarios.Count];
        var rates = isPolymorphic ? prior.Polymorphic : prior.Ordinary;
        pass.Run(samples, rates);
        var share = isPolymorphic ? prior.PolymorphicShare : 1 - prior.PolymorphicShare;
        var logWeight = Math.Log(share) + GroupShifts.LogPrior(design, shifts, rates.Groups) + pass.LogLikelihood;
        scenarios.Add(new Scenario(pass, shifts, isPolymorphic, logWeight));
    }

    private readonly record struct Scenario(JumpPass Pass, GroupShift[] Shifts, bool IsPolymorphic, double LogWeight);
}

/// <param name="Chance">That the level jumps on the branch.</param>
/// <param name="Delta">Its change if so. Jumps of all sizes are equally likely beforehand, so none is exaggerated.</param>
internal readonly record struct BranchVerdict(double Chance, double LogOdds, float Delta);
