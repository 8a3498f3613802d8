namespace PhyloEpi.Tracks.TrackServer.Calls;

/// <summary>Small questions about a request.</summary>
internal static class HttpRequests
{
    /// <summary>gRPC-Web too.</summary>
    public static bool IsGrpc(this HttpRequest request) =>
        request.ContentType?.StartsWith("application/grpc", StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>What stands in the path where the route has this name in braces.</summary>
    public static string RouteValue(this HttpContext context, string name) =>
        (string)context.Request.RouteValues[name]!;

    /// <summary>The server's root as the client sees it, for the few replies that need an absolute URL.</summary>
    public static string RootUrl(this HttpRequest request)
    {
        var scheme = Forwarded("Proto") ?? request.Scheme;
        var host = Forwarded("Host") ?? request.Host.Value;
        return $"{scheme}://{host}{Forwarded("Prefix")?.TrimEnd('/')}{request.PathBase}/";

        string? Forwarded(string what) => request.Headers[$"X-Forwarded-{what}"].FirstOrDefault();
    }
}
