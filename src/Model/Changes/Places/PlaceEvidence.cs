using PhyloEpi.Tracks.Model.Changes.Design;
using PhyloEpi.Tracks.Model.Changes.Scan;
using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Changes.Places;

/// <summary>
/// One way for a place to be, apart from its branches: its kind, and the spanning groups that are shifted.
/// </summary>
/// <param name="Regime">Its number in the prior.</param>
/// <param name="LogPrior">Of the kind and the shifts together.</param>
internal readonly record struct Scenario(int Regime, GroupShift[] Shifts, CellTypeCurves Curves, double LogPrior);

/// <summary>
/// What the samples say at one place under each scenario. Fits that assume different things of the branches share it.
/// It is one thread's workspace.
/// </summary>
internal sealed class PlaceEvidence(StudyDesign design, StudyNoise noise)
{
    private readonly PlaceLevels levels = new(noise);
    private readonly AngleCurve[][] samplesByProposal =
        Arrays.Zeros<AngleCurve>(GroupShifts.MostGroups + 1, design.Samples.Count);

    private readonly List<CellTypeCurves> spareCurves = [];
    private int curvesInUse;

    public List<Scenario> Scenarios { get; } = [];

    public PlacePrior Prior { get; private set; } = new([]);

    public void Load(SiteLevels sites, Run run, PlacePrior prior)
    {
        Prior = prior;
        Scenarios.Clear();
        curvesInUse = 0;
        levels.Load(sites, run);
        foreach (var shifts in GroupShifts.Propose(design, levels, prior))
        {
            var samples = samplesByProposal[shifts.Length];
            var angles = GroupShifts.Remove(design, levels, shifts);
            for (var sample = 0; sample < samples.Length; sample++)
            {
                samples[sample].SetNormal(angles[sample], levels.Precisions[sample]);
            }

            AddScenarios(shifts, samples);
        }
    }

    private void AddScenarios(GroupShift[] shifts, AngleCurve[] samples)
    {
        CellTypeCurves? curves = null;
        for (var index = 0; index < Prior.Regimes.Length; index++)
        {
            // Kinds of place that differ only in their branches need the same curves.
            var regime = Prior.Regimes[index];
            if (curves is null || !curves.Rates.AsSpan().SequenceEqual(regime.Groups))
            {
                curves = NextCurves();
                curves.Load(samples, regime.Groups);
            }

            var logPrior = Math.Log(regime.Share) + GroupShifts.LogPrior(design, shifts, regime.Groups);
            Scenarios.Add(new Scenario(index, shifts, curves, logPrior));
        }
    }

    private CellTypeCurves NextCurves()
    {
        if (curvesInUse == spareCurves.Count)
        {
            spareCurves.Add(new CellTypeCurves(design));
        }

        curvesInUse++;
        return spareCurves[curvesInUse - 1];
    }
}
