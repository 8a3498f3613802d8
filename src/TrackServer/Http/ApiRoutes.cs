using Google.Protobuf;
using Google.Protobuf.Reflection;
using Microsoft.Net.Http.Headers;
using PhyloEpi.Tracks.Queries;
using PhyloEpi.Tracks.Queries.Text;
using PhyloEpi.Tracks.V1;

namespace PhyloEpi.Tracks.TrackServer.Http;

/// <summary>One call of the contract as a JSON route.</summary>
/// <param name="Path">What follows <c>/v1/datasets</c>. A name in braces is a field of the request.</param>
internal sealed record JsonCall(
    string Path, string MethodName, Func<TrackApi, IMessage, CancellationToken, ValueTask<IMessage>> Answer)
{
    public string[] Segments { get; } = Path.Split('/', StringSplitOptions.RemoveEmptyEntries);

    public MethodDescriptor Method => TrackService.Descriptor.FindMethodByName(MethodName);

    public bool Matches(string[] path) =>
        path.Length == Segments.Length && Segments.Zip(path).All(pair => pair.First[0] == '{' || pair.First == pair.Second);
}

/// <summary>The routes under <c>/v1/datasets</c>: the contract as JSON, and its tables and the tracks as downloads.</summary>
internal sealed class ApiRoutes(TrackApi api)
{
    public static IReadOnlyList<JsonCall> Calls { get; } =
    [
        Quick<ListDatasetsRequest>("", "ListDatasets", (api, _) => api.ListDatasets()),
        Quick<DatasetRequest>("/{dataset}", "GetDataset", (api, request) => api.GetDataset(request)),
        Quick<DatasetRequest>("/{dataset}/tracks", "ListTracks", (api, request) => api.ListTracks(request)),
        Quick<DatasetRequest>("/{dataset}/tree", "GetTree", (api, request) => api.GetTree(request)),
        Quick<DatasetRequest>("/{dataset}/model", "GetModel", (api, request) => api.GetModel(request)),
        Paged<SitesRequest, SitePage>("/{dataset}/sites", "QuerySites", (build, request) => new SiteQuery(build, request)),
        Paged<RegionsRequest, RegionPage>(
            "/{dataset}/regions", "QueryRegions", (build, request) => new RegionQuery(build, request)),
        Paged<ChangesRequest, ChangePage>(
            "/{dataset}/changes", "QueryChanges", (build, request) => new ChangeQuery(build, request)),
        new("/{dataset}/tracks/{track}/summary", "SummarizeTrack",
            async (api, request, cancellation) => await api.SummarizeTrackAsync((SummaryRequest)request, cancellation)),
        Quick<ExplainRequest>("/{dataset}/site", "ExplainSite", (api, request) => api.ExplainSite(request)),
        Quick<SearchRequest>("/{dataset}/search", "Search", (api, request) => api.Search(request)),
    ];

    public Route? Find(string[] path) => path switch
    {
        _ when CallAt(path) is { } call =>
            new(call.MethodName, context => AnswerAsync(context, call, path), path.FirstOrDefault()) { TakesPost = true },
        [var dataset, var file] when Split(file) is var (table, format)
            && CallAt([dataset, table]) is { Method.IsServerStreaming: true } call =>
            new("download", context => SendTableAsync(context, call, [dataset, table], format), dataset) { TakesPost = true },
        [var dataset, "tracks", var file] when Split(file) is var (track, format) =>
            new("download", context => SendTrackAsync(context, dataset, track, format), dataset),
        _ => null,
    };

    private static JsonCall? CallAt(string[] path) => Calls.FirstOrDefault(call => call.Matches(path));

    private static JsonCall Quick<TRequest>(string path, string method, Func<TrackApi, TRequest, IMessage> answer) =>
        new(path, method, (api, request, _) => ValueTask.FromResult(answer(api, (TRequest)request)));

    private static JsonCall Paged<TRequest, TPage>(
        string path, string method, Func<Datasets.Dataset, TRequest, PagedQuery<TPage>> ask)
        where TRequest : IPagedRequest
        where TPage : IPage, new() => new(path, method, async (api, message, cancellation) =>
        {
            var request = (TRequest)message;
            return await api.PageAsync(ask(api.BuildFor(request), request), request, cancellation);
        });

    private static (string Name, TextFormat Format)? Split(string file) =>
        file.Split('.') is [var name, var extension] && extension.All(char.IsAsciiLetter)
            && Enum.TryParse<TextFormat>(extension, ignoreCase: true, out var format)
            ? (name, format)
            : null;

    private async Task AnswerAsync(HttpContext context, JsonCall call, string[] path)
    {
        var answer = await call.Answer(api, await RequestBinder.BindAsync(context.Request, call, path), context.RequestAborted);
        using var admission = answer.CalculateSize() > HeavyCalls.LargeAnswer ? api.Heavy.Admit() : null;
        await context.SendJsonAsync(json => MessageJson.Write(json, answer));
    }

    private async Task SendTableAsync(HttpContext context, JsonCall call, string[] path, TextFormat format)
    {
        var request = (IPagedRequest)await RequestBinder.BindAsync(context.Request, call, path);
        var build = api.BuildFor(request);
        await DownloadAsync(context, build, path[1], format, TableText.Of(build, request, format, context.RequestAborted));
    }

    private async Task SendTrackAsync(HttpContext context, string dataset, string track, TextFormat format)
    {
        // A site is asked for with just what is needed here: one place.
        string[] path = [dataset, "site"];
        var place = (ExplainRequest)await RequestBinder.BindAsync(context.Request, CallAt(path)!, path);
        var build = api.Catalog[dataset].Build();
        await DownloadAsync(context, build, track, format, TrackText.Of(build, track, format, place.Region, place.Interval));
    }

    private Task DownloadAsync(
        HttpContext context, Datasets.Dataset build, string name, TextFormat format, IEnumerable<ReadOnlyMemory<byte>> pieces)
    {
        var disposition = new ContentDispositionHeaderValue("inline");
        disposition.SetHttpFileName(
            $"{(build.Manifest.Simulated ? "simulated-" : "")}{build.Name}-{name}.{format.ToString().ToLowerInvariant()}");
        context.Response.Headers.ContentDisposition = disposition.ToString();
        context.Response.Headers[TrackHost.SimulatedHeader] = build.Manifest.Simulated ? "true" : "false";
        return context.StreamAsync(pieces, format == TextFormat.Json ? Replies.JsonType : Replies.TextType, api.Heavy);
    }
}
