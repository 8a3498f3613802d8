using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Queries.Sites;

namespace PhyloEpi.Tracks.Queries.Tables;

/// <summary>A table that can be asked for. <c>query --table</c>, the routes and OpenAPI all go by this list.</summary>
public sealed class ResultTable
{
    private readonly Func<V1.IPagedRequest> newRequest;
    private readonly Func<Dataset, V1.IPagedRequest, TableQuery> ask;

    private ResultTable(string name, Func<V1.IPagedRequest> newRequest, Func<Dataset, V1.IPagedRequest, TableQuery> ask)
    {
        Name = name;
        RequestType = newRequest().GetType();
        this.newRequest = newRequest;
        this.ask = ask;
    }

    /// <summary>The first is the one that <c>query</c> prints by default.</summary>
    public static IReadOnlyList<ResultTable> All { get; } =
    [
        Define<V1.SitesRequest>("sites", (dataset, request) => new SiteQuery(dataset, request)),
        Define<V1.RegionsRequest>("regions", (dataset, request) => new RegionQuery(dataset, request)),
        Define<V1.ChangesRequest>("changes", (dataset, request) => new ChangeQuery(dataset, request)),
        Define<V1.SamplesRequest>("samples", (dataset, request) => new SampleQuery(dataset, request)),
        Define<V1.BranchesRequest>("branches", (dataset, request) => new BranchQuery(dataset, request)),
        Define<V1.EnrichmentRequest>("enrichment", (dataset, request) => new EnrichmentQuery(dataset, request)),
        Define<V1.BackgroundRequest>("background", (dataset, request) => new BackgroundQuery(dataset, request)),
    ];

    /// <summary>On the command line and in URLs.</summary>
    public string Name { get; }

    public Type RequestType { get; }

    public static ResultTable Of(V1.IPagedRequest request) =>
        All.First(table => table.RequestType == request.GetType());

    /// <summary>Checks a request. No row is read yet.</summary>
    public static TableQuery Ask(Dataset dataset, V1.IPagedRequest request) => Of(request).ask(dataset, request);

    public V1.IPagedRequest NewRequest() => newRequest();

    private static ResultTable Define<TRequest>(string name, Func<Dataset, TRequest, TableQuery> ask)
        where TRequest : V1.IPagedRequest, new() =>
        new(name, () => new TRequest(), (dataset, request) => ask(dataset, (TRequest)request));
}
