using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Samples;
using PhyloEpi.Tracks.Model.Simulation;
using PhyloEpi.Tracks.Model.Simulation.Designs;

namespace PhyloEpi.Tracks.Model.Tests.Samples;

public sealed class SampleCheckTests
{
    private static readonly LineageTree Blood = BloodLineage.Tree;
    private static readonly SitePanel Sound = new MadeUpStudy(Blood).Draw();

    public static TheoryData<Donors, int, int> Designs => new(
        from donors in Enum.GetValues<Donors>()
        from design in new[] { (Replicates: 2, Regions: 10), (Replicates: 2, Regions: 0), (Replicates: 1, Regions: 10) }
        select (donors, design.Replicates, design.Regions));

    [Theory]
    [MemberData(nameof(Designs))]
    public void SoundStudiesRaiseNoFlagAndNoDoubt(Donors donors, int replicates, int regions)
    {
        var study = new MadeUpStudy(Blood, Seed: 10 + (int)donors)
        {
            Donors = donors,
            Replicates = replicates,
            RegionsPerBranch = regions,
        };
        var panel = study.Draw();
        Assert.Empty(Flags(panel));
        Assert.All(BranchCheck.Run(Blood, panel, []), branch => Assert.Null(branch.BetterParent));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void DonorsOfOneCladeAreNotTakenForASwap(int seed)
    {
        var simulator = new PlanSimulator(new StudyPlan(Blood, Cohort.CladeDonors, Seed: seed));
        var background = Background.Draw(sites: 20_000, isSexChromosome: false, seed);
        var reads = simulator.Simulate(chromosome: 0, background, places: 12).Reads;
        Assert.Empty(SampleCheck.Run(Blood, SitePanel.Of(simulator.Samples, [reads])).Findings);
    }

    [Fact]
    public void ALossEverywhereIsNoFault()
    {
        var study =
            new MadeUpStudy(Blood) { Trend = (node, level) => node == Blood.Find("ERY") ? 0.85 * level : level };
        Assert.Empty(Flags(study.Draw()));
    }

    [Theory]
    [InlineData(Donors.None, true)]
    [InlineData(Donors.Crossed, true)]
    [InlineData(Donors.CrossedUnnamed, true)]
    [InlineData(Donors.Own, true)]
    [InlineData(Donors.None, false)]
    public void ASwapIsBlamedOnItsTwoSamples(Donors donors, bool hasCounts)
    {
        var panel = new MadeUpStudy(Blood) { Donors = donors, HasCounts = hasCounts }.Draw();
        Assert.Equal(["GRAN_2 swapped CD8", "CD8_1 swapped GRAN"], Flags(panel.Swap("GRAN_2", "CD8_1")));
    }

    [Fact]
    public void BetweenSistersOnlyFileNamesTellWhichPairIsSwapped()
    {
        var swapped = Sound.Swap("MONO_1", "GRAN_1");
        Assert.Equal(
            ["MONO_1 swapped GRAN", "MONO_2 swapped GRAN", "GRAN_1 swapped MONO", "GRAN_2 swapped MONO"],
            Flags(swapped));

        int NamedFor(int sample) => swapped.Samples[sample].Name switch
        {
            "MONO_1" => Blood.Find("GRAN")!.Value,
            "GRAN_1" => Blood.Find("MONO")!.Value,
            _ => swapped.Samples[sample].Node,
        };
        var check = SampleCheck.Run(Blood, swapped, isNamedFor: (sample, node) => NamedFor(sample) == node);
        Assert.Equal([swapped.Number("MONO_1"), swapped.Number("GRAN_1")], check.Flagged());
    }

    [Fact]
    public void AThirdReplicateTellsToo()
    {
        var panel = new MadeUpStudy(Blood) { Replicates = 3 }.Draw();
        Assert.Equal(["MONO_3 swapped GRAN", "GRAN_1 swapped MONO"], Flags(panel.Swap("MONO_3", "GRAN_1")));
    }

    [Fact]
    public void WithoutReplicatesTheTreeShowsASwapBetweenClades()
    {
        var panel = new MadeUpStudy(Blood) { Replicates = 1 }.Draw();
        Assert.Equal(["MONO_1 swapped CD4", "CD4_1 swapped MONO"], Flags(panel.Swap("MONO_1", "CD4_1")));
    }

    [Fact]
    public void OneWrongLabelNeedsNoPartner() =>
        Assert.Equal(["ERY_1 swapped BCELL"], Flags(Sound.Mix("ERY_1", "BCELL_1", share: 1)));

    [Theory]
    [InlineData("HSC_1", "BCELL", 0.3)]
    [InlineData("CD4_2", "GRAN", 0.3)]
    [InlineData("MEP_1", "CD8", 0.5)]
    public void AMixtureIsNamedAndMeasured(string sample, string source, double share)
    {
        var finding = Assert.Single(SampleCheck.Run(Blood, Sound.Mix(sample, $"{source}_1", share)).Findings);
        Assert.Equal(
            (Sound.Number(sample), SampleFault.Mixed, source), (finding.Sample, finding.Flag, finding.LooksLike));
        Assert.Equal(share, finding.Share!.Value, tolerance: 0.06);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void FaultsOfALibraryGetTheirOwnFlags(int replicates)
    {
        var panel = new MadeUpStudy(Blood) { Replicates = replicates }.Draw();
        Assert.Equal(["GMP_1 conversion"], Flags(panel.FailConversion("GMP_1", 0.05)));
        Assert.Equal(["GMP_1 noisy"], Flags(panel.Amplify("GMP_1", copies: 5)));
        Assert.Equal(["GMP_1 duplicate CD4", "CD4_1 duplicate GMP"], Flags(panel.Copy("CD4_1", over: "GMP_1")));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ACopyIsNoReplicate(bool hasCounts)
    {
        var panel = new MadeUpStudy(Blood) { HasCounts = hasCounts }.Draw();
        Assert.Equal(["CLP_1 duplicate CLP", "CLP_2 duplicate CLP"], Flags(panel.Copy("CLP_1", over: "CLP_2")));
    }

    [Fact]
    public void ASparseSampleIsSoundAndAnEmptyOneUnchecked()
    {
        var check =
            SampleCheck.Run(Blood, Sound.KeepSites("CMP_1", site => site % 10 == 0).KeepSites("ERY_2", _ => false));
        Assert.Empty(check.Findings);
        Assert.Equal([Sound.Number("ERY_2")], check.Uncompared);
    }

    [Fact]
    public void CellTypesThatDoNotDifferAreTooAlike()
    {
        Assert.Empty(
            SampleCheck.Run(Blood, Sound).TooAlike[Blood.Find("ERY")!.Value].Except([Blood.Find("MEP")!.Value]));
        var still = new MadeUpStudy(Blood) { RegionsPerBranch = 0 }.Draw();
        Assert.All(SampleCheck.Run(Blood, still).TooAlike, others => Assert.Equal(Blood.Count - 1, others.Count));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void InASmallStudyDonorsAreNotTakenForASwap(int cellTypes)
    {
        var tree = MadeUpStudy.TreeOf([LineageTree.NoParent, .. Enumerable.Repeat(LineageTree.Root, cellTypes - 1)]);
        foreach (var regions in new[] { 0, 10 })
        {
            var panel = new MadeUpStudy(tree) { Donors = Donors.Crossed, RegionsPerBranch = regions }.Draw();
            Assert.Empty(SampleCheck.Run(tree, panel).Findings);
        }
    }

    [Fact]
    public void TheFirstComponentPartsTheTwoGreatClades()
    {
        var points = SampleCheck.Run(Blood, Sound).Map.Points;
        double Side(string sample) => Math.Sign(points.Single(point => point.Sample == Sound.Number(sample)).X);
        Assert.Equal(Side("MONO_1"), Side("ERY_2"));
        Assert.Equal(-Side("MONO_1"), Side("CD4_1"));
    }

    private static string[] Flags(SitePanel panel) =>
    [
        .. SampleCheck.Run(Blood, panel).Findings.Select(finding =>
            $"{panel.Samples[finding.Sample].Name} {finding.Flag.Word()} {finding.LooksLike}".TrimEnd()),
    ];
}
