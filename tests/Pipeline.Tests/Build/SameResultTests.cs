using PhyloEpi.Tracks.Datasets;

namespace PhyloEpi.Tracks.Pipeline.Tests.Build;

/// <summary>However the work is divided, the result is the same.</summary>
public sealed class SameResultTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ThreadsAndShardSizeChangeNothing()
    {
        var study = Builds.Simulated(folder, 6000, "--changes", "20");
        var one = Builds.Run(folder["one"], study, "--threads", "1");
        var other = Builds.Run(folder["other"], study, "--threads", "3", "--shard-sites", "37");

        Assert.True(other.Shards.Count > 5 * one.Shards.Count);
        Assert.Equal(
            Command.PhyloEpi("model", one.Folder).Succeeded(),
            Command.PhyloEpi("model", other.Folder).Succeeded());
        Assert.Equal(Builds.Query(one, "--posteriors"), Builds.Query(other, "--posteriors"));
        Assert.All(["regions", "changes"], table =>
            Assert.Equal(Builds.Query(one, "--table", table), Builds.Query(other, "--table", table)));
        Assert.Equal(TrackBytes(one), TrackBytes(other));

        static IEnumerable<string> TrackBytes(Dataset dataset)
        {
            var contents = Builds.Contents(dataset);
            return dataset.Manifest.Tracks.Select(track => contents[track.Path]);
        }
    }

    [Fact]
    public void TheSnakemakeWorkflowGivesTheDatasetThatBuildDoes()
    {
        var study = Builds.Simulated(folder, 3000, "--changes", "10");
        var built = Builds.Run(folder["direct/blood"], study, "--min-depth", "2");
        var config = folder.Write("config.yaml", $"""
            phyloepi: {Command.PhyloEpiPath}
            max_jobs: 3
            build:
              samples: {study[1]}
              tree: {study[3]}
              genome: mm9
              out: blood
              min-depth: 2
            """);

        Command.Run("snakemake", "--snakefile", Repository.File("workflow/Snakefile"), "--directory", folder["cluster"],
            "--configfile", config, "--cores", "2").Succeeded();

        var shared = Dataset.Open(folder["cluster/blood"]);
        Assert.Equal(built.Manifest.BuildId, shared.Manifest.BuildId);
        Assert.Equal(Builds.Contents(built), Builds.Contents(shared));
        Assert.Equal(
            File.ReadAllText(folder["direct/blood/hub.txt"]),
            File.ReadAllText(folder["cluster/blood/hub.txt"]));
    }

    [Fact]
    public void JobsLeaveTheirWorkForTheNextStage()
    {
        string[] options = [.. Builds.Simulated(folder), "--out", folder["out"], "--paper-only"];
        string[] Drafted(string part) =>
            Directory.GetFiles(Assert.Single(Directory.GetDirectories(folder["out/.phyloepi/drafts"], $"{part}-*")));

        Assert.Equal("6\n", Command.PhyloEpi(["stage", "plan", .. options]).Succeeded());
        Command.PhyloEpi(["stage", "ingest", "--job", "2", "--jobs", "3", .. options]).Succeeded();
        Assert.Equal(2, Drafted("spills").Length);
        Assert.Equal("21\n", Command.PhyloEpi(["stage", "fit", .. options]).Succeeded());
        Command.PhyloEpi(["stage", "annotate", "--job", "1", "--jobs", "2", .. options]).Succeeded();
        var written = Drafted("sites").ToDictionary(path => Path.GetFileName(path), File.GetLastWriteTimeUtc);
        Command.PhyloEpi(["stage", "publish", .. options]).Succeeded();

        var dataset = Dataset.Open(folder["out"]);
        Assert.Equal(11, written.Count);
        Assert.All(written, file =>
            Assert.Equal(file.Value, File.GetLastWriteTimeUtc(dataset.FullPathOf(new PartFile("sites", file.Key)))));
    }
}
