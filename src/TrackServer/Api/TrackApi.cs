using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Queries;
using PhyloEpi.Tracks.Queries.Sites;
using PhyloEpi.Tracks.Queries.Tables;
using PhyloEpi.Tracks.TrackServer.Calls;

namespace PhyloEpi.Tracks.TrackServer.Api;

/// <summary>The contract's calls, for gRPC and JSON alike: the choice of build, the cache and the limits.</summary>
internal sealed class TrackApi : IDisposable
{
    public TrackApi(Catalog catalog, ServerOptions options)
    {
        Catalog = catalog;
        Heavy = new HeavyCalls(options.HeavyCalls);
        Bodies = new RequestBodies(Heavy);
        Cache = new ResultCache(options.CacheBytes);
    }

    public Catalog Catalog { get; }

    public HeavyCalls Heavy { get; }

    public RequestBodies Bodies { get; }

    public ResultCache Cache { get; }

    public async Task<V1.DatasetList> ListDatasetsAsync()
    {
        var list = new V1.DatasetList();
        foreach (var (name, build, problem) in await Catalog.ConditionsAsync())
        {
            if (problem is null)
            {
                list.Datasets.Add(DatasetDescription.Of(build!, withChromosomes: false));
            }
            else
            {
                list.Damaged.Add(new V1.DamagedDataset { Name = name, Problem = problem });
            }
        }

        return list;
    }

    public V1.Dataset GetDataset(V1.DatasetRequest request) =>
        DatasetDescription.Of(Build(request.Dataset), withChromosomes: true);

    public V1.TrackList ListTracks(V1.DatasetRequest request) => DatasetDescription.Tracks(Build(request.Dataset));

    public V1.Tree GetTree(V1.DatasetRequest request) => DatasetDescription.Tree(Build(request.Dataset));

    public Struct GetModel(V1.DatasetRequest request) => DatasetDescription.Model(Build(request.Dataset));

    public V1.Explanation ExplainSite(V1.ExplainRequest request) =>
        SiteExplanation.Answer(Build(request.Dataset), request);

    public V1.SearchResults Search(V1.SearchRequest request) => NameSearch.Answer(Build(request.Dataset), request);

    public Task<V1.Summary> SummarizeTrackAsync(
        V1.SummaryRequest request, HttpContext context, CancellationToken cancellation)
    {
        var build = Build(request.Dataset);
        return ComputeAsync(
            build, request, () => TrackSummary.Answer(build, request, cancellation), context, cancellation);
    }

    public TableQuery Ask(V1.IPagedRequest request) =>
        ResultTable.Ask(Catalog[request.Dataset].Build(request.PageToken), request);

    /// <summary>The page that the request's token points to.</summary>
    public async ValueTask<V1.IPage> PageAsync(
        TableQuery query, V1.IPagedRequest request, HttpContext context, CancellationToken cancellation)
    {
        return query.IsHeavy ? await ComputeAsync(query.Dataset, request, Page, context, cancellation) : Page();

        V1.IPage Page() => query.Page(request.PageToken, cancellation);
    }

    /// <summary>Writes that page as protobuf, and returns the next one's token.</summary>
    public async ValueTask<string> EncodePageAsync(
        TableQuery query, V1.IPagedRequest request, WireWriter encoded, HttpContext context,
        CancellationToken cancellation)
    {
        if (!query.IsHeavy)
        {
            return query.Encode(request.PageToken, encoded, cancellation);
        }

        var page = await PageAsync(query, request, context, cancellation);
        encoded.Fields(page);
        return page.NextPageToken;
    }

    public void Dispose()
    {
        Heavy.Dispose();
        Bodies.Dispose();
        Cache.Dispose();
    }

    private Dataset Build(string name) => Catalog[name].Build();

    public async Task<T> ComputeAsync<T>(
        Dataset build, IMessage request, Func<T> compute, HttpContext context, CancellationToken cancellation)
        where T : IMessage
    {
        var key = ResultCache.KeyOf(build, request);
        if (Cache.Find(key) is T known)
        {
            return known;
        }

        Heavy.Admit(context);
        var answer = await Heavy.StepAsync(compute, cancellation);
        Cache.Add(key, answer);
        return answer;
    }
}
