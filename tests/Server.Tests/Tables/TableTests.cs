using System.Text.Json.Nodes;
using PhyloEpi.Tracks.Server.Tests.Fixtures;

namespace PhyloEpi.Tracks.Server.Tests.Tables;

/// <summary>Regions, changes, one site explained, and search.</summary>
public sealed class TableTests(ServedStudy study)
{
    private RunningServer Server => study.Server;

    [Theory]
    [InlineData("", 20, 50, 0.5)]
    [InlineData("maxGap=20", 20, 50, 0.5)]
    [InlineData("maxGap=7&minLength=10&fastFraction=0", 7, 10, 0)]
    [InlineData("maxGap=300", 300, 50, 0.5)]
    public async Task RegionsAreTheRunsOfAScan(string thresholds, int maxGap, int minLength, double fastFraction)
    {
        List<List<V1.Site>> runs = [];
        foreach (var site in await Server.SitesAsync(new() { Dataset = "toy" }))
        {
            if (runs is not [.., [.., var last]] || last.Chrom != site.Chrom || site.Start - last.Start > maxGap)
            {
                runs.Add([]);
            }

            runs[^1].Add(site);
        }

        var expected = runs.Where(run => run[^1].End - run[0].Start >= minLength)
            .Select(run => (run[0].Chrom, run[0].Start, run[^1].End, run.Count,
                IsDynamic: run.Count(site => site.Category == "fast") > fastFraction * run.Count)).ToList();
        Assert.Equal(expected, await RegionsAsync("pageSize=13"));
        Assert.Equal(expected.Where(run => run.IsDynamic), await RegionsAsync("pageSize=3&dynamicOnly=true"));
        Assert.Equal(
            expected.Where(run => AwkwardStudy.Genes.Any(
                gene => gene.Name == "Twice" && gene.Chrom == run.Chrom
                    && gene.Start < run.End && run.Start < gene.End)),
            await RegionsAsync("pageSize=1&gene=Twice"));

        async Task<IEnumerable<(string, int, int, int, bool)>> RegionsAsync(string query) =>
            (await Server.RowsAsync("toy", "regions", $"{thresholds}&{query}")).Select(Run);

        static (string, int, int, int, bool) Run(JsonNode row) =>
            ((string)row["chrom"]!, (int)row["start"]!, (int)row["end"]!, (int)row["sites"]!, (bool)row["dynamic"]!);
    }

    [Theory]
    [InlineData("")]
    [InlineData("region=chr4")]
    [InlineData("dynamicOnly=true")]
    public async Task RankedRegionsGoByFastShareThenLength(string filter)
    {
        var expected = (await Server.RowsAsync("toy", "regions", filter))
            .OrderByDescending(row => ((double)row["fastFraction"]!, (int)row["end"]! - (int)row["start"]!)).ToList();
        Assert.NotEmpty(expected);
        Assert.Equal(
            expected,
            await Server.RowsAsync("toy", "regions", $"{filter}&ranked=true&pageSize=7"),
            JsonNode.DeepEquals);
    }

    [Fact]
    public async Task ChangesAreFilteredByBranchDirectionAndPlace()
    {
        var all = await Server.RowsAsync("toy", "changes", "");
        var lost = await Server.RowsAsync("toy", "changes", "branch=CD4%2B+T&direction=loss&maxQ=0.05&pageSize=1");
        Assert.True(lost.Count > 10, "The study loses methylation in CD4+ T in one cluster of nine.");
        Assert.Equal(all.Where(row => (string?)row["branch"] == "CD4+ T" && (double)row["delta"]! < 0
            && (double)row["qValue"]! <= 0.05), lost, JsonNode.DeepEquals);
        Assert.All(lost, row => Assert.Equal(AwkwardStudy.Markup, (string?)row["parent"]));
        Assert.Equal(all, await Server.RowsAsync("toy", "changes", "pageSize=1"), JsonNode.DeepEquals);
        Assert.Equal(
            all.Where(row => (string?)row["chrom"] == "chr4" && (double)row["qValue"]! <= 1e-6)
                .OrderBy(row => (double)row["qValue"]!),
            await Server.RowsAsync("toy", "changes", "region=4&maxQ=1e-6&ranked=true&pageSize=2"),
            JsonNode.DeepEquals);
        Assert.Equal(
            ["Rnf2"],
            (await Server.RowsAsync("toy", "changes", "gene=Rnf2")).Select(row => (string)row["gene"]!).Distinct());

        foreach (var region in await Server.RowsAsync("toy", "regions", "region=chr4"))
        {
            var inside = all.FindAll(row => (string?)row["chrom"] == "chr4" && (int)row["start"]! < (int)region["end"]!
                && (int)region["start"]! < (int)row["end"]!);
            Assert.Equal(
                inside,
                await Server.RowsAsync("toy", "changes", $"region={region["name"]}&pageSize=1"),
                JsonNode.DeepEquals);
            var branches = inside.Where(row => (double)row["qValue"]! <= 0.05).Select(row => (string)row["branch"]!)
                .ToHashSet();
            Assert.Equal(
                AwkwardStudy.CellTypes.Where(branches.Contains),
                region["supportedBranches"]!.AsArray().GetValues<string>());
            Assert.Equal(branches.Count > 0, (bool)region["supported"]!);
        }
    }

    [Fact]
    public async Task AnExplanationHasTheReadsAndPosteriorsThatGiveTheStoredRate()
    {
        var rates = (await Server.JsonAsync("v1/datasets/toy/model"))["gammaRates"]!.AsArray()
            .Select(rate => (double)rate!).Prepend(0).ToList();
        foreach (var known in AwkwardStudy.Sites.Where((_, index) => index % 53 == 0))
        {
            var found = await Server.Grpc.ExplainSiteAsync(
                new() { Dataset = "toy", Region = $"{known.Chrom}:{known.End}" });
            Assert.Equal(known.Start, found.Site.Start);
            Assert.Equal(
                found.Site.Rate,
                found.Categories.Zip(rates, (category, rate) => category.Probability * rate).Sum(),
                1e-6);
            foreach (var (index, cell) in found.Cells.Index())
            {
                Assert.Equal(
                    known.Reads[index].Where(reads => reads.Total > 0),
                    cell.Reads.Select(reads => (reads.Methylated!.Value, reads.Total!.Value)));
                Assert.Equal(cell.Reads.Count == 0, cell.Imputed);
                double[] posteriors = [cell.PosteriorU, cell.PosteriorP, cell.PosteriorM];
                Assert.Equal(
                    1,
                    cell.Imputed ? posteriors.Sum() : posteriors["upm".IndexOf(cell.State, StringComparison.Ordinal)],
                    1e-9);
            }
        }
    }

    [Theory]
    [InlineData("RNF2", "Rnf2 20000, Rnf220 1000")]
    [InlineData("tw", "Twice 2000, Twice 8000")]
    [InlineData("<SCR", $"{AwkwardStudy.Markup} 12000")]
    [InlineData("r00000001", "R00000001 0")]
    [InlineData("Zfp", "")]
    public async Task SearchFindsNamesInAnyCase(string query, string expected)
    {
        var found = await Server.Grpc.SearchAsync(new() { Dataset = "toy", Query = query });
        Assert.Equal(expected, string.Join(", ", found.Matches.Select(match => $"{match.Name} {match.Start}")));
    }

    [Fact]
    public async Task TheTreeAndTheModelAreThoseOfTheBuild()
    {
        var model = JsonNode.Parse(Command.PhyloEpi("model", study.Folder).Succeeded())!;
        Assert.True(JsonNode.DeepEquals(model, await Server.JsonAsync("v1/datasets/toy/model")));
        var nodes = (await Server.Grpc.GetTreeAsync(new() { Dataset = "toy" })).Nodes;
        Assert.Equal(
            AwkwardStudy.CellTypes.Zip(["", "Stem", AwkwardStudy.Markup, AwkwardStudy.Markup, "Stem"]),
            nodes.Select(node => (node.Name, node.Parent)));
        Assert.All(
            nodes, node => Assert.Equal((double?)model["branchLengths"]![node.Name] ?? double.NaN, node.BranchLength));
    }

    [Fact]
    public async Task JsonKeepsZeroAndNoValueApart()
    {
        var sites = await Server.RowsAsync("toy", "sites", "region=chr1:1-2000");
        Assert.Equal(0, (int)sites[0]["start"]!);
        var levels = sites.SelectMany(site => site["levels"]!.AsArray().Select(level => (float?)level)).ToList();
        var expected = AwkwardStudy.Sites.Take(sites.Count)
            .SelectMany(site => AwkwardStudy.CellTypes.Select((_, cell) => (float)site.Level(cell)));
        Assert.Equal(expected.Select(level => float.IsNaN(level) ? null : (float?)level), levels);
        Assert.Contains(0, levels);
        Assert.Contains(null, levels);
    }
}
