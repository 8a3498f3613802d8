using System.Text.Json.Nodes;
using PhyloEpi.Tracks.TrackServer.Calls;

namespace PhyloEpi.Tracks.TrackServer.Monitoring;

/// <summary>What the server says about itself, as GA4GH service-info 1.0.</summary>
internal static class ServiceInfo
{
    public const string Name = "PhyloEpi.Tracks";

    public static string Version { get; } = typeof(ServiceInfo).Assembly.GetName().Version!.ToString(3);

    /// <summary>Who runs the server is not known, so its host stands for the organisation.</summary>
    public static Task SendAsync(HttpContext context)
    {
        var root = context.Request.RootUrl();
        var host = Uri.TryCreate(root, UriKind.Absolute, out var url) ? url.Host : "localhost";
        var hasName = url?.HostNameType == UriHostNameType.Dns;
        var domain = hasName ? string.Join('.', Enumerable.Reverse(host.Split('.'))) : "localhost";
        return context.SendJsonAsync(new JsonObject
        {
            ["id"] = $"{domain}.phyloepi",
            ["name"] = Name,
            ["type"] = new JsonObject { ["group"] = "phyloepi", ["artifact"] = "tracks", ["version"] = "1.0.0" },
            ["description"] = "DNA methylation dynamics on a cell lineage tree.",
            ["organization"] = new JsonObject { ["name"] = host, ["url"] = root },
            ["documentationUrl"] = $"{root}openapi.json",
            ["version"] = Version,
        });
    }
}
