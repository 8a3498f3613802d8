using PhyloEpi.Tracks.Pipeline.Tests.Build;

namespace PhyloEpi.Tracks.Pipeline.Tests.Parts;

public sealed class ReadOnlyFolderTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose()
    {
        Command.Run("chmod", "-R", "u+w", folder.Path).Succeeded();
        folder.Dispose();
    }

    [Theory]
    [InlineData("build", "-R a-w", "out")]
    [InlineData("stage annotate", "-R a-w", "out")]
    [InlineData("build", "a-w", "out")]
    [InlineData("build", "a-w", "out/data")]
    public void AReadOnlyDatasetIsSaidToBeSoBeforeAnyWork(string command, string mode, string place)
    {
        var study = Builds.Tiny(folder, [("chr1", 5)]);
        Builds.Run(folder["out"], study, "--paper-only");
        Command.Run("chmod", [.. mode.Split(' '), folder[place]]).Succeeded();

        var message = AsOrdinaryUser([.. command.Split(' '), .. study, "--out", folder["out"]]).Refused();

        Assert.StartsWith($"error: {folder["out"]}: this place is read-only", message);
    }

    [Fact]
    public void SoIsTheParentOfANewOne()
    {
        var parent = Directory.CreateDirectory(folder["parent"]).FullName;
        Command.Run("chmod", "a-w", parent).Succeeded();

        var result = AsOrdinaryUser(["build", .. Builds.Tiny(folder, [("chr1", 5)]), "--out", folder["parent/out"]]);

        Assert.Contains("is read-only", result.Refused());
    }

    // Root may write anywhere, unless it gives that right up.
    private static CommandResult AsOrdinaryUser(string[] arguments) => Environment.IsPrivilegedProcess
        ? Command.Run("setpriv", ["--bounding-set=-dac_override", Command.PhyloEpiPath, .. arguments])
        : Command.PhyloEpi(arguments);
}
