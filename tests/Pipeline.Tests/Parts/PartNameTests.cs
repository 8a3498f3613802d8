using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Pipeline.Tests.Build;
using PhyloEpi.Tracks.Precompute.Parts;

namespace PhyloEpi.Tracks.Pipeline.Tests.Parts;

/// <summary>Files under <c>data/</c> are served as immutable, so a path must never have two contents.</summary>
public sealed class PartNameTests : IDisposable
{
    private const string OlderProcessor = "DOTNET_EnableHWIntrinsic=0";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheNameFollowsBothTheContentAndTheIngredients()
    {
        var name = NameOf("first", ingredient: 1, content: "0.30000001");

        Assert.Equal(name, NameOf("again", ingredient: 1, content: "0.30000001"));
        Assert.NotEqual(name, NameOf("rounded", ingredient: 1, content: "0.30000002"));
        Assert.NotEqual(name, NameOf("other", ingredient: 2, content: "0.30000001"));
    }

    [Fact]
    public void JobsThatMakeOnePartAtOnceEachGetTheirOwnFiles()
    {
        using var workspace = Workspace.Claim(folder["out"], isShared: true, scratch: null);
        var slow = new Part(workspace, "model");
        var quick = new Part(workspace, "model");

        slow.Make(WriteAndBeOvertaken);

        Assert.Equal("slow", File.ReadAllText(slow.FinalPath("fit")));
        Assert.Equal("quick", File.ReadAllText(quick.FinalPath("fit")));

        void WriteAndBeOvertaken()
        {
            slow.WriteText("fit", "slow");
            quick.Make(() => quick.WriteText("fit", "quick"));
        }
    }

    [Fact]
    public void NoPathOrBuildIdHasTwoContentsOnMixedProcessors()
    {
        var study = Builds.Simulated(folder, 1000, "--changes", "5");
        List<(string BuildId, SortedDictionary<string, string> Files)> builds = [];

        Run("usual", "build");
        Keep("usual");

        Run("mixed", "stage", "fit");
        RunOnOlder("mixed", "stage", "annotate", "--job", "1", "--jobs", "2");
        Run("mixed", "stage", "publish");
        Keep("mixed");

        // Lost parts are made again on another processor.
        var dataset = Dataset.Open(folder["usual"]);
        File.Delete(dataset.FullPathOf(DatasetLayout.Model));
        File.Delete(dataset.FullPathOf(new PartFile(DatasetLayout.EstimatesPart, dataset.Shards[0].FileName)));
        RunOnOlder("usual", "build");
        Keep("usual");

        Assert.All(builds.SelectMany(build => build.Files).GroupBy(file => file.Key), path =>
            Assert.Single(path.DistinctBy(file => file.Value)));
        Assert.All(builds.GroupBy(build => build.BuildId), same => Assert.Equal(same.First().Files, same.Last().Files));

        void Run(string output, params string[] command) =>
            Command.PhyloEpi([.. command, .. study, "--out", folder[output]]).Succeeded();

        void RunOnOlder(string output, params string[] command) => Command
            .Run("env", [OlderProcessor, Command.PhyloEpiPath, .. command, .. study, "--out", folder[output]])
            .Succeeded();

        void Keep(string output)
        {
            var built = Dataset.Open(folder[output]);
            builds.Add((built.Manifest.BuildId, Builds.Contents(built)));
        }
    }

    private string NameOf(string output, int ingredient, string content)
    {
        using var workspace = Workspace.Claim(folder[output], isShared: false, scratch: null);
        var part = new Part(workspace, "model", ingredient);
        part.Make(() => part.WriteText("fit", content));
        return part.Name;
    }
}
