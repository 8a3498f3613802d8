using System.Net;
using System.Net.Sockets;
using System.Text;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Server.Tests.Fixtures;

namespace PhyloEpi.Tracks.Server.Tests.Files;

/// <summary>What genome browsers need of HTTP, and that nothing but the published files is served.</summary>
public sealed class HubFileTests(ServedStudy study)
{
    private RunningServer Server => study.Server;

    private string RatePath => Dataset.Open(study.Folder).Manifest.Tracks.Single(track => track.Id == "rate").Path;

    [Fact]
    public async Task EveryFileThatTheHubNamesAnswersHeadGetAndRange()
    {
        var named = (await Server.TextAsync("toy/hub.txt")).Split('\n').Select(line => line.Split(' '))
            .Where(words => words[0] is "bigDataUrl" or "html" or "descriptionUrl").Select(words => words[1]);
        foreach (var path in named.Concat(["hub.txt", "igv.xml", "jbrowse.json", "manifest.json"]).Distinct())
        {
            var bytes = File.ReadAllBytes(Path.Combine(study.Folder, path));
            using var head = await Server.SendAsync(HttpMethod.Head, $"toy/{path}");
            using var whole = await Server.GetAsync($"toy/{path}", ("Accept-Encoding", "gzip"));
            using var part = await Server.GetAsync($"toy/{path}", ("Range", "bytes=10-19"));
            Assert.Equal((HttpStatusCode.OK, bytes.Length), (head.StatusCode, head.Content.Headers.ContentLength));
            Assert.Equal(bytes, await whole.Content.ReadAsByteArrayAsync());
            Assert.Equal(bytes[10..20], await part.Content.ReadAsByteArrayAsync());
            Assert.Equal(
                (head.Content.Headers.LastModified!.Value, head.Headers.ETag, false),
                (part.Content.Headers.LastModified, part.Headers.ETag, part.Headers.ETag!.IsWeak));
            Assert.Equal(
                path.StartsWith("data/", StringComparison.Ordinal) ? "public, max-age=31536000, immutable" : "no-cache",
                $"{head.Headers.CacheControl}");
        }
    }

    [Theory]
    [InlineData("5-", 5, 0)]
    [InlineData("7-99999999", 7, 0)]
    [InlineData("0-9223372036854775807", 0, 0)]
    [InlineData("-3", -3, 0)]
    [InlineData("0-0", 0, 1)]
    public async Task ARangeIsCutToTheFile(string range, int first, int length)
    {
        var bytes = File.ReadAllBytes(Path.Combine(study.Folder, RatePath));
        var start = first < 0 ? bytes.Length + first : first;
        var end = length == 0 ? bytes.Length : length;
        using var response = await Server.GetAsync($"toy/{RatePath}", ("Range", $"bytes={range}"));
        Assert.Equal(
            (HttpStatusCode.PartialContent, $"bytes {start}-{end - 1}/{bytes.Length}"),
            (response.StatusCode, $"{response.Content.Headers.ContentRange}"));
        Assert.Equal(bytes[start..end], await response.Content.ReadAsByteArrayAsync());
    }

    [Fact]
    public async Task ValidatorsAreHonoured()
    {
        using var first = await Server.GetAsync("toy/hub.txt");
        var tag = first.Headers.ETag!.Tag;
        var size = first.Content.Headers.ContentLength;
        var date = $"{first.Content.Headers.LastModified:R}";
        Assert.Equal(304, await StatusAsync(("If-None-Match", tag)));
        Assert.Equal(304, await StatusAsync(("If-Modified-Since", date)));
        Assert.Equal(200, await StatusAsync(("If-None-Match", "\"other\""), ("If-Modified-Since", date)));
        Assert.Equal(206, await StatusAsync(("Range", "bytes=1-2"), ("If-Range", tag)));
        Assert.Equal(200, await StatusAsync(("Range", "bytes=1-2"), ("If-Range", "\"other\"")));
        Assert.Equal(416, await StatusAsync(("Range", $"bytes={size}-")));

        async Task<int> StatusAsync(params (string, string)[] headers) =>
            (int)(await Server.GetAsync("toy/hub.txt", headers)).StatusCode;
    }

    [Fact]
    public async Task UcscsOpenEndedHttp10RequestWorks()
    {
        var reply = await RawAsync(Server, "/toy/hub.txt", "Range: bytes=4-\r\n");
        Assert.StartsWith("HTTP/1.1 206", reply);
        Assert.EndsWith($"\r\n\r\n{File.ReadAllText(Path.Combine(study.Folder, "hub.txt"))[4..]}", reply);
    }

    [Theory]
    [InlineData("toy/hub.txt")]
    [InlineData("nothing/hub.txt")]
    [InlineData("v1/datasets/toy/sites?region=chr1:9-1")]
    public async Task CorsHeadersAreOnErrorsToo(string path)
    {
        using var response = await Server.GetAsync(path, ("Origin", "https://example.org"));
        using var preflight = await Server.SendAsync(
            HttpMethod.Options, path, ("Origin", "https://example.org"), ("Access-Control-Request-Headers", "range"));
        Assert.Equal(["*"], response.Headers.GetValues("Access-Control-Allow-Origin"));
        Assert.Contains("Content-Range, Content-Length, Accept-Ranges, ETag",
            response.Headers.GetValues("Access-Control-Expose-Headers").Single());
        Assert.Equal(HttpStatusCode.NoContent, preflight.StatusCode);
        Assert.Contains("Range", preflight.Headers.GetValues("Access-Control-Allow-Headers").Single());
    }

    [Fact]
    public async Task NoOtherFileIsServed()
    {
        using var folder = new TempFolder();
        var copy = study.CopyTo(folder, "toy");
        var part = Path.GetDirectoryName(RatePath)!;
        string[] unpublished =
        [
            "private.txt", "toy/notes.txt", "toy/.phyloepi/private.txt", "toy/data/unlisted/private.txt",
            $"toy/{part}/below/private.txt", $"toy/{part}/private.txt",
        ];
        foreach (var path in unpublished)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(folder[path])!);
            folder.Write(path, "PRIVATE");
        }

        File.CreateSymbolicLink($"{copy}/{part}/out.txt", folder["private.txt"]);
        File.CreateSymbolicLink($"{copy}/{part}/work.txt", "../../.phyloepi/private.txt");
        File.CreateSymbolicLink($"{copy}/{part}/notes.txt", "../../notes.txt");
        File.CreateSymbolicLink($"{copy}/{part}/loop.txt", "loop.txt");
        var pages = Path.GetDirectoryName(Dataset.Open(copy).Manifest.PathOf(DatasetLayout.ChromSizes))!;
        Directory.Delete($"{copy}/{pages}", recursive: true);
        Directory.CreateSymbolicLink($"{copy}/{pages}", folder.Path);
        Directory.CreateSymbolicLink(folder["linked"], copy);

        await using var server = await RunningServer.StartAsync([folder["linked"]]);
        Assert.StartsWith("HTTP/1.1 200", await RawAsync(server, $"/linked/{RatePath}"));
        string[] refused =
        [
            "notes.txt", ".phyloepi/private.txt", "data/unlisted/private.txt", "data/../notes.txt", "../private.txt",
            "data/%2e%2e/notes.txt", $"{part}/below/private.txt", $"{part}/below%2Fprivate.txt", $"{part}/private.txt",
            $"{part}/..%2F..%2Fnotes.txt", $"{part}/..%5C..%5Cnotes.txt", $"{part}/below", $"{part}/",
            $"{part}/out.txt", $"{part}/work.txt", $"{part}/notes.txt", $"{part}/loop.txt", $"{pages}/private.txt",
            $"{part}/{new string('x', 300)}",
        ];
        foreach (var path in refused)
        {
            var reply = await RawAsync(server, $"/linked/{path}");
            Assert.True(reply.StartsWith("HTTP/1.1 404", StringComparison.Ordinal)
                && !reply.Contains(folder.Path, StringComparison.Ordinal), $"{path}: {reply}");
        }
    }

    // HttpClient would tidy the path.
    private static async Task<string> RawAsync(RunningServer server, string path, string headers = "")
    {
        using var client = new TcpClient(server.Host.Url.Host, server.Host.Url.Port);
        await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes($"GET {path} HTTP/1.0\r\n{headers}\r\n"));
        using var reader = new StreamReader(client.GetStream());
        return await reader.ReadToEndAsync();
    }
}
