namespace PhyloEpi.Tracks.TrackServer.Calls;

/// <summary>What the middleware needs to know of a route.</summary>
/// <param name="Name">Its label in the metrics.</param>
internal sealed record RouteKind(string Name)
{
    public static RouteKind Unknown { get; } = new("unknown");

    public static RouteKind Grpc { get; } = new("grpc") { TakesPost = true };

    /// <summary>The gRPC calls of our own service.</summary>
    public static RouteKind Contract { get; } = Grpc with { TakesLargeMessages = true };

    /// <summary>Whether it needs no token.</summary>
    public bool IsOpen { get; init; }

    public bool TakesPost { get; init; }

    public bool TakesLargeMessages { get; init; }

    private static RouteKind Preflight { get; } = new("preflight");

    public static RouteKind Of(HttpContext context)
    {
        if (HttpMethods.IsOptions(context.Request.Method))
        {
            return Preflight;
        }

        return context.GetEndpoint()?.Metadata.GetMetadata<RouteKind>() ?? (context.Request.IsGrpc() ? Grpc : Unknown);
    }
}
