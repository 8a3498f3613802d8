using System.Net;
using PhyloEpi.Tracks.Server.Tests.Fixtures;

namespace PhyloEpi.Tracks.Server.Tests.Hosting;

/// <summary>Where the framework's defaults differ from what the server promises.</summary>
public sealed class RouteTests(ServedStudy study)
{
    [Fact]
    public async Task ADatasetMayHaveTheNameOfARoute()
    {
        using var folder = new TempFolder();
        string[] names = ["metrics", "healthz", "v1", "list", "static"];
        await using var server = await RunningServer.StartAsync([.. names.Select(name => study.CopyTo(folder, name))]);
        foreach (var name in names)
        {
            Assert.Equal(await study.Server.TextAsync("toy/"), await server.TextAsync($"{name}/"));
            Assert.StartsWith("hub ", await server.TextAsync($"{name}/hub.txt"));
            Assert.Equal(name, (string?)(await server.JsonAsync($"v1/datasets/{name}"))["name"]);
        }

        Assert.Equal("ok", await server.HealthAsync());
        Assert.Contains("phyloepi_heavy_calls 0", await server.TextAsync("metrics"));
    }

    [Fact]
    public async Task AViewerWithoutItsSlashIsRedirected()
    {
        using var response = await study.Server.GetAsync("toy?list=dense");
        Assert.Equal("./toy/?list=dense", $"{response.Headers.Location}");
    }

    [Theory]
    [InlineData("GET", "nothing", HttpStatusCode.NotFound)]
    [InlineData("GET", "v1/datasets/toy/sites.csv", HttpStatusCode.NotFound)]
    [InlineData("GET", "phyloepi.v1.TrackService/GetTree", HttpStatusCode.NotFound)]
    [InlineData("POST", "toy/hub.txt", HttpStatusCode.MethodNotAllowed)]
    [InlineData("DELETE", "healthz", HttpStatusCode.MethodNotAllowed)]
    public async Task TheRoutersOwnRefusalsHaveTheUsualBody(string method, string path, HttpStatusCode status)
    {
        using var response = await study.Server.SendAsync(new HttpMethod(method), path);
        Assert.Equal(status, response.StatusCode);
        Assert.Contains($"\"statusCode\":{(int)status}", await response.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task TheListsOfCorsAreNotQuoted()
    {
        using var reply = await study.Server.GetAsync("toy/hub.txt");
        using var preflight = await study.Server.SendAsync(HttpMethod.Options, "toy/hub.txt");
        Assert.StartsWith("Content-Range, ", reply.Headers.GetValues("Access-Control-Expose-Headers").Single());
        Assert.StartsWith("Range, ", preflight.Headers.GetValues("Access-Control-Allow-Headers").Single());
        Assert.Equal(["GET, HEAD, POST"], preflight.Headers.GetValues("Access-Control-Allow-Methods"));
    }

    [Fact]
    public async Task AReplyThatACacheMayKeepAllowsEveryOriginThoughNoneWasNamed()
    {
        using var response = await study.Server.GetAsync("toy/hub.txt");
        Assert.Equal(["*"], response.Headers.GetValues("Access-Control-Allow-Origin"));
    }
}
