using System.Buffers;
using System.Buffers.Binary;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using PhyloEpi.Tracks.Queries;
using PhyloEpi.Tracks.TrackServer.Calls;
using PhyloEpi.Tracks.V1;

namespace PhyloEpi.Tracks.TrackServer.Api;

/// <summary>The contract over gRPC.</summary>
internal sealed class GrpcTrackService(TrackApi api, Failures failures) : TrackService.TrackServiceBase
{
    private const int SmallPage = 64 << 10;

    public override Task<DatasetList> ListDatasets(ListDatasetsRequest request, ServerCallContext context) =>
        AnswerAsync(api.ListDatasetsAsync, dataset: null, context);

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
        AnswerAsync(
            () => api.SummarizeTrackAsync(request, context.GetHttpContext(), context.CancellationToken),
            request.Dataset,
            context);

    public override Task QuerySites(
        SitesRequest request, IServerStreamWriter<SitePage> responseStream, ServerCallContext context) =>
        StreamAsync(request, context);

    public override Task QueryRegions(
        RegionsRequest request, IServerStreamWriter<RegionPage> responseStream, ServerCallContext context) =>
        StreamAsync(request, context);

    public override Task QueryChanges(
        ChangesRequest request, IServerStreamWriter<ChangePage> responseStream, ServerCallContext context) =>
        StreamAsync(request, context);

    public override Task QuerySamples(
        SamplesRequest request, IServerStreamWriter<SamplePage> responseStream, ServerCallContext context) =>
        StreamAsync(request, context);

    public override Task QueryBranches(
        BranchesRequest request, IServerStreamWriter<BranchPage> responseStream, ServerCallContext context) =>
        StreamAsync(request, context);

    public override Task QueryEnrichment(
        EnrichmentRequest request, IServerStreamWriter<EnrichmentPage> responseStream, ServerCallContext context) =>
        StreamAsync(request, context);

    public override Task QueryBackground(
        BackgroundRequest request, IServerStreamWriter<BackgroundPage> responseStream, ServerCallContext context) =>
        StreamAsync(request, context);

    // The generated stream takes only objects, and a page is already encoded.
    private static async Task SendAsync(HttpContext http, WireWriter page, bool isLast)
    {
        var body = http.Response.BodyWriter;
        await http.Response.StartAsync();
        var header = body.GetSpan(GrpcBodies.FrameHeaderSize);
        header[0] = GrpcBodies.Uncompressed;
        BinaryPrimitives.WriteInt32BigEndian(header[1..], page.Length);
        body.Advance(GrpcBodies.FrameHeaderSize);
        body.Write(page.Written);

        // A small last page leaves with the trailers.
        if (!isLast || page.Length > SmallPage)
        {
            await http.WaitForClientAsync(body.FlushAsync());
        }
    }

    private Task<T> Answer<T>(Func<T> answer, string? dataset, ServerCallContext context) =>
        AnswerAsync(() => Task.FromResult(answer()), dataset, context);

    private async Task<T> AnswerAsync<T>(Func<Task<T>> answer, string? dataset, ServerCallContext context)
    {
        try
        {
            GrpcBodies.Release(context.GetHttpContext());
            return await answer();
        }
        catch (Exception error)
        {
            throw failures.ForGrpc(context, error, dataset);
        }
    }

    private async Task StreamAsync(IPagedRequest request, ServerCallContext context)
    {
        var http = context.GetHttpContext();
        var cancellation = context.CancellationToken;
        try
        {
            GrpcBodies.Release(http);
            var query = api.Ask(request);
            using var first = new WireWriter();
            var token = await api.EncodePageAsync(query, request, first, http, cancellation);
            if (token.Length > 0 || first.Length > HeavyCalls.LargeAnswer)
            {
                api.Heavy.Admit(http);
            }

            await SendAsync(http, first, isLast: token.Length == 0);
            while (token.Length > 0)
            {
                using var page = new WireWriter();
                token = await api.Heavy.StepAsync(() => query.Encode(token, page, cancellation), cancellation);
                await SendAsync(http, page, isLast: token.Length == 0);
            }
        }
        catch (Exception error)
        {
            throw failures.ForGrpc(context, error, request.Dataset);
        }
    }
}
