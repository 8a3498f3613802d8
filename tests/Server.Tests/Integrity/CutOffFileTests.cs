using System.IO.Compression;
using System.Net;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Server.Tests.Fixtures;

namespace PhyloEpi.Tracks.Server.Tests.Integrity;

/// <summary>No part of a file passes for the whole, with or without the manifest's list of files.</summary>
public sealed class CutOffFileTests(ServedStudy study)
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task EachKindOfFileIsRefusedWhileItIsCutOff(bool withList)
    {
        using var folder = new TempFolder();
        var dataset = Copy(folder, withList);
        var kinds = Dataset.Open(study.Folder).Manifest.Files!.Keys
            .Except(withList ? [] : [DatasetLayout.IgvSession, DatasetLayout.JBrowseConfig])
            .DistinctBy(path => (Path.GetDirectoryName(path), Path.GetExtension(path)));
        await using var server = await RunningServer.StartAsync([dataset.Folder]);
        foreach (var path in kinds)
        {
            var whole = File.ReadAllBytes(Path.Join(dataset.Folder, path));
            await server.TextAsync($"toy/{path}");

            File.WriteAllBytes(Path.Join(dataset.Folder, path), whole[..(whole.Length / 2)]);
            using var range = await server.GetAsync($"toy/{path}", ("Range", "bytes=0-0"));
            Assert.Equal((path, HttpStatusCode.InternalServerError), (path, range.StatusCode));
            Assert.Contains($"{path} is damaged", await range.Content.ReadAsStringAsync());
            Assert.False(range.Headers.CacheControl!.Public);
            if (withList || dataset.Files.Requires(path))
            {
                Assert.Equal("degraded", await server.HealthAsync());
            }

            File.WriteAllBytes(Path.Join(dataset.Folder, path), whole);
            await server.TextAsync($"toy/{path}");
            Assert.Equal("ok", await server.HealthAsync());
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task HealthMissesAPartThatNoOneHasAskedFor(bool withList)
    {
        using var folder = new TempFolder();
        var dataset = Copy(folder, withList);
        await using var server = await RunningServer.StartAsync([dataset.Folder]);
        foreach (var part in "calls sites context estimates model count-model regions changes pages".Split(' '))
        {
            var path = Path.Join(dataset.Folder, DatasetLayout.Data, dataset.Manifest.Parts[part]);
            Directory.Move(path, folder["away"]);
            Assert.Equal(["toy"], (await server.JsonAsync("healthz"))["damaged"]!.AsArray().GetValues<string>());
            Directory.Move(folder["away"], path);
            Assert.Equal("ok", await server.HealthAsync());
        }
    }

    [Fact]
    public async Task AReleasedDatasetIsWholeAndItsHubIsRefusedWhereverItIsCut()
    {
        using var folder = new TempFolder();
        ZipFile.ExtractToDirectory(Repository.File("tests/Pipeline.Tests/Compatibility/format-1.zip"), folder.Path);
        await using var server = await RunningServer.StartAsync([folder["dataset"]]);
        foreach (var file in Directory.GetFiles(folder["dataset"], "*", SearchOption.AllDirectories))
        {
            await server.TextAsync(Path.GetRelativePath(folder.Path, file));
        }

        Assert.Equal("ok", await server.HealthAsync());

        var lines = File.ReadAllLines(folder["dataset/hub.txt"]);
        for (var kept = 0; kept < lines.Length; kept++)
        {
            File.WriteAllLines(folder["dataset/hub.txt"], lines[..kept]);
            Assert.Equal(DatasetLayout.Hub, Dataset.Open(folder["dataset"]).Files.FindDamage()?.DamagedFile);
        }
    }

    private Dataset Copy(TempFolder folder, bool withList)
    {
        var copy = study.CopyTo(folder, "toy");
        if (!withList)
        {
            var manifest = Dataset.Open(copy).Manifest with { Files = null };
            File.WriteAllBytes(Path.Join(copy, DatasetLayout.Manifest), ManifestFile.ToBytes(manifest));
        }

        return Dataset.Open(copy);
    }
}
