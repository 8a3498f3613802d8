using PhyloEpi.Tracks.Model.Changes;
using PhyloEpi.Tracks.Model.Simulation;
using PhyloEpi.Tracks.Model.Simulation.Designs;

namespace PhyloEpi.Tracks.Model.Tests.Changes;

/// <summary>A simulated study of the blood lineage, with its truth and its calls at q ≤ 0.05.</summary>
internal sealed record PlannedStudy(List<PlantedChange> Planted, List<BranchChange> Calls)
{
    public const int Sites = 12_000;

    public static StudyPlan Plan(Cohort cohort) => new(BloodLineage.Tree, cohort, Seed: 7);

    public List<BranchChange> Clean => Calls.FindAll(call => call.Caveats == Caveats.None);

    public double FalseShare => Clean.Average(call => Planted.Exists(change => Matches(call, change)) ? 0.0 : 1);

    public static PlannedStudy Of(StudyPlan plan, int places)
    {
        var (reads, planted) = new PlanSimulator(plan).Simulate(0, Background.Draw(Sites, false, plan.Seed), places);
        return new(planted, CountStudies.Called(plan.Tree, CountSource.Of([reads])));
    }

    public static bool Matches(BranchChange call, PlantedChange change) =>
        call.Branch == change.Branch
        && call.Delta * change.Delta > 0
        && call.Sites.First < change.FirstSite + change.Sites
        && change.FirstSite < call.Sites.End;

    public double ShareFoundAmong(IEnumerable<BranchChange> calls) =>
        Planted.Average(change => calls.Any(call => Matches(call, change)) ? 1.0 : 0);
}
