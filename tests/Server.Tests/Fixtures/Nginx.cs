using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace PhyloEpi.Tracks.Server.Tests.Fixtures;

/// <summary>nginx as docs/serving.md configures it, on a free port and before the given servers.</summary>
internal sealed class Nginx : IDisposable
{
    private const string Program = "/usr/sbin/nginx";

    private readonly TempFolder folder = new();
    private readonly Process process;

    public Nginx(Uri first, Uri second)
    {
        int port;
        using (var free = new TcpListener(IPAddress.Loopback, 0))
        {
            free.Start();
            port = ((IPEndPoint)free.LocalEndpoint).Port;
        }

        var documented = File.ReadAllText(Repository.File("docs/serving.md")).Split("```nginx\n")[1].Split("```")[0]
            .Replace("listen 80;", $"listen 127.0.0.1:{port};").Replace("127.0.0.1:8080;", $"{first.Authority};")
            .Replace("127.0.0.1:8090;", $"{second.Authority};");
        string[] modules = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
        var scratch = string.Concat(modules.Select(module => $"{module}_temp_path {folder[module]};"));
        var configuration = $"daemon off; master_process off; pid {folder["pid"]}; events {{}} "
            + $"http {{ access_log off; {scratch} {documented} }}";
        process = Command.Start(Program, "-e", folder["errors"], "-c", folder.Write("nginx.conf", configuration));
        while (!File.Exists(folder["pid"]))
        {
            Assert.False(process.WaitForExit(20), "nginx did not start.");
        }

        Url = $"http://127.0.0.1:{port}/tracks/";
    }

    public string Url { get; }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
        folder.Dispose();
    }
}
