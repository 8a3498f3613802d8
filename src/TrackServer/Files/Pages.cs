using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Net.Http.Headers;
using PhyloEpi.Tracks.TrackServer.Calls;
using PhyloEpi.Tracks.Web;

namespace PhyloEpi.Tracks.TrackServer.Files;

/// <summary>The home page, the viewer and their bundle. All their links are relative.</summary>
internal sealed class Pages(Catalog catalog)
{
    private const int TagBytes = 8;

    private static readonly ConcurrentDictionary<string, Asset> Assets = [];

    public static Task SendAssetAsync(HttpContext context, string name)
    {
        var asset = Assets.GetOrAdd(name, Load);
        var language = Path.GetExtension(name) == ".js" ? "javascript" : "css";
        context.Response.Headers.CacheControl = "no-cache";
        return Results.Bytes(asset.Bytes, $"text/{language}; charset=utf-8", entityTag: asset.Tag)
            .ExecuteAsync(context);
    }

    public async Task SendHomeAsync(HttpContext context)
    {
        // The secret path, without its slash.
        if (!context.Request.Path.HasValue)
        {
            AddSlash(context, context.Request.PathBase.Value![1..]);
            return;
        }

        var cards = string.Concat((await catalog.ConditionsAsync()).Select(DatasetCard.Of));
        var page = WebAssets.Text("home.html").Replace("<!-- datasets -->", cards, StringComparison.Ordinal);
        await context.SendTextAsync(page, Replies.HtmlType);
    }

    public Task SendViewerAsync(HttpContext context)
    {
        // The page itself is the same for all, but one that could load nothing is refused.
        catalog[context.RouteValue("dataset")].Build();
        return context.SendTextAsync(WebAssets.Text("viewer.html"), Replies.HtmlType);
    }

    public Task RedirectToViewer(HttpContext context)
    {
        var served = catalog.Find(context.RouteValue("dataset")) ?? throw HttpFailure.NoSuchPath();
        AddSlash(context, served.Name);
        return Task.CompletedTask;
    }

    // Relative links need the slash. The redirect is relative too, since a proxy's prefix is not known.
    private static void AddSlash(HttpContext context, string lastSegment) =>
        context.Response.Redirect($"./{Uri.EscapeDataString(lastSegment)}/{context.Request.QueryString}");

    private static Asset Load(string name)
    {
        var bytes = Encoding.UTF8.GetBytes(WebAssets.Text(name));
        return new Asset(bytes, new($"\"{Convert.ToHexStringLower(SHA256.HashData(bytes), 0, TagBytes)}\""));
    }

    private sealed record Asset(byte[] Bytes, EntityTagHeaderValue Tag);
}
