using System.Buffers;
using System.Buffers.Binary;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using PhyloEpi.Tracks.Queries;
using PhyloEpi.Tracks.TrackServer.Http;
using PhyloEpi.Tracks.V1;

namespace PhyloEpi.Tracks.TrackServer;

internal sealed class GrpcTrackService(TrackApi api, Failures failures) : TrackService.TrackServiceBase
{
    private const int FrameHeaderSize = 5;
    private const int SmallPage = 1 << 16;
    private const byte Uncompressed = 0;

    public override Task<DatasetList> ListDatasets(ListDatasetsRequest request, ServerCallContext context) =>
        Answer(api.ListDatasets, null, context);

    public override Task<Dataset> GetDataset(DatasetRequest request, ServerCallContext context) =>
        Answer(() => api.GetDataset(request), request.Dataset, context);

    public override Task<TrackList> ListTracks(DatasetRequest request, ServerCallContext context) =>
        Answer(() => api.ListTracks(request), request.Dataset, context);

    public override Task<Tree> GetTree(DatasetRequest request, ServerCallContext context) =>
        Answer(() => api.GetTree(request), request.Dataset, context);

    public override Task<Struct> GetModel(DatasetRequest request, ServerCallContext context) =>
        Answer(() => api.GetModel(request), request.Dataset, context);

    public override Task<Explanation> ExplainSite(ExplainRequest request, ServerCallContext context) =>
        Answer(() => api.ExplainSite(request), request.Dataset, context);

    public override Task<SearchResults> Search(SearchRequest request, ServerCallContext context) =>
        Answer(() => api.Search(request), request.Dataset, context);

    public override Task<Summary> SummarizeTrack(SummaryRequest request, ServerCallContext context) =>
        AnswerAsync(() => api.SummarizeTrackAsync(request, context.CancellationToken), request.Dataset, context);

    public override Task QuerySites(
        SitesRequest request, IServerStreamWriter<SitePage> responseStream, ServerCallContext context) =>
        StreamAsync(build => new SiteQuery(build, request), request, context);

    public override Task QueryRegions(
        RegionsRequest request, IServerStreamWriter<RegionPage> responseStream, ServerCallContext context) =>
        StreamAsync(build => new RegionQuery(build, request), request, context);

    public override Task QueryChanges(
        ChangesRequest request, IServerStreamWriter<ChangePage> responseStream, ServerCallContext context) =>
        StreamAsync(build => new ChangeQuery(build, request), request, context);

    private Task<T> Answer<T>(Func<T> answer, string? dataset, ServerCallContext context) =>
        AnswerAsync(() => Task.FromResult(answer()), dataset, context);

    private async Task<T> AnswerAsync<T>(Func<Task<T>> answer, string? dataset, ServerCallContext context)
    {
        try
        {
            return await answer();
        }
        catch (Exception error)
        {
            throw Refusal(error, dataset, context);
        }
    }

    private async Task StreamAsync<TPage>(
        Func<Datasets.Dataset, PagedQuery<TPage>> ask, IPagedRequest request, ServerCallContext context)
        where TPage : IPage, new()
    {
        var (http, cancellation) = (context.GetHttpContext(), context.CancellationToken);
        try
        {
            var query = ask(api.BuildFor(request));
            using var first = new WireWriter();
            var token = await api.EncodePageAsync(query, request, first, cancellation);
            using var admission = token.Length > 0 || first.Length > HeavyCalls.LargeAnswer ? api.Heavy.Admit() : null;
            await SendAsync(http, first, isLast: token.Length == 0);
            while (admission is not null && token.Length > 0)
            {
                using var page = new WireWriter();
                token = await admission.StepAsync(() => query.Encode(token, page, cancellation), cancellation);
                await SendAsync(http, page, isLast: token.Length == 0);
            }
        }
        catch (Exception error)
        {
            throw Refusal(error, request.Dataset, context);
        }
    }

    // The generated stream takes only objects, and a page is already encoded. A small last one leaves with the trailers.
    private static async Task SendAsync(HttpContext http, WireWriter page, bool isLast)
    {
        var body = http.Response.BodyWriter;
        await http.Response.StartAsync();
        var header = body.GetSpan(FrameHeaderSize);
        header[0] = Uncompressed;
        BinaryPrimitives.WriteInt32BigEndian(header[1..], page.Length);
        body.Advance(FrameHeaderSize);
        body.Write(page.Written);
        if (!isLast || page.Length > SmallPage)
        {
            await http.WaitForClientAsync(body.FlushAsync());
        }
    }

    private RpcException Refusal(Exception error, string? dataset, ServerCallContext context)
    {
        // At a deadline the reply is closed a moment before the call is cancelled.
        var isOver = context.CancellationToken.IsCancellationRequested || DateTime.UtcNow >= context.Deadline;
        var (status, code, message) = failures.Explain(isOver ? new OperationCanceledException() : error, dataset);
        RequestMetrics.CountAs(context.GetHttpContext(), status);
        return new RpcException(new Status(code, message));
    }
}
