using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Cors.Infrastructure;
using Microsoft.Net.Http.Headers;

namespace PhyloEpi.Tracks.TrackServer.Calls;

/// <summary>Who may read: the token and CORS.</summary>
internal sealed class Access(ServerOptions options)
{
    private const string Bearer = "Bearer ";
    private const string AllowedMethods = "GET, HEAD, POST";

    private const string AllowedHeaders =
        "Range, If-Range, If-None-Match, Authorization, Content-Type, X-Grpc-Web, X-User-Agent, Grpc-Timeout";

    private const string ExposedHeaders =
        $"Content-Range, Content-Length, Accept-Ranges, ETag, Grpc-Status, Grpc-Message, {TrackHost.SimulatedHeader}";

    /// <summary>Refuses a request without the token, or with a method that its route does not take.</summary>
    public static Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        var route = RouteKind.Of(context);
        if (!route.IsOpen && !Call.Of(context).MaySeeData)
        {
            throw new HttpFailure(
                StatusCodes.Status401Unauthorized,
                "This server is private. Send its token as a bearer token, or use the secret path.");
        }

        var method = context.Request.Method;
        if (HttpMethods.IsGet(method) || HttpMethods.IsHead(method) || (route.TakesPost && HttpMethods.IsPost(method)))
        {
            return next(context);
        }

        var allowed = route.TakesPost ? "GET, HEAD, POST, OPTIONS" : "GET, HEAD, OPTIONS";
        context.Response.Headers.Allow = allowed;
        throw new HttpFailure(StatusCodes.Status405MethodNotAllowed, $"This path takes {allowed}.");
    }

    /// <summary>Comes before routing, since it moves the secret from the path to the path's base.</summary>
    public Task ReadTokenAsync(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        Call.Of(context).MaySeeData = options.Token is null || TakeSecretPath(request) || HasBearerToken(request);
        return next(context);
    }

    // The middleware joins each list with bare commas, so the spaces stay with the names.
    public void ConfigureCors(CorsPolicyBuilder policy) => policy
        .WithOrigins(options.CorsOrigins.Count == 0 ? [CorsConstants.AnyOrigin] : [.. options.CorsOrigins])
        .WithMethods(AllowedMethods.Split(','))
        .WithHeaders(AllowedHeaders.Split(','))
        .WithExposedHeaders(ExposedHeaders.Split(','))
        .SetPreflightMaxAge(TimeSpan.FromDays(1));

    /// <summary>Adds the headers that browsers need beside those of CORS.</summary>
    public Task PrepareForCorsAsync(HttpContext context, RequestDelegate next)
    {
        // gRPC proper never comes from a browser.
        if (context.Request.ContentType == "application/grpc" && HttpMethods.IsPost(context.Request.Method))
        {
            return next(context);
        }

        var headers = context.Response.Headers;
        headers.XContentTypeOptions = "nosniff";
        if (options.CorsOrigins.Count > 0)
        {
            headers.Vary = HeaderNames.Origin;
        }

        if (options.Token is not null)
        {
            // A link out of a page must not take the secret path with it.
            headers["Referrer-Policy"] = "no-referrer";
        }

        // The CORS middleware passes over a request without these. But a cache may hand its reply to one with them.
        context.Request.Headers.TryAdd(HeaderNames.Origin, "null");
        if (HttpMethods.IsOptions(context.Request.Method))
        {
            context.Request.Headers.TryAdd(HeaderNames.AccessControlRequestMethod, HttpMethods.Get);
        }

        return next(context);
    }

    private bool TakeSecretPath(HttpRequest request)
    {
        if (request.Path.Value?.Split('/', 3) is not [_, var first, ..] || !IsToken(first))
        {
            return false;
        }

        request.PathBase = new PathString($"/{first}");
        request.Path = new PathString(request.Path.Value[(first.Length + 1)..]);
        return true;
    }

    private bool HasBearerToken(HttpRequest request)
    {
        var authorization = request.Headers.Authorization.ToString();
        return authorization.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase)
            && IsToken(authorization.AsSpan(Bearer.Length));
    }

    private bool IsToken(ReadOnlySpan<char> text) => CryptographicOperations.FixedTimeEquals(
        MemoryMarshal.AsBytes(text), MemoryMarshal.AsBytes(options.Token.AsSpan()));
}
