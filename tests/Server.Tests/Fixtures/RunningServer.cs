using System.Net;
using System.Text.Json.Nodes;
using Grpc.Core;
using Grpc.Net.Client;
using PhyloEpi.Tracks.TrackServer;
using PhyloEpi.Tracks.V1;

namespace PhyloEpi.Tracks.Server.Tests.Fixtures;

/// <summary>A server on free ports of the loopback, with clients for both.</summary>
internal sealed class RunningServer : IAsyncDisposable
{
    private readonly StringWriter log;

    private RunningServer(TrackHost host, StringWriter log)
    {
        Host = host;
        this.log = log;
        var handler = new HttpClientHandler { AllowAutoRedirect = false };
        Http = new HttpClient(handler) { BaseAddress = new Uri(host.Url, "/") };
        Channel = GrpcChannel.ForAddress($"http://{host.GrpcAddress}");
    }

    public static ServerOptions OnFreePorts { get; } = new(new Port(0), new Port(0));

    public TrackHost Host { get; }

    public HttpClient Http { get; }

    public GrpcChannel Channel { get; }

    public TrackService.TrackServiceClient Grpc => new(Channel);

    public string Log => log.ToString();

    public static async Task<RunningServer> StartAsync(string[] folders, ServerOptions? options = null)
    {
        var log = new StringWriter();
        return new RunningServer(
            await TrackHost.StartAsync(folders, options ?? OnFreePorts, TextWriter.Synchronized(log)), log);
    }

    public async Task<HttpResponseMessage> SendAsync(
        HttpMethod method, string path, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(method, path);
        Array.ForEach(headers, header => request.Headers.TryAddWithoutValidation(header.Name, header.Value));
        return await Http.SendAsync(request);
    }

    public Task<HttpResponseMessage> GetAsync(string path, params (string Name, string Value)[] headers) =>
        SendAsync(HttpMethod.Get, path, headers);

    public async Task<string> TextAsync(string path, HttpStatusCode expected = HttpStatusCode.OK)
    {
        using var response = await GetAsync(path);
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(
            response.StatusCode == expected,
            $"{path} gave {(int)response.StatusCode}: {text[..Math.Min(300, text.Length)]}");
        return text;
    }

    public async Task<JsonNode> JsonAsync(string path, HttpStatusCode expected = HttpStatusCode.OK) =>
        JsonNode.Parse(await TextAsync(path, expected))!;

    /// <summary>The rows of all pages.</summary>
    public async Task<List<JsonNode>> RowsAsync(string dataset, string table, string query)
    {
        List<JsonNode> rows = [];
        var token = "";
        do
        {
            var page = await JsonAsync($"v1/datasets/{dataset}/{table}?{query}&pageToken={token}");
            rows.AddRange(page[0]!.AsArray()!);
            token = (string)page["nextPageToken"]!;
        }
        while (token.Length > 0);
        return rows;
    }

    public async Task<List<Site>> SitesAsync(SitesRequest request, Metadata? headers = null)
    {
        using var call = Grpc.QuerySites(request, headers);
        return [.. (await call.ResponseStream.ReadAllAsync().ToListAsync()).SelectMany(page => page.Sites)];
    }

    /// <summary>A heavy call that lasts: far more than HTTP/2's window, of which only the first page is read.</summary>
    public async Task<AsyncServerStreamingCall<SitePage>> StallAsync()
    {
        var call = Grpc.QuerySites(new() { Dataset = "toy", Posteriors = true, PageSize = 1 });
        Assert.True(await call.ResponseStream.MoveNext());
        return call;
    }

    public async Task<string?> HealthAsync() => (string?)(await JsonAsync("healthz"))["status"];

    public async Task<double> MetricAsync(string name) =>
        (await TextAsync("metrics")).Split('\n').Where(line => line.StartsWith($"{name} ", StringComparison.Ordinal))
            .Sum(line => Tsv.Number(line[name.Length..]));

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        Channel.Dispose();
        await Host.DisposeAsync();
        Assert.False(Log.Contains("error:", StringComparison.Ordinal), Log);
    }
}
