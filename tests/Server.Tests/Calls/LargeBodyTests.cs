using System.Net;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Health.V1;
using PhyloEpi.Tracks.Server.Tests.Fixtures;
using PhyloEpi.Tracks.V1;

namespace PhyloEpi.Tracks.Server.Tests.Calls;

/// <summary>A large request is a heavy call, and cannot make the server hold many times its size.</summary>
public sealed class LargeBodyTests(ServedStudy study)
{
    private const string Sites = "v1/datasets/toy/sites";
    private const int NearlyTheLimit = 16_000_000;

    private static readonly Metadata Gzipped = new() { { "grpc-internal-encoding-request", "gzip" } };

    [Fact]
    public async Task TheMostIntervalsAreAnsweredInEveryEncoding()
    {
        var request = WithIntervals(100_000, new Interval { Chrom = "chr1", Start = 1, End = 500 });
        var expected = AwkwardStudy.Sites.Count(site => site.Touches("chr1", 1, 500));
        Assert.Equal(expected, (await study.Server.SitesAsync(request)).Count);
        Assert.Equal(expected, (await study.Server.SitesAsync(request, Gzipped)).Count);
        foreach (var body in new[] { JsonFormatter.Default.Format(request), Repeat("chr1\t1\t500\n", 100_000) })
        {
            using var response = await study.Server.Http.PostAsync($"{Sites}.bed", new StringContent(body));
            Assert.Equal(expected, Tsv.Lines(await response.Content.ReadAsStringAsync()).Length);
        }
    }

    [Fact]
    public async Task BodiesOfTinyValuesOrOneHugeTextAreRefusedInLittleMemory()
    {
        using var serve = new ServeProcess(["serve", study.Folder, "--port", "0", "--grpc-port", "0"]);
        using var client = new HttpClient { BaseAddress = new Uri(serve["Home page"]) };
        using var channel = Grpc.Net.Client.GrpcChannel.ForAddress($"http://{serve["gRPC"]}");
        await client.GetStringAsync($"{Sites}?region=chr1:1");
        var before = serve.PeakBytes;

        string[] bodies =
        [
            $$"""{"intervals": [{{Repeat("{},", NearlyTheLimit / 3)}}{}]}""",
            $$"""{"categories": [{{Repeat("\"\",", NearlyTheLimit / 3)}}""]}""",
            $$"""{"region": "{{Repeat("x", NearlyTheLimit)}}"}""",
            Repeat("x", NearlyTheLimit),
        ];
        foreach (var body in bodies)
        {
            using var response = await client.PostAsync(Sites, new StringContent(body));
            Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
            Assert.Contains("The body has", await response.Content.ReadAsStringAsync());
        }

        // Encoded beforehand, since the server does not wait while a client works on its body.
        var emptyIntervals = WithIntervals(NearlyTheLimit / 2, new Interval()).ToByteArray();
        var asIs = Marshallers.Create<byte[]>(bytes => bytes, bytes => bytes);
        var method = new Method<byte[], byte[]>(
            MethodType.ServerStreaming, TrackService.Descriptor.FullName, "QuerySites", asIs, asIs);
        foreach (var headers in new[] { [], Gzipped })
        {
            using var call = channel.CreateCallInvoker()
                .AsyncServerStreamingCall(method, host: null, new CallOptions(headers), emptyIntervals);
            var error = await Assert.ThrowsAsync<RpcException>(call.ResponseStream.MoveNext);
            Assert.Contains("The body has", error.Status.Detail);
        }

        Assert.InRange(serve.PeakBytes - before, 0, 120 << 20);
    }

    [Fact]
    public async Task ALargeBodyIsAHeavyCallAndASmallOneIsNot()
    {
        await using var server = await RunningServer.StartAsync(
            [study.Folder], RunningServer.OnFreePorts with { HeavyCalls = 1 });
        using var stalled = await server.StallAsync();
        var place = new Interval { Chrom = "chr1", End = 5 };

        using var small = await server.Http.PostAsync(Sites, new StringContent(Repeat("chr1 0 5\n", 10)));
        using var large = await server.Http.PostAsync(Sites, new StringContent(Repeat("chr1 0 5\n", 10_000)));
        Assert.Equal((HttpStatusCode.OK, HttpStatusCode.TooManyRequests), (small.StatusCode, large.StatusCode));
        Assert.NotEmpty(await server.SitesAsync(WithIntervals(10, place)));
        var error = await Assert.ThrowsAsync<RpcException>(() => server.SitesAsync(WithIntervals(10_000, place)));
        Assert.Equal(StatusCode.ResourceExhausted, error.StatusCode);
    }

    [Fact]
    public async Task BodiesBeyondTheLimitAreRefused()
    {
        using var post = new HttpRequestMessage(HttpMethod.Post, Sites)
        {
            Content = new StringContent(Repeat(" ", 17 << 20)),
            Headers = { ExpectContinue = true },
        };
        using var response = await study.Server.Http.SendAsync(post);
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, response.StatusCode);

        // Health checks need no token, and so get little room.
        var check = new Health.HealthClient(study.Server.Channel).CheckAsync(new() { Service = Repeat("x", 100_000) });
        var error = await Assert.ThrowsAsync<RpcException>(() => check.ResponseAsync);
        Assert.Equal(StatusCode.ResourceExhausted, error.StatusCode);
    }

    private static string Repeat(string text, int times) => string.Concat(Enumerable.Repeat(text, times));

    private static SitesRequest WithIntervals(int count, Interval interval) =>
        new() { Dataset = "toy", Intervals = { Enumerable.Repeat(interval, count) } };
}
