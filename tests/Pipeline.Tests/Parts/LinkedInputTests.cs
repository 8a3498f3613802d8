using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Pipeline.Tests.Build;
using PhyloEpi.Tracks.Precompute.Machine;

namespace PhyloEpi.Tracks.Pipeline.Tests.Parts;

/// <summary>Inputs given as symbolic links, as workflow engines and shared stores leave them.</summary>
public sealed class LinkedInputTests : IDisposable
{
    private static readonly string[] Calls = ["parent.cov", "child.cov"];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void RelativeLinksInALinkedFolderLeadToTheirTargets(bool hasNamesakes)
    {
        // From study/, the links' text leads to raw/, but the system takes them to store/raw/.
        if (hasNamesakes)
        {
            WriteCalls("raw", 300);
        }

        WriteCalls("store/raw", 500);
        LinkCalls("store/study", "../raw");
        Directory.CreateSymbolicLink(folder["study"], "store/study");
        Assert.Equal("500", BuiltStart());

        WriteCalls("store/raw", 70_000);
        Assert.Equal("70000", BuiltStart());
        Assert.Equal(
            new FileInfo(folder["store/raw/parent.cov"]).Length,
            Dataset.Open(folder["out"]).Manifest.Inputs.Single(input => input.File == "parent.cov").Bytes);
    }

    [Fact]
    public void ASheetInALinkedFolderClimbsFromTheLinksTargetFirst()
    {
        WriteCalls("raw", 300);
        Directory.CreateDirectory(folder["store/study"]);
        Directory.CreateSymbolicLink(folder["study"], "store/study");
        folder.Write("study/samples.tsv", "cell_type\tfile\nParent\t../raw/parent.cov\nChild\t../raw/child.cov\n");
        Assert.Equal("300", BuiltStart());

        WriteCalls("store/raw", 500);
        Assert.Equal("500", BuiltStart());
    }

    [Theory]
    [InlineData("study")]
    [InlineData("study/parent.cov")]
    [InlineData("absolute/child.cov")]
    public void LinksAreFollowedAsRealpathFollowsThem(string path)
    {
        WriteCalls("store/raw", 500);
        LinkCalls("store/study", "./../../study/../raw/");
        Directory.CreateSymbolicLink(folder["study"], "store/study");
        Directory.CreateSymbolicLink(folder["absolute"], folder["study"]);
        Assert.Equal(Command.Run("realpath", folder[path]).Succeeded().TrimEnd(), RealPath.Of(folder[path]));
    }

    [Fact]
    public void ALinkMovedToAFileOfTheSameSizeAndDateIsReadAgain()
    {
        foreach (var start in new[] { 500, 700 })
        {
            WriteCalls($"run{start}", start);
            Array.ForEach(Calls, name => File.SetLastWriteTimeUtc(folder[$"run{start}/{name}"], DateTime.UnixEpoch));
            LinkCalls("study", $"../run{start}");
            Assert.Equal($"{start}", BuiltStart());
        }
    }

    private void WriteCalls(string place, int start)
    {
        Builds.Tiny(folder, [("chr1", start)]);
        Directory.CreateDirectory(folder[place]);
        Array.ForEach(Calls, name => File.Move(folder[name], folder[$"{place}/{name}"], overwrite: true));
    }

    private void LinkCalls(string place, string target)
    {
        Directory.CreateDirectory(folder[place]);
        File.Move(folder["samples.tsv"], folder[$"{place}/samples.tsv"], overwrite: true);
        foreach (var name in Calls)
        {
            File.Delete(folder[$"{place}/{name}"]);
            File.CreateSymbolicLink(folder[$"{place}/{name}"], $"{target}/{name}");
        }
    }

    private string BuiltStart()
    {
        string[] study = ["--samples", folder["study/samples.tsv"], "--tree", folder["tree.nwk"], "--genome", "mm9"];
        return Assert.Single(Builds.Query(Builds.Run(folder["out"], study, "--paper-only")))["start"];
    }
}
