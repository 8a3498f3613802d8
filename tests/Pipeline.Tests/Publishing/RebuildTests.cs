using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Pipeline.Tests.Build;
using PhyloEpi.Tracks.Precompute;
using PhyloEpi.Tracks.Precompute.Ingest;

namespace PhyloEpi.Tracks.Pipeline.Tests.Publishing;

/// <summary>What a build does to the folder that it is given.</summary>
public sealed class RebuildTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("thesis.docx")]
    [InlineData("manifest.json")]
    public void AFolderThatIsNotADatasetIsLeftAlone(string file)
    {
        Directory.CreateDirectory(folder["mine"]);
        folder.Write($"mine/{file}", "{}");

        Assert.Contains("is not a dataset",
            Command.PhyloEpi(["build", .. Builds.Tiny(folder, [("chr1", 5)]), "--out", folder["mine"]]).Refused());
        Assert.Contains("left as it is",
            Command.PhyloEpi("simulate", "--sites", "10", "--out", folder["mine"]).Refused());
        Assert.Equal([folder[$"mine/{file}"]], Directory.GetFileSystemEntries(folder["mine"]));
    }

    [Fact]
    public void AKilledBuildLeavesTheEarlierDatasetWholeAndResumes()
    {
        var study = Builds.Simulated(folder, 20_000);
        var earlier = Builds.Run(folder["out"], study, "--paper-only");
        var contents = Builds.Contents(earlier);
        var hub = File.ReadAllText(folder["out/hub.txt"]);
        string[] rebuild = ["build", .. study, "--out", folder["out"], "--min-depth", "5"];

        using (var killed = Command.Start(Command.PhyloEpiPath, rebuild))
        {
            while (!killed.StandardError.ReadLine()!.Contains("Classifying"))
            {
            }

            killed.Kill();
            killed.WaitForExit();
        }

        Assert.Equal(contents, Builds.Contents(Dataset.Open(folder["out"])));
        Assert.Equal(hub, File.ReadAllText(folder["out/hub.txt"]));
        var log = Command.PhyloEpi(rebuild).Error;
        Assert.Contains("Fitting the model: reused", log);
        Assert.DoesNotContain("Reading calls", log);
        Assert.Equal(Builds.Contents(Builds.Run(folder["fresh"], study, "--min-depth", "5")),
            Builds.Contents(Dataset.Open(folder["out"])));
        Assert.Equal(contents, Builds.Contents(earlier));
    }

    [Fact]
    public void ABuildThatCannotWriteLeavesTheEarlierDatasetWhole()
    {
        var study = Builds.Simulated(folder, 20_000);
        var contents = Builds.Contents(Builds.Run(folder["out"], study, "--paper-only"));

        // A limit on file size fails a write as a full disk does, and needs no privileges. The runtime's own code
        // mapping is a file too.
        const string Limited = "trap '' XFSZ; ulimit -f 100; DOTNET_EnableWriteXorExecute=0 exec \"$@\"";
        string[] rebuild = ["build", .. study, "--out", folder["out"], "--methylated-above", "0.7"];
        var message = Command.Run("bash", ["-c", Limited, "-", Command.PhyloEpiPath, .. rebuild]).Refused();

        Assert.Contains("free space", message);
        Assert.Equal(contents, Builds.Contents(Dataset.Open(folder["out"])));
    }

    [Fact]
    public void NewAnnotationOrThresholdsDoNotReadTheCallsAgainAndOldPartsGoInTime()
    {
        var study = Builds.Simulated(folder);
        var first = Builds.Run(folder["out"], study);

        var genes = folder.Write("genes.bed", "chr1\t5\t900\tA\t0\t+\n");
        string[] annotated = [.. study, "--max-gap", "50", "--genes", genes];
        var log = Command.PhyloEpi(["build", .. annotated, "--out", folder["out"]]).Error;
        var second = Dataset.Open(folder["out"]);

        Assert.DoesNotContain("Reading calls", log);
        Assert.Contains("Writing site tracks: reused", log);
        Assert.True(second.Manifest.Totals.Regions > first.Manifest.Totals.Regions);
        Assert.All(first.Manifest.Tracks, track => Assert.True(File.Exists(Path.Combine(first.Folder, track.Path))));
        Builds.Run(folder["out"], study, "--max-gap", "60");
        Assert.False(File.Exists(first.FullPathOf(DatasetLayout.Regions)));
        Assert.True(File.Exists(second.FullPathOf(DatasetLayout.Regions)));
    }

    [Fact]
    public void AChangedCallFileIsReadAgain()
    {
        Builds.Run(folder["out"], Builds.Tiny(folder, [("chr1", 500)]), "--paper-only");

        var rebuilt = Builds.Run(folder["out"], Builds.Tiny(folder, [("chr1", 700)]), "--paper-only");

        Assert.Equal("700", Assert.Single(Builds.Query(rebuilt))["start"]);
    }

    [Fact]
    public void ADamagedShardIsReportedAndARebuildMendsIt()
    {
        var study = Builds.Simulated(folder);
        var dataset = Builds.Run(folder["out"], study, "--paper-only");
        var whole = Builds.Query(dataset);
        var shard = dataset.FullPathOf(new PartFile(DatasetLayout.SitesPart, dataset.Shards[0].FileName));
        var bytes = File.ReadAllBytes(shard);
        using (var file = new ColumnFile(shard, "shard"))
        {
            var rates = file.Layout.Columns[file.Find("rate")!.Value].Values;
            bytes[rates.Start + (rates.Bytes / 2)] ^= 1;
        }

        File.WriteAllBytes(shard, bytes);

        Assert.Contains("does not match its checksum", Command.PhyloEpi("query", dataset.Folder).Refused());
        Assert.Equal(whole, Builds.Query(Builds.Run(folder["out"], study, "--paper-only")));
    }

    [Fact]
    public void LostChangesAreCalledAgainWithoutEstimatingAgain()
    {
        var study = Builds.Simulated(folder, 3000, "--changes", "10");
        var dataset = Builds.Run(folder["out"], study, "--shard-sites", "100");
        var contents = Builds.Contents(dataset);
        File.Delete(dataset.FullPathOf(DatasetLayout.Changes));

        var log = Command.PhyloEpi(["build", .. study, "--out", folder["out"], "--shard-sites", "100"]).Error;

        Assert.True(dataset.Manifest.Totals.Changes > 0);
        Assert.Contains("Estimating levels: reused", log);
        Assert.Equal(contents, Builds.Contents(Dataset.Open(folder["out"])));
    }

    [Fact]
    public void TwoBuildsCannotShareAFolder()
    {
        var study = Builds.Tiny(folder, [("chr1", 5)]);
        var files = new StudyOptions { Samples = study[1], Tree = study[3], Genome = "mm9" };
        var options = new BuildOptions(files, folder["out"]);
        using var first = new BuildRun(options, null!);

        Assert.Contains("another build", Assert.Throws<InputException>(() => new BuildRun(options, null!)).Message);
    }
}
