using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using PhyloEpi.Tracks.Queries;
using PhyloEpi.Tracks.V1;
using Build = PhyloEpi.Tracks.Datasets.Dataset;

namespace PhyloEpi.Tracks.TrackServer;

/// <summary>The contract's calls, for gRPC and JSON alike: the choice of build, the cache and the limit on heavy calls.</summary>
internal sealed class TrackApi(Catalog catalog, ServerOptions options) : IDisposable
{
    public Catalog Catalog => catalog;

    public HeavyCalls Heavy { get; } = new(options.HeavyCalls);

    public ResultCache Cache { get; } = new(options.CacheBytes);

    public DatasetList ListDatasets()
    {
        var list = new DatasetList();
        foreach (var served in catalog.All)
        {
            if (served.Problem() is { } problem)
            {
                list.Damaged.Add(new DamagedDataset { Name = served.Name, Problem = problem });
            }
            else
            {
                list.Datasets.Add(DatasetDescription.Of(served.Build(), withChromosomes: false));
            }
        }

        return list;
    }

    public Dataset GetDataset(DatasetRequest request) =>
        DatasetDescription.Of(catalog[request.Dataset].Build(), withChromosomes: true);

    public TrackList ListTracks(DatasetRequest request) => DatasetDescription.Tracks(catalog[request.Dataset].Build());

    public Tree GetTree(DatasetRequest request) => DatasetDescription.Tree(catalog[request.Dataset].Build());

    public Struct GetModel(DatasetRequest request) => DatasetDescription.Model(catalog[request.Dataset].Build());

    public Explanation ExplainSite(ExplainRequest request) => SiteExplanation.Answer(catalog[request.Dataset].Build(), request);

    public SearchResults Search(SearchRequest request) => NameSearch.Answer(catalog[request.Dataset].Build(), request);

    public Task<Summary> SummarizeTrackAsync(SummaryRequest request, CancellationToken cancellation)
    {
        var build = catalog[request.Dataset].Build();
        return ComputeAsync(build, request, () => TrackSummary.Answer(build, request, cancellation), cancellation);
    }

    public Build BuildFor(IPagedRequest request) => catalog[request.Dataset].Build(request.PageToken);

    /// <summary>The page that the request's token points to.</summary>
    public async ValueTask<TPage> PageAsync<TPage>(PagedQuery<TPage> query, IPagedRequest request, CancellationToken cancellation)
        where TPage : IPage, new() => query.IsHeavy
            ? await ComputeAsync(query.Dataset, request, () => query.Page(request.PageToken, cancellation), cancellation)
            : query.Page(request.PageToken, cancellation);

    /// <summary>Writes that page as protobuf, and returns the next one's token.</summary>
    public async ValueTask<string> EncodePageAsync<TPage>(
        PagedQuery<TPage> query, IPagedRequest request, WireWriter encoded, CancellationToken cancellation)
        where TPage : IPage, new()
    {
        if (!query.IsHeavy)
        {
            return query.Encode(request.PageToken, encoded, cancellation);
        }

        var page = await PageAsync(query, request, cancellation);
        encoded.Fields(page);
        return page.NextPageToken;
    }

    public void Dispose()
    {
        Heavy.Dispose();
        Cache.Dispose();
        catalog.Dispose();
    }

    private Task<T> ComputeAsync<T>(Build build, IMessage request, Func<T> compute, CancellationToken cancellation)
        where T : IMessage, new() => Cache.GetAsync(build, request, async () =>
        {
            using var admission = Heavy.Admit();
            return await admission.StepAsync(compute, cancellation);
        });
}
