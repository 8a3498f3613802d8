using PhyloEpi.Tracks.Model.Changes;
using PhyloEpi.Tracks.Model.Changes.Trends;
using PhyloEpi.Tracks.Model.Simulation;
using PhyloEpi.Tracks.Model.Simulation.Designs;

using static PhyloEpi.Tracks.Model.Tests.Changes.PlannedStudy;

namespace PhyloEpi.Tracks.Model.Tests.Changes;

/// <summary>
/// One seed each, so the bounds leave room for chance. The benchmark holds the means to their targets.
/// </summary>
public sealed class StudyDesignTests
{
    private const int Places = 96;

    [Theory]
    [InlineData(Cohort.Crossed, 0.95)]
    [InlineData(Cohort.OwnDonors, 0.8)]
    [InlineData(Cohort.SharedVariants, 0.8)]
    [InlineData(Cohort.CladeDonors, 0.8)]
    public void ChangesAreToldFromDonors(Cohort cohort, double leastFound)
    {
        var study = Of(Plan(cohort), Places);
        Assert.InRange(study.ShareFoundAmong(study.Clean), leastFound, 1);
        Assert.InRange(study.FalseShare, 0, 0.05);
        Assert.Equal(study.Calls, study.Clean);
    }

    [Fact]
    public void WithoutReplicatesAChangeThatRestsOnOneDonorIsKeptWithACaveat()
    {
        var study = Of(Plan(Cohort.OwnDonors) with { Replicates = 1 }, Places);
        Assert.InRange(study.ShareFoundAmong(study.Clean), 0.3, 0.45);
        Assert.InRange(study.ShareFoundAmong(study.Calls), 0.9, 1);
        Assert.InRange(study.FalseShare, 0, 0.08);
    }

    [Theory]
    [InlineData(Cohort.OwnDonors, 2)]
    [InlineData(Cohort.DonorPerCellType, 2)]
    [InlineData(Cohort.CpgVariants, 2)]
    [InlineData(Cohort.CladeDonors, 2)]
    [InlineData(Cohort.CladeBatch, 2)]
    [InlineData(Cohort.Duplicates, 1)]
    [InlineData(Cohort.GlobalLoss, 2)]
    public void WhereNothingChangesNextToNothingIsCalledWithoutACaveat(Cohort cohort, int replicates) =>
        Assert.InRange(Of(Plan(cohort) with { Replicates = replicates }, places: 0).Clean.Count, 0, 2);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheInactiveXIsNoChangeWithoutACaveat(bool goesWithBranch)
    {
        var plan = Plan(Cohort.CladeSex);
        var simulator = new PlanSimulator(plan);
        var autosome = simulator.Simulate(0, Background.Draw(4000, false, plan.Seed), 0).Reads;
        var x = simulator.Simulate(1, Background.Draw(2000, true, plan.Seed), 0).Reads;
        var samples = autosome.Samples.ToArray();
        if (!goesWithBranch)
        {
            // A monocyte and a B cell sample trade places, so the females are no clade any more.
            samples[10] = samples[10] with { Node = 12 };
            samples[^1] = samples[^1] with { Node = 5 };
        }

        var source = CountSource.Of([autosome with { Samples = samples }, x with { Samples = samples }]);
        var calls = CountStudies.Called(plan.Tree, source with { SexChromosomes = new HashSet<int> { 1 } });

        Assert.InRange(calls.Count(call => call.Caveats == Caveats.None), 0, 2);
        var blamedOnSex = calls.Count(call => call.Caveats == Caveats.Sex && call.Branch == plan.Clade);
        Assert.Equal(goesWithBranch, blamedOnSex > 20);
    }

    [Fact]
    public void AGlobalLossIsATrendAndChangesAreCalledAgainstIt()
    {
        var plan = Plan(Cohort.GlobalLoss);
        var background = Background.Draw(Sites, false, plan.Seed);
        var (reads, planted) = new PlanSimulator(plan).Simulate(0, background, Places);
        var source = CountSource.Of([reads]);

        var trends = GlobalTrends.Fit(plan.Tree, source.Samples, source.AutosomalSample(plan.Tree), 1).BranchDeltas;

        // MEP has the loss, so ERY seems to regain it.
        var loss = 0.15 * background.Levels.Average();
        var expected = plan.Tree.Branches.Select(branch => BloodLineage.Tree.Names[branch] switch
        {
            "MEP" => -loss,
            "ERY" => loss,
            _ => 0,
        });
        Assert.Equal(expected, trends.Skip(1), (truth, found) => Math.Abs(truth - found) < 0.01);
        var study = new PlannedStudy(planted, CountStudies.Called(plan.Tree, source));
        Assert.InRange(study.ShareFoundAmong(study.Clean), 0.95, 1);
        Assert.InRange(study.FalseShare, 0, 0.05);
    }
}
