using Google.Protobuf;
using Google.Protobuf.Reflection;
using PhyloEpi.Tracks.Queries.Tables;
using PhyloEpi.Tracks.V1;

namespace PhyloEpi.Tracks.TrackServer.Api;

/// <summary>One call of the contract as a JSON route.</summary>
/// <param name="Path">A name in braces is a field of the request.</param>
internal sealed record JsonCall(
    string Path, MethodDescriptor Method, Func<TrackApi, IMessage, HttpContext, Task<IMessage>> Answer)
{
    public const string DatasetPath = $"{Root}/{{dataset}}";

    private const string Root = "/v1/datasets";

    public static IReadOnlyList<JsonCall> All { get; } =
    [
        new(Root, Named("ListDatasets"), async (api, _, _) => await api.ListDatasetsAsync()),
        Quick<DatasetRequest>("", "GetDataset", (api, request) => api.GetDataset(request)),
        Quick<DatasetRequest>("/tracks", "ListTracks", (api, request) => api.ListTracks(request)),
        Quick<DatasetRequest>("/tree", "GetTree", (api, request) => api.GetTree(request)),
        Quick<DatasetRequest>("/model", "GetModel", (api, request) => api.GetModel(request)),
        .. ResultTable.All.Select(Paged),
        new($"{DatasetPath}/tracks/{{track}}/summary", Named("SummarizeTrack"), SummarizeAsync),
        Quick<ExplainRequest>("/site", "ExplainSite", (api, request) => api.ExplainSite(request)),
        Quick<SearchRequest>("/search", "Search", (api, request) => api.Search(request)),
    ];

    /// <summary>Only a table has one.</summary>
    public string DownloadPath => $"{Path}.{{format}}";

    private static MethodDescriptor Named(string method) => TrackService.Descriptor.FindMethodByName(method);

    private static JsonCall Quick<TRequest>(string path, string method, Func<TrackApi, TRequest, IMessage> answer) =>
        new(DatasetPath + path, Named(method), (api, request, _) => Task.FromResult(answer(api, (TRequest)request)));

    private static JsonCall Paged(ResultTable table)
    {
        var method = TrackService.Descriptor.Methods.Single(method => method.InputType.ClrType == table.RequestType);
        return new($"{DatasetPath}/{table.Name}", method, PageAsync);
    }

    private static async Task<IMessage> PageAsync(TrackApi api, IMessage message, HttpContext context)
    {
        var request = (IPagedRequest)message;
        return await api.PageAsync(api.Ask(request), request, context, context.RequestAborted);
    }

    private static async Task<IMessage> SummarizeAsync(TrackApi api, IMessage request, HttpContext context) =>
        await api.SummarizeTrackAsync((SummaryRequest)request, context, context.RequestAborted);
}
