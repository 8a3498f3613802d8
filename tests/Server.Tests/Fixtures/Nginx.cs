using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace PhyloEpi.Tracks.Server.Tests.Fixtures;

/// <summary>nginx on a free port of the loopback.</summary>
internal sealed class Nginx : IDisposable
{
    private const string Program = "/usr/sbin/nginx";

    private readonly TempFolder folder = new();
    private readonly Process process;

    /// <param name="configured">Gives the content of the http block, from the address to listen on.</param>
    private Nginx(Func<string, string> configured)
    {
        int port;
        using (var free = new TcpListener(IPAddress.Loopback, 0))
        {
            free.Start();
            port = ((IPEndPoint)free.LocalEndpoint).Port;
        }

        string[] modules = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
        var scratch = string.Concat(modules.Select(module => $"{module}_temp_path {folder[module]};"));
        var configuration = $"daemon off; master_process off; pid {folder["pid"]}; events {{}} "
            + $"http {{ access_log off; {scratch} {configured($"127.0.0.1:{port}")} }}";
        process = Command.Start(Program, "-e", folder["errors"], "-c", folder.Write("nginx.conf", configuration));
        while (!File.Exists(folder["pid"]))
        {
            Assert.False(process.WaitForExit(20), "nginx did not start.");
        }

        Url = $"http://127.0.0.1:{port}/tracks/";
    }

    public string Url { get; }

    /// <summary>As docs/serving.md configures it, before two servers.</summary>
    public static Nginx Before(Uri first, Uri second) => new(address =>
        File.ReadAllText(Repository.File("docs/serving.md")).Split("```nginx\n")[1].Split("```")[0]
            .Replace("listen 80;", $"listen {address};").Replace("127.0.0.1:8080;", $"{first.Authority};")
            .Replace("127.0.0.1:8090;", $"{second.Authority};"));

    /// <summary>A plain web host, with a folder's files under a path.</summary>
    public static Nginx Hosting(string site) => new(address =>
        $"include /etc/nginx/mime.types; server {{ listen {address}; location /tracks/ {{ alias {site}/; }} }}");

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
        folder.Dispose();
    }
}
