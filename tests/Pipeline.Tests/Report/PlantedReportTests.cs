using System.Text.Json.Nodes;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Model.Evaluation;
using PhyloEpi.Tracks.Pipeline.Tests.Build;

namespace PhyloEpi.Tracks.Pipeline.Tests.Report;

/// <summary>The report on simulated data, whose truth is known.</summary>
public sealed class PlantedReportTests : IDisposable
{
    private readonly TempFolder folder = new();

    [Fact]
    public void RecoversPlantedEffectsOfIslandsNeighboursAndPromoters()
    {
        var genome = new PlantedGenome(folder, ["A", "B", "C", "D", "E", "F"]);

        var dataset = Builds.Run(folder["planted"], genome.Options, "--paper-only", "--shard-sites", "500");

        var report = Reports.DataOf(dataset);
        Assert.Equal(
            genome.Sites.Select(site => $"{site.Start} {site.Adjacent} {site.Promoter}"),
            Builds.Query(dataset).Select(site => $"{site["start"]} {site["adjacent_cpgs"]} {site["promoter"]}"));
        for (var place = 0; place < 2; place++)
        {
            long[][] byAdjacency = [.. Enumerable.Range(0, 3).Select(adjacent => CheckAdjacency(place, adjacent))];
            long[][] byPromoter = [CheckPromoter(place, "low"), CheckPromoter(place, "high")];
            Assert.Equal(Significance.ChiSquared(byAdjacency)!.Log10P, report.Number($"adjacency.{place}.test.log10P"));
            Assert.Equal(
                Significance.ChiSquared(byPromoter)!.Log10P, report.Number($"promoters.sites.{place}.test.log10P"));
            Assert.True(report.Number($"promoters.sites.{place}.test.log10P") < -20);
        }

        // Neighbours were given an effect outside islands, and none inside.
        Assert.True(report.Number("adjacency.0.test.log10P") < -20);
        Assert.True(report.Number("adjacency.1.test.log10P") > -2);
        var outside = genome.Sites.Where(site => !site.InIsland)
            .CountBy(site => site.InvariantState ?? -1).ToDictionary();
        Assert.Equal(Significance.Binomial(outside[2], outside[0]), report.Number("adjacency.0.binomialLog10P"));

        long[] CheckAdjacency(int place, int adjacent) => Check(
            $"adjacency.{place}.groups.{adjacent}", site => site.InIsland == (place == 1) && site.Adjacent == adjacent);

        long[] CheckPromoter(int place, string kind) => Check(
            $"promoters.sites.{place}.groups.{kind}", site => site.Promoter == kind && (place == 0 || !site.InIsland));

        // Returns the invariant and the variable sites.
        long[] Check(string group, Func<PlantedGenome.Site, bool> isMember)
        {
            var members = genome.Sites.Where(isMember).ToList();
            long[] states =
                [.. Enumerable.Range(0, 3).Select(state => members.LongCount(site => site.InvariantState == state))];
            Assert.Equal(states, report.Counts($"{group}.invariantStates"));
            Assert.Equal(members.Count, report.Counts($"{group}.categories").Sum());
            return [states.Sum(), members.Count - states.Sum()];
        }
    }

    [Fact]
    public void IsTheSameForAnyShardsAndThreadsAndANewThresholdRefitsNothing()
    {
        string[] study = [.. Builds.Simulated(folder, 3000, "--changes", "20"), "--evaluate", "--fit-sites", "1100"];
        var first = Builds.Run(folder["first"], study, "--threads", "1");
        var second = Builds.Run(folder["second"], study, "--threads", "3", "--shard-sites", "37");

        Assert.Equal(Reports.PageOf(first), Reports.PageOf(second));
        Assert.DoesNotContain(folder.Path, Reports.PageOf(first));
        Assert.Equal(1000, Reports.DataOf(first).Number("model.comparison.sites"));

        var rebuilt = Builds.Run(folder["first"], study, "--min-length", "20");

        Assert.All(["comparison", "evaluation"], part =>
            Assert.Equal(first.Manifest.Parts[part], rebuilt.Manifest.Parts[part]));
        Assert.NotEqual(first.Manifest.PathOf(DatasetLayout.Report), rebuilt.Manifest.PathOf(DatasetLayout.Report));
        Assert.Equal(20, Reports.DataOf(rebuilt).Number("options.regions.minLength"));
    }

    [Fact]
    public void EvaluatePrintsTablesAndFollowsItsOptions()
    {
        string[] evaluate = ["evaluate", .. Builds.Simulated(folder), "--paper-only"];

        var text = Command.PhyloEpi(evaluate).Succeeded();
        var json = JsonNode.Parse(Command.PhyloEpi([.. evaluate, "--seed", "2", "--json"]).Succeeded())!;

        Assert.All(
            ["SIMULATED", "seed 1", "Stem", "rate category", "true state"], words => Assert.Contains(words, text));
        Assert.Equal(["joint", "nearest", "majority"], json.At("methods").AsObject().Select(method => method.Key));
        Assert.Equal((2, true), ((int)json.At("seed"), (bool)json.At("simulated")));
    }

    [Fact]
    public void EvaluateRefusesAStudyWithNothingToScore() =>
        Assert.Contains("nothing can be scored", Command.PhyloEpi(
            ["evaluate", .. Builds.Tiny(folder, [("chr1", 100), ("chr1", 110)])]).Refused());

    public void Dispose() => folder.Dispose();
}
