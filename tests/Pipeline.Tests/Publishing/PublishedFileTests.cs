using System.IO.Compression;
using System.IO.Hashing;
using System.Text.Json;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Pipeline.Tests.Build;

namespace PhyloEpi.Tracks.Pipeline.Tests.Publishing;

/// <summary>The manifest's list of files.</summary>
public sealed class PublishedFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ItHoldsEveryFileOfThisBuildAndOfTheOneBefore()
    {
        var study = Builds.Simulated(folder, 300);
        foreach (var maxGap in new[] { "20", "50", "50", "60" })
        {
            var dataset = Builds.Run(folder["out"], study, "--paper-only", "--max-gap", maxGap);

            Assert.Equal(maxGap != "20", dataset.Manifest.EarlierParts.Count > 0);
            Assert.Equal(OnDisk("out"), Listed("out"));
        }
    }

    [Fact]
    public void ItTakesInTheFilesOfAReleasedDatasetThatHadNoList()
    {
        ZipFile.ExtractToDirectory(Repository.File("tests/Pipeline.Tests/Compatibility/format-1.zip"), folder.Path);
        var released = Dataset.Open(folder["dataset"]).Manifest;

        Builds.Run(folder["dataset"], Builds.Tiny(folder, [("chr1", 5)]), "--paper-only");

        Assert.Null(released.Files);
        Assert.Contains(released.Tracks[0].Path, Listed("dataset").Keys);
        Assert.Equal(OnDisk("dataset"), Listed("dataset"));
    }

    [Fact]
    public void ItNeverVouchesForDamageInTheBuildBefore()
    {
        var first = Builds.Run(folder["out"], Builds.Tiny(folder, [("chr1", 5)]), "--paper-only").Manifest;
        var asWritten = Listed("out");
        var cutOff = first.Tracks[0];
        var zeroed = first.Tracks[1];
        File.WriteAllBytes(folder[$"out/{cutOff.Path}"], []);
        File.WriteAllBytes(folder[$"out/{zeroed.Path}"], new byte[zeroed.Bytes]);

        Builds.Run(folder["out"], Builds.Tiny(folder, [("chr1", 700)]), "--paper-only");

        Assert.DoesNotContain(cutOff.Path, Listed("out").Keys);
        Assert.Equal(asWritten[zeroed.Path], Listed("out")[zeroed.Path]);
    }

    [Fact]
    public void EveryFileAndFolderIsFlushedBeforeTheManifestNamesIt()
    {
        string[] trace = ["-f", "--seccomp-bpf", "-y", "-e", "trace=fsync,/^rename", "-o", folder["calls.log"]];
        var study = Builds.Tiny(folder, [("chr1", 5), ("chr2", 9)]);
        Command.Run("strace", [.. trace, Command.PhyloEpiPath, "build", .. study, "--out", folder["out"]]).Succeeded();

        var flushes = File.ReadLines(folder["calls.log"])
            .TakeWhile(call => !call.Contains("/manifest.json\""))
            .Where(call => call.Contains("fsync("))
            .ToList();
        var files = Listed("out").Keys.Except(DatasetLayout.Entries).ToList();
        Assert.NotEmpty(files);
        Assert.All(files.Concat(files.Select(Path.GetDirectoryName)).Append(DatasetLayout.Data), path =>
            Assert.Contains(flushes, call => call.Contains($"/out/{path}>")));
    }

    private Dictionary<string, string> Listed(string dataset) => JsonElement
        .Parse(File.ReadAllText(folder[$"{dataset}/manifest.json"]))
        .GetProperty("files")
        .Deserialize<Dictionary<string, string>>()!;

    private Dictionary<string, string> OnDisk(string dataset) => Directory
        .GetFiles(folder[$"{dataset}/data"], "*", SearchOption.AllDirectories)
        .Concat(DatasetLayout.Entries.Select(name => folder[$"{dataset}/{name}"]))
        .ToDictionary(
            path => Path.GetRelativePath(folder[dataset], path),
            path => $"{new FileInfo(path).Length} {Convert.ToHexStringLower(XxHash3.Hash(File.ReadAllBytes(path)))}");
}
