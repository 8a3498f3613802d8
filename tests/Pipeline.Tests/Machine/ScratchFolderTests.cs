using PhyloEpi.Tracks.Pipeline.Tests.Build;
using PhyloEpi.Tracks.Precompute.Machine;
using PhyloEpi.Tracks.Precompute.Parts;

namespace PhyloEpi.Tracks.Pipeline.Tests.Machine;

/// <summary>Temporary folders go however their work ends.</summary>
public sealed class ScratchFolderTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("check", "TERM")]
    [InlineData("evaluate", "TERM")]
    [InlineData("evaluate", "INT")]
    [InlineData("evaluate", "HUP")]
    public void AStoppedCommandLeavesNoFolderAndBlamesNoFile(string command, string signal)
    {
        var temporary = Directory.CreateDirectory(folder["temporary"]);

        // Under nohup or in a background job, the command would inherit signals that are ignored.
        string[] environment = ["--default-signal", $"TMPDIR={temporary}"];
        var study = Builds.Simulated(folder, 20_000);
        using var stopped = Command.Start("env", [.. environment, Command.PhyloEpiPath, command, .. study]);
        Assert.Contains("Reading calls", stopped.StandardError.ReadLine());

        Command.Run("sh", "-c", $"kill -{signal} {stopped.Id}");
        var log = stopped.StandardError.ReadToEnd();
        stopped.WaitForExit();

        Assert.Empty(temporary.GetDirectories("phyloepi-*"));
        Assert.DoesNotMatch("error: (?!stopped)", log);
    }

    [Fact]
    public void WorkThatGoesOnAfterAStopDoesNotBringTheFolderBack()
    {
        var path = "";
        Assert.Throws<OperationCanceledException>(() => ScratchFolder.Use("test", scratch =>
        {
            path = scratch.Path;
            using var workspace = Workspace.Claim(path, isShared: false, scratch);
            scratch.Stop();
            new Part(workspace, "late").WriteText("file", "");
            return path;
        }));
        AssertIsGone(path);
    }

    [Fact]
    public async Task WorkThatAStopBreaksEndsOnlyWhenTheFolderIsGone()
    {
        for (var round = 0; round < 20; round++)
        {
            var path = "";
            var stop = Task.CompletedTask;
            Assert.Throws<OperationCanceledException>(() => ScratchFolder.Use<int>("test", scratch =>
            {
                path = scratch.Path;
                for (var file = 0; ; file++)
                {
                    File.WriteAllBytes(Path.Combine(path, $"{file}"), []);
                    if (file == 100)
                    {
                        stop = Task.Factory.StartNew(scratch.Stop, TaskCreationOptions.LongRunning);
                    }
                }
            }));
            AssertIsGone(path);
            await stop;
        }
    }

    [Fact]
    public void AFailureWithoutAStopIsThrownAsItIs()
    {
        var path = "";
        Assert.Throws<FileNotFoundException>(() => ScratchFolder.Use("test", scratch =>
        {
            path = scratch.Path;
            return File.ReadAllText(Path.Combine(path, "absent"));
        }));
        AssertIsGone(path);
    }

    private static void AssertIsGone(string path) =>
        Assert.Empty(Directory.GetDirectories(Path.GetDirectoryName(path)!, Path.GetFileName(path) + "*"));
}
