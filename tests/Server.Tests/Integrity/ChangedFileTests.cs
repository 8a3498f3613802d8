using System.Net;
using Microsoft.Extensions.Logging.Abstractions;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Server.Tests.Fixtures;

namespace PhyloEpi.Tracks.Server.Tests.Integrity;

/// <summary>Files that change under a running server.</summary>
public sealed class ChangedFileTests(ServedStudy study)
{
    [Fact]
    public async Task ClientsGetRightAnswersOrNoneWhileFilesAreRewrittenInPlace()
    {
        using var folder = new TempFolder();
        var copy = study.CopyTo(folder, "toy");
        var rate = Dataset.Open(copy).Manifest.Tracks.Single(track => track.Id == "rate").Path;
        string[] paths =
        [
            "v1/datasets/toy/sites.tsv?posteriors=true", "v1/datasets/toy/sites?region=chr4:9000-9900",
            "v1/datasets/toy/regions.tsv", "v1/datasets/toy/changes.tsv", "v1/datasets/toy/model",
            "v1/datasets/toy/tracks/level_B.bedgraph", "v1/datasets/toy/tracks/sites.bed", $"toy/{rate}", "toy/hub.txt",
        ];
        using var serve = new ServeProcess(["serve", copy, "--port", "0", "--grpc-port", "0"]);
        using var client = new HttpClient { BaseAddress = new Uri(serve["Home page"]) };
        var expected = await Task.WhenAll(paths.Select(client.GetByteArrayAsync));

        var rewriting = Task.Run(() => Rewrite(copy));
        var refusals = await Task.WhenAll(
            paths.Select((path, index) => DownloadUntilAsync(rewriting, client, path, expected[index])));
        await rewriting;

        Assert.NotEqual(0, refusals.Sum());
        Assert.Equal(expected, await Task.WhenAll(paths.Select(client.GetByteArrayAsync)));
        Assert.Contains("\"ok\"", await client.GetStringAsync("healthz"));
        var result = serve.Terminate();
        result.Succeeded();
        Assert.DoesNotContain("error:", result.Error);
    }

    [Fact]
    public async Task ATrackThatChangesAfterItWasServedIsCheckedAgain()
    {
        using var folder = new TempFolder();
        var copy = study.CopyTo(folder, "toy");
        var rate = Dataset.Open(copy).Manifest.Tracks.Single(track => track.Id == "rate").Path;
        string[] paths =
        [
            $"toy/{rate}", "v1/datasets/toy/tracks/rate.bedgraph", "getData/track?genome=toy;track=rate",
            "list/chromosomes?genome=toy;track=rate",
        ];
        await using var server = await RunningServer.StartAsync([copy]);
        await Task.WhenAll(paths.Select(path => server.TextAsync(path)));

        var bytes = File.ReadAllBytes(Path.Join(copy, rate));
        bytes[bytes.Length / 2]++;
        File.WriteAllBytes(Path.Join(copy, rate), bytes);
        foreach (var path in paths.Append("v1/datasets/toy/tracks/rate/summary?region=chr1"))
        {
            Assert.Contains("checksum", await server.TextAsync(path, HttpStatusCode.InternalServerError));
        }

        Assert.Equal("degraded", await server.HealthAsync());
    }

    [Fact]
    public void ASoundTableInThePlaceOfAnotherIsRefused()
    {
        using var folder = new TempFolder();
        var dataset = Dataset.Open(study.CopyTo(folder, "toy"));
        File.Copy(dataset.FullPathOf(DatasetLayout.Islands), dataset.FullPathOf(DatasetLayout.Genes), overwrite: true);
        Assert.Contains("genes.arrow is damaged", Command.PhyloEpi("query", dataset.Folder, "First").Refused());
    }

    [Fact]
    public async Task AnEditedParameterFileIsRefused()
    {
        using var folder = new TempFolder();
        var dataset = Dataset.Open(study.CopyTo(folder, "toy"));
        var path = dataset.FullPathOf(DatasetLayout.Model);
        File.WriteAllText(path, File.ReadAllText(path).Replace('7', '8'));
        await using var server = await RunningServer.StartAsync([dataset.Folder]);
        Assert.Contains("checksum", await server.TextAsync("v1/datasets/toy/tree", HttpStatusCode.InternalServerError));
    }

    [Fact]
    public async Task AChangeBehindALinkIsNoticed()
    {
        using var folder = new TempFolder();
        var dataset = Dataset.Open(study.CopyTo(folder, "toy"));
        var manifest = MoveBehindLink(Path.Join(dataset.Folder, DatasetLayout.Manifest), folder["manifest"]);
        var regions = MoveBehindLink(dataset.FullPathOf(DatasetLayout.Regions), folder["regions"]);
        await using var server = await RunningServer.StartAsync([dataset.Folder]);
        Assert.NotEmpty(await server.RowsAsync("toy", "regions", ""));
        Assert.Equal("ok", await server.HealthAsync());

        File.WriteAllText(manifest, File.ReadAllText(manifest).Replace(dataset.Manifest.BuildId, "other"));
        Assert.Equal("other", (string?)(await server.JsonAsync("v1/datasets/toy"))["buildId"]);
        File.WriteAllText(regions, "short");
        Assert.Equal("degraded", await server.HealthAsync());
    }

    [Fact]
    public async Task AHubThatComesBeforeItsManifestIsServedOnceThatFollows()
    {
        using var folder = new TempFolder();
        var copy = study.CopyTo(folder, "toy");
        var before = Dataset.Open(copy).Manifest;
        var hub = File.ReadAllText(folder["toy/hub.txt"]).Replace("useOneFile on", "useOneFile  on");
        var files = before.Files!.ToDictionary();
        files[DatasetLayout.Hub] = FileChecksum.OfFile(folder.Write("hub", hub));
        File.WriteAllBytes(folder["manifest"], ManifestFile.ToBytes(before with { Files = files }));

        // Without a client in between, the wait has surely begun when the manifest comes.
        using var catalog = new TrackServer.Catalog([copy], NullLogger.Instance);
        File.Move(folder["hub"], folder["toy/hub.txt"], overwrite: true);
        var opening = TrackServer.Files.HubFiles.OpenEntryAsync(catalog["toy"], DatasetLayout.Hub);
        var looking = catalog["toy"].ConditionAsync();
        File.Move(folder["manifest"], folder["toy/manifest.json"], overwrite: true);

        using var opened = await opening;
        Assert.Equal(hub.Length, opened.Stamp.Length);
        Assert.Null((await looking).Problem);
    }

    private static string MoveBehindLink(string path, string target)
    {
        File.Move(path, target);
        File.CreateSymbolicLink(path, target);
        return target;
    }

    // As cp does it, and then cut short, with other bytes, and whole again.
    private static void Rewrite(string dataset)
    {
        var originals = Dataset.Open(dataset).Manifest.Files!.Keys.Append(DatasetLayout.Manifest)
            .Select(path => Path.Join(dataset, path)).ToDictionary(path => path, File.ReadAllBytes);
        Func<byte[], byte[]>[] changes = [bytes => bytes, bytes => bytes[..(bytes.Length / 2)], WithMiddleChanged];
        foreach (var change in changes)
        {
            foreach (var (path, bytes) in originals)
            {
                // Nothing vouches for a manifest that still reads as one.
                var isManifest = Path.GetFileName(path) == DatasetLayout.Manifest;
                File.WriteAllBytes(path, isManifest ? [] : change(bytes));
                Thread.Sleep(3);
                File.WriteAllBytes(path, bytes);
            }
        }
    }

    private static byte[] WithMiddleChanged(byte[] bytes)
    {
        var changed = bytes.ToArray();
        changed.AsSpan(bytes.Length / 2, bytes.Length / 8).Fill((byte)'1');
        return changed;
    }

    private static async Task<int> DownloadUntilAsync(Task end, HttpClient client, string path, byte[] expected)
    {
        var refusals = 0;
        while (!end.IsCompleted)
        {
            try
            {
                Assert.Equal(expected, await client.GetByteArrayAsync(path));
            }
            catch (Exception error) when (error is HttpRequestException or IOException)
            {
                refusals++;
            }
        }

        return refusals;
    }
}
