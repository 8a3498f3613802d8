using System.Net;
using Grpc.Core;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Server.Tests.Fixtures;

namespace PhyloEpi.Tracks.Server.Tests.Api;

/// <summary>Unknown, malformed, empty and corrupt are four different answers.</summary>
public sealed class RefusalTests(ServedStudy study)
{
    [Theory]
    [InlineData(404, "tox/sites", "nearest match is 'toy'")]
    [InlineData(404, "toy/sites?region=chr9:1-5", "no chromosome 'chr9'")]
    [InlineData(404, "toy/sites.tsv?gene=Nope", "no gene 'Nope'")]
    [InlineData(404, "toy/sites?cellType=CD4+T", "nearest match is 'CD4+ T'")]
    [InlineData(404, "toy/tracks/rat.bedgraph", "nearest match is 'rate'")]
    [InlineData(404, "toy/site?region=chrEmpty:5", "no site")]
    [InlineData(400, "toy/site?region=chr1", "several sites")]
    [InlineData(400, "toy/sites?region=chr1:9-1", "ends before it begins")]
    [InlineData(400, "toy/sites?region=chr1:0-9", "counts from 1")]
    [InlineData(400, "toy/sites?region=chr1:a-b", "is not a region")]
    [InlineData(400, "toy/sites?region=chr1:99999999999-99999999999", "beyond the end of chr1")]
    [InlineData(400, "toy/sites?chrom=chr1&start=-1&end=5", "0 <= start <= end")]
    [InlineData(400, "toy/sites?start=1&end=5", "needs its chrom")]
    [InlineData(400, "toy/sites?region=chr1&gene=Rnf2", "only one of")]
    [InlineData(400, "toy/sites?region=chr1&region=chr4", "Give region once")]
    [InlineData(400, "toy/sites?regoin=chr1", "nearest match is 'region'")]
    [InlineData(400, "toy/sites?category=quick", "invariant, slow, medium, fast")]
    [InlineData(400, "toy/sites?pageSize=10001", "from 1 to 10000")]
    [InlineData(400, "toy/sites?pageToken=x", "not one of ours")]
    [InlineData(400, "toy/sites?pageToken=old.5", "another build")]
    [InlineData(400, "toy/regions?maxGap=1001", "from 2 to 1000")]
    [InlineData(400, "toy/regions?fastFraction=NaN", "from 0 to 1")]
    [InlineData(400, "toy/changes?branch=Stem", "is the root")]
    [InlineData(400, "toy/tracks/rate/summary?region=chr1&bins=10001", "from 1 to 10000")]
    [InlineData(400, "toy/tracks/sites/summary?region=chr1", "Only a bigWig")]
    [InlineData(400, "toy/tracks/rate.bed", "rate.bedgraph")]
    public async Task ARefusalHasItsStatusAndSaysWhy(int status, string route, string message) =>
        Assert.Contains(
            message, (string)(await study.Server.JsonAsync($"v1/datasets/{route}", (HttpStatusCode)status))["error"]!);

    [Theory]
    [InlineData("", "has no intervals")]
    [InlineData("chr1\t5\n", "line 1")]
    [InlineData("{\"regoin\": 1}", "regoin")]
    [InlineData("{\"intervals\": [", "not a SitesRequest")]
    public async Task AMalformedBodyIsRefused(string body, string message)
    {
        using var response = await study.Server.Http.PostAsync("v1/datasets/toy/sites", new StringContent(body));
        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Contains(message, await response.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task GrpcTellsUnknownMalformedAndEmptyApart()
    {
        Assert.Empty(await study.Server.SitesAsync(new() { Dataset = "toy", Region = "chrEmpty" }));
        Assert.Equal(StatusCode.NotFound, await CodeAsync(study.Server, new() { Dataset = "toy", Region = "chr9" }));
        Assert.Equal(
            StatusCode.InvalidArgument, await CodeAsync(study.Server, new() { Dataset = "toy", Region = "chr1:9-1" }));
        var tooMany = Enumerable.Repeat(new V1.Interval { Chrom = "chr1", End = 5 }, 100_001);
        Assert.Equal(
            StatusCode.InvalidArgument,
            await CodeAsync(study.Server, new() { Dataset = "toy", Intervals = { tooMany } }));
    }

    [Fact]
    public async Task MangledRequestsEndInAnAnswerOrARefusal()
    {
        var random = new Random(5);
        var build = Dataset.Open(study.Folder).Manifest.BuildId;
        string[] routes =
        [
            "sites", "sites.json", "regions", "changes.bed", "site", "search", "tracks/rate/summary",
            "tracks/sites.bed",
        ];
        string[] names =
        [
            "region", "gene", "chrom", "chrom", "start", "end", "pageSize", "pageToken", "cellType", "branch", "ranked",
            "maxGap", "minLength", "maxQ", "bins", "query", "limit",
        ];
        string[] values =
        [
            "", "0", "1", "-1", "2147483647", "9", "chr1", "4", "4:1-", ":", "chr1:1-99999999999", "%00", "%FF", ",",
            "B", "true", "Twice", "1e400", $"{build}.9223372036854775807", $"{build}.4294967295",
        ];
        for (var round = 0; round < 1500; round++)
        {
            var given = random.GetItems(names, random.Next(1, 4));
            var query = string.Join('&', given.Select(name => $"{name}={values[random.Next(values.Length)]}"));
            using var response = await study.Server.SendAsync(
                HttpMethod.Head, $"v1/datasets/toy/{routes[random.Next(routes.Length)]}?{query}");
            Assert.True(
                (int)response.StatusCode is 200 or 400 or 404,
                $"{response.RequestMessage!.RequestUri}: {study.Server.Log}");
        }
    }

    [Fact]
    public async Task ADamagedDatasetIsReportedAndTheOthersGoOn()
    {
        using var folder = new TempFolder();
        string[] copies = [.. "sound manifest shard track".Split(' ').Select(name => study.CopyTo(folder, name))];
        var dataset = Dataset.Open(study.Folder);
        var shard = dataset.Manifest.PathOf(new(DatasetLayout.SitesPart, dataset.Shards[^1].FileName))!;
        var track = dataset.Manifest.Tracks[1].Path;
        folder.Write("manifest/manifest.json", "{\"format\": ");
        await using var server = await RunningServer.StartAsync(copies);

        // These two are damaged while in use.
        await server.SitesAsync(new() { Dataset = "shard" });
        folder.Write($"shard/{shard}", "short");
        folder.Write($"track/{track}", "short");
        string[] damaged =
        [
            "manifest/hub.txt", "v1/datasets/shard/sites?region=chr4:29000-30000", $"track/{track}",
            "v1/datasets/track/tracks/rate.bedgraph",
        ];
        foreach (var path in damaged)
        {
            var message = await server.TextAsync(path, HttpStatusCode.InternalServerError);
            Assert.Contains("is damaged", message);
            Assert.DoesNotContain(folder.Path, message);
        }

        Assert.Equal(StatusCode.DataLoss, await CodeAsync(server, new() { Dataset = "shard" }));
        Assert.Contains("cut off", Command.PhyloEpi("query", $"{server.Host.Url}shard").Refused());
        Assert.Equal(AwkwardStudy.Sites.Length, (await server.SitesAsync(new() { Dataset = "sound" })).Count);
        Assert.Equal(
            ["manifest", "shard", "track"],
            (await server.Grpc.ListDatasetsAsync(new())).Damaged.Select(one => one.Name));
        Assert.Equal("degraded", (string?)(await server.JsonAsync("healthz"))["status"]);
        Assert.Contains("manifest.json is damaged", await server.TextAsync(""));

        File.Copy(folder["sound/manifest.json"], folder["manifest/manifest.json"], overwrite: true);
        Assert.StartsWith("hub ", await server.TextAsync("manifest/hub.txt"));
    }

    private static async Task<StatusCode> CodeAsync(RunningServer server, V1.SitesRequest request) =>
        (await Assert.ThrowsAsync<RpcException>(() => server.SitesAsync(request))).StatusCode;
}
