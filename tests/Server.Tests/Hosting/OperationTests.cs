using System.Net;
using System.Net.Sockets;
using Grpc.Core;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Server.Tests.Fixtures;

namespace PhyloEpi.Tracks.Server.Tests.Hosting;

/// <summary>A server that can be left running: rebuilds, limits, slow clients, and starting and stopping.</summary>
public sealed class OperationTests(ServedStudy study)
{
    private const string HeavyCalls = "phyloepi_heavy_calls";

    [Fact]
    public async Task ARebuildIsPickedUpWithNoFailedRequest()
    {
        const string Summary = "v1/datasets/rebuilt/tracks/level_B/summary?region=chr1&bins=1";
        var folder = study.CopyTo(study.Scratch, "rebuilt");
        await using var server = await RunningServer.StartAsync([folder]);
        var before = Dataset.Open(folder).Manifest;
        var summary = await server.TextAsync(Summary);
        var token = (await server.JsonAsync("v1/datasets/rebuilt/sites?pageSize=5"))["nextPageToken"];
        var secondPage = await server.TextAsync($"v1/datasets/rebuilt/sites?pageToken={token}");

        var rebuild = Task.Run(() => AwkwardStudy.Build(study.Scratch, "rebuilt", "--paper-only", "--min-depth", "15"));
        while (!rebuild.IsCompleted)
        {
            var hub = await server.TextAsync("rebuilt/hub.txt");
            await server.TextAsync($"rebuilt/{hub.Split("bigDataUrl ")[1].Split('\n')[0]}");
            Assert.NotEmpty(await server.SitesAsync(new() { Dataset = "rebuilt", Region = "chr4", PageSize = 100 }));
            await Task.Delay(20);
        }

        Assert.Equal(
            Dataset.Open(await rebuild).Manifest.BuildId,
            (await server.Grpc.GetDatasetAsync(new() { Dataset = "rebuilt" })).BuildId);
        Assert.NotEqual(summary, await server.TextAsync(Summary));
        Assert.Equal(secondPage, await server.TextAsync($"v1/datasets/rebuilt/sites?pageToken={token}"));
        await Task.WhenAll(before.Tracks.Select(track => server.TextAsync($"rebuilt/{track.Path}")));

        // The new build has no count model, and says so rather than give zeros.
        Assert.Null((await server.JsonAsync("v1/datasets/rebuilt/sites?pageSize=1"))["sites"]![0]!["pChange"]);
        Assert.Contains("count model", await server.TextAsync("v1/datasets/rebuilt/changes", HttpStatusCode.NotFound));
    }

    [Fact]
    public async Task TheCacheAnswersRepeatsAndKeepsToItsLimit()
    {
        await using var server = await RunningServer.StartAsync(
            [study.Folder], RunningServer.OnFreePorts with { CacheBytes = 50_000 });
        Assert.Equal(
            await server.TextAsync("v1/datasets/toy/regions?maxGap=5"),
            await server.TextAsync("v1/datasets/toy/regions?maxGap=5"));
        Assert.Equal(1, await server.MetricAsync("phyloepi_cache_hits_total"));
        for (var bins = 300; bins < 330; bins++)
        {
            await server.TextAsync($"v1/datasets/toy/tracks/rate/summary?region=chr1&bins={bins}");
        }

        Assert.InRange(await server.MetricAsync("phyloepi_cache_bytes"), 1, 50_000);
        Assert.Equal(
            2,
            await server.MetricAsync("phyloepi_request_duration_seconds_count{route=\"QueryRegions\",status=\"200\"}"));
    }

    [Fact]
    public async Task HeavyCallsAreLimitedAndACancelledOneMakesRoom()
    {
        await using var server = await RunningServer.StartAsync(
            [study.Folder], RunningServer.OnFreePorts with { HeavyCalls = 1 });
        using (var stalled = await server.StallAsync())
        {
            using var refused = await server.GetAsync("v1/datasets/toy/sites.tsv");
            Assert.Equal(
                (HttpStatusCode.TooManyRequests, TimeSpan.FromSeconds(1)),
                (refused.StatusCode, refused.Headers.RetryAfter?.Delta));
            await server.TextAsync(
                "v1/datasets/toy/sites?pageSize=10000&posteriors=true", HttpStatusCode.TooManyRequests);
            var error = await Assert.ThrowsAsync<RpcException>(() => server.SitesAsync(new() { Dataset = "toy" }));
            Assert.Equal(StatusCode.ResourceExhausted, error.StatusCode);
            Assert.NotEmpty(await server.SitesAsync(new() { Dataset = "toy", Region = "chr1:1-1000" }));
        }

        await UntilIdleAsync(server);
        await server.TextAsync("v1/datasets/toy/sites.tsv");
    }

    [Fact]
    public async Task AClientThatStopsReadingIsCutOff()
    {
        await using var server = await RunningServer.StartAsync(
            [study.Folder], RunningServer.OnFreePorts with { Patience = TimeSpan.FromMilliseconds(300) });

        // On a busy machine, the cut can come before the first page is read.
        var error = await Assert.ThrowsAsync<RpcException>(async () =>
        {
            using var stalled = await server.StallAsync();
            await UntilIdleAsync(server);
            await stalled.ResponseStream.ReadAllAsync().CountAsync();
        });
        Assert.Contains("INTERNAL_ERROR", error.Status.Detail);
    }

    [Fact]
    public async Task AStreamThatMissesItsDeadlineIsNoFault()
    {
        await using var server = await RunningServer.StartAsync([study.Folder]);
        for (var milliseconds = 1; milliseconds < 30; milliseconds++)
        {
            var deadline = DateTime.UtcNow.AddMilliseconds(milliseconds);
            using var call = server.Grpc.QuerySites(
                new() { Dataset = "toy", Posteriors = true, PageSize = 1 }, deadline: deadline);
            await UntilIdleAsync(server);
        }

        Assert.Empty(server.Log);
    }

    [Fact]
    public async Task ServeListensOnLoopbackAndEndsCleanly()
    {
        using var serve = new ServeProcess(["serve", study.Folder, "--port", "0", "--grpc-port", "0"]);
        using var client = new HttpClient();
        Assert.StartsWith("http://127.0.0.1:", serve["Hub"]);
        Assert.StartsWith("hub ", await client.GetStringAsync(serve["Hub"]));
        var result = serve.Terminate();
        Assert.Contains("UCSC's servers cannot reach localhost", result.Succeeded());
        Assert.Empty(result.Error);
    }

    [Fact]
    public async Task ABusyPortIsRefusedUnlessItMayMove()
    {
        using var busy = new TcpListener(IPAddress.Loopback, 0);
        busy.Start();
        var port = ((IPEndPoint)busy.LocalEndpoint).Port;
        Assert.Contains(
            "is in use", Command.PhyloEpi("serve", study.Folder, "--port", $"{port}", "--grpc-port", "0").Refused());
        await using var moved = await RunningServer.StartAsync(
            [study.Folder], RunningServer.OnFreePorts with { HttpPort = new(port, MayMove: true) });
        Assert.Equal("ok", (string?)(await moved.JsonAsync("healthz"))["status"]);
    }

    [Theory]
    [InlineData("docs", "not a dataset")]
    [InlineData("--token=", "--token")]
    [InlineData("--token a/b", "letters, digits")]
    [InlineData("--certificate LICENSE", "no PEM certificate")]
    [InlineData("--cors-origin example.org", "a scheme and host")]
    public void BadOptionsAreRefusedBeforeListening(string options, string message) =>
        Assert.Contains(message,
            Command.PhyloEpi(["serve", study.Folder, "--port", "0", "--grpc-port", "0", .. options.Split(' ')]).Refused(
                ));

    private static async Task UntilIdleAsync(RunningServer server)
    {
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (await server.MetricAsync(HeavyCalls) > 0)
        {
            await Task.Delay(50, limit.Token);
        }
    }
}
