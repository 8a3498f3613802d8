using Grpc.HealthCheck;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Patterns;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Queries.Viewer;
using PhyloEpi.Tracks.TrackServer.Api;
using PhyloEpi.Tracks.TrackServer.Calls;
using PhyloEpi.Tracks.TrackServer.Files;
using PhyloEpi.Tracks.TrackServer.Monitoring;
using PhyloEpi.Tracks.TrackServer.Ucsc;
using PhyloEpi.Tracks.Web;

namespace PhyloEpi.Tracks.TrackServer.Hosting;

/// <summary>Every path of the server. Their shapes differ, so a dataset may be named v1, list or metrics.</summary>
internal static class Routes
{
    public static void Map(
        IEndpointRouteBuilder routes, TrackApi api, Lazy<RequestMetrics> metrics, ServerOptions options)
    {
        MapFiles(routes, new HubFiles(api.Catalog, options));
        MapPages(routes, new Pages(api.Catalog));
        MapPieces(routes, new ViewerPieces(api));
        MapApi(routes, new ApiRoutes(api));
        MapUcsc(routes, new UcscRoutes(api));
        MapDescriptions(routes);

        // Our replies set their own Cache-Control.
        var health = new HealthCheckOptions { ResponseWriter = DatasetHealth.SendAsync, AllowCachingResponses = true };
        routes.MapHealthChecks("/healthz", health).WithMetadata(new RouteKind("health") { IsOpen = true });
        routes.Add("/metrics", new("metrics"), context => metrics.Value.SendAsync(context));
        routes.MapFallback("{**path}", _ => throw HttpFailure.NoSuchPath()).WithMetadata(RouteKind.Unknown);
    }

    public static void MapGrpc(IEndpointRouteBuilder routes)
    {
        routes.MapGrpcService<GrpcTrackService>().WithMetadata(RouteKind.Contract);
        routes.MapGrpcService<HealthServiceImpl>().WithMetadata(RouteKind.Grpc with { IsOpen = true });
        routes.MapGrpcReflectionService().WithMetadata(RouteKind.Grpc);
    }

    private static void MapFiles(IEndpointRouteBuilder routes, HubFiles files)
    {
        routes.Add($"/{{dataset}}/{DatasetLayout.Data}/{{part}}/{{file}}", new("data"), files.SendDataAsync);
        foreach (var name in DatasetLayout.Entries.Append(DatasetLayout.Manifest))
        {
            routes.Add($"/{{dataset}}/{name}", new("hub"), context => files.SendEntryAsync(context, name));
        }
    }

    private static void MapPages(IEndpointRouteBuilder routes, Pages pages)
    {
        var page = new RouteKind("page");
        routes.Add("/", page, pages.SendHomeAsync);
        routes.Add("/{dataset}", page, pages.RedirectToViewer);
        foreach (var name in WebAssets.ViewerBundles)
        {
            routes.Add($"/static/{name}", page, context => Pages.SendAssetAsync(context, name));
        }

        var policies = new RouteValueDictionary { ["dataset"] = new EndsInSlash() };
        var viewer = RoutePatternFactory.Parse("/{dataset}", defaults: null, policies);
        routes.Map(viewer, pages.SendViewerAsync).WithMetadata(page).WithOrder(-1);
    }

    private static void MapPieces(IEndpointRouteBuilder routes, ViewerPieces pieces)
    {
        var view = new RouteKind("view");
        routes.Add($"/{{dataset}}/{ViewerData.Folder}/{ViewerData.StudyFile}", view, pieces.SendStudyAsync);
        routes.Add($"/{{dataset}}/{ViewerData.Folder}/{{build}}/{{file}}", view, pieces.SendPieceAsync);
    }

    private static void MapApi(IEndpointRouteBuilder routes, ApiRoutes api)
    {
        var download = new RouteKind("download");
        var table = download with { TakesPost = true };
        foreach (var call in JsonCall.All)
        {
            var json = new RouteKind(call.Method.Name) { TakesPost = true };
            routes.Add(call.Path, json, context => api.AnswerAsync(context, call));
            if (call.Method.IsServerStreaming)
            {
                routes.Add(call.DownloadPath, table, context => api.SendTableAsync(context, call));
            }
        }

        routes.Add(ApiRoutes.TrackDownloadPath, download, api.SendTrackAsync);
    }

    private static void MapUcsc(IEndpointRouteBuilder routes, UcscRoutes ucsc)
    {
        routes.Add(UcscRequest.TracksPath, new("ucsc"), ucsc.ListTracksAsync);
        routes.Add(UcscRequest.ChromosomesPath, new("ucsc"), ucsc.ListChromosomesAsync);
        routes.Add(UcscRequest.DataPath, new("ucsc"), ucsc.GetDataAsync);
        routes.Add(UcscRequest.SchemaPath, new("ucsc"), ucsc.ListSchemaAsync);
        routes.Add(UcscRequest.GenomesPath, new("ucsc"), ucsc.ListGenomesAsync);
        routes.Add(UcscRequest.SearchPath, new("ucsc"), ucsc.SearchAsync);
    }

    private static void MapDescriptions(IEndpointRouteBuilder routes)
    {
        var description = new RouteKind("description");
        routes.Add("/v1/tracks.proto", description, context => context.SendTextAsync(ProtoSource.Text));
        foreach (var prefix in new[] { "", "/v1" })
        {
            routes.Add($"{prefix}/service-info", description, ServiceInfo.SendAsync);
            routes.Add($"{prefix}/openapi.json", description, OpenApi.SendAsync);
        }
    }

    private static void Add(
        this IEndpointRouteBuilder routes, string pattern, RouteKind kind, RequestDelegate answer) =>
        routes.Map(pattern, answer).WithMetadata(kind);

    // Routing alone takes /blood and /blood/ for the same path.
    private sealed class EndsInSlash : IRouteConstraint
    {
        public bool Match(
            HttpContext? httpContext, IRouter? route, string routeKey, RouteValueDictionary values,
            RouteDirection routeDirection) => httpContext?.Request.Path.Value?.EndsWith('/') == true;
    }
}
