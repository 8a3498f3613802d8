using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Grpc.Core;
using Grpc.Net.Client;
using PhyloEpi.Tracks.Server.Tests.Fixtures;

namespace PhyloEpi.Tracks.Server.Tests.Calls;

/// <summary>The token, CORS and TLS.</summary>
public sealed class AccessTests(ServedStudy study)
{
    private const string Token = "open-sesame";

    [Fact]
    public async Task EveryRouteButHealthNeedsTheToken()
    {
        await using var server = await RunningServer.StartAsync(
            [study.Folder], RunningServer.OnFreePorts with { Token = Token });
        var track = Datasets.Dataset.Open(study.Folder).Manifest.Tracks[0].Path;
        string[] paths = ["", "toy/", "toy/hub.txt", $"toy/{track}", "v1/datasets", "v1/datasets/toy/sites.tsv",
            "list/tracks?genome=toy", "metrics", "openapi.json"];
        foreach (var path in paths)
        {
            await server.TextAsync(path, HttpStatusCode.Unauthorized);
            await server.TextAsync($"{Token}x/{path}", HttpStatusCode.Unauthorized);
            await server.TextAsync($"{Token}/{path}");
            Assert.Equal(
                HttpStatusCode.Unauthorized,
                (await server.GetAsync(path, ("Authorization", $"Bearer {Token[..^1]}"))).StatusCode);
            Assert.Equal(
                HttpStatusCode.OK, (await server.GetAsync(path, ("Authorization", $"Bearer {Token}"))).StatusCode);
        }

        // Not even the names of datasets can be told from outside.
        Assert.Equal(
            await server.TextAsync("toy", HttpStatusCode.Unauthorized),
            await server.TextAsync("other", HttpStatusCode.Unauthorized));
        Assert.Equal(
            (await server.SendAsync(HttpMethod.Delete, "toy")).StatusCode,
            (await server.SendAsync(HttpMethod.Delete, "other")).StatusCode);
        Assert.Null((await server.JsonAsync("healthz"))["damaged"]);
        Assert.True((await server.GetAsync($"{Token}/toy/{track}")).Headers.CacheControl!.Private);

        V1.SitesRequest request = new() { Dataset = "toy", Region = "chr1:1" };
        Assert.Equal(
            StatusCode.Unauthenticated,
            (await Assert.ThrowsAsync<RpcException>(() => server.SitesAsync(request))).StatusCode);
        Assert.Single(await server.SitesAsync(request, new() { { "authorization", $"Bearer {Token}" } }));
        Assert.Contains("private", Command.PhyloEpi("query", $"{server.Http.BaseAddress}toy").Refused());
        Assert.Equal(
            Command.PhyloEpi("query", $"{server.Host.Url}toy/", "chr1:1").Succeeded(),
            Command.PhyloEpi("query", $"{server.Http.BaseAddress}toy", "chr1:1", "--token", Token).Succeeded());
    }

    [Fact]
    public async Task CorsCanBeNarrowed()
    {
        await using var server = await RunningServer.StartAsync(
            [study.Folder], RunningServer.OnFreePorts with { CorsOrigins = ["https://lab.example"] });
        using var allowed = await server.GetAsync("toy/hub.txt", ("Origin", "https://lab.example"));
        using var other = await server.GetAsync("toy/hub.txt", ("Origin", "https://lab.example.org"));
        Assert.Equal(["https://lab.example"], allowed.Headers.GetValues("Access-Control-Allow-Origin"));
        Assert.False(other.Headers.Contains("Access-Control-Allow-Origin"));
        Assert.Contains("Origin", other.Headers.Vary);
    }

    [Fact]
    public async Task BothPortsSpeakTls()
    {
        using var folder = new TempFolder();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=127.0.0.1", key, HashAlgorithmName.SHA256);
        using var certificate = request.CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        using var serve = new ServeProcess(
        [
            "serve", study.Folder, "--port", "0", "--grpc-port", "0",
            "--certificate", folder.Write("chain.pem", certificate.ExportCertificatePem()),
            "--key", folder.Write("key.pem", key.ExportPkcs8PrivateKeyPem()),
        ]);
        using var handler = new HttpClientHandler
        {
            ServerCertificateCustomValidationCallback = (_, shown, _, _) => certificate.Equals(shown),
        };
        using var client = new HttpClient(handler);
        Assert.StartsWith("https://", serve["Hub"]);
        Assert.StartsWith("hub ", await client.GetStringAsync(serve["Hub"]));
        using var channel = GrpcChannel.ForAddress(
            $"https://{serve["gRPC"]}", new GrpcChannelOptions { HttpHandler = handler });
        Assert.Single((await new V1.TrackService.TrackServiceClient(channel).ListDatasetsAsync(new())).Datasets);
    }
}
