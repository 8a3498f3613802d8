namespace PhyloEpi.Tracks.Pipeline.Tests.Ingest;

/// <summary>Small studies in the layouts of real tools, judged by the script that comes with them.</summary>
public sealed class InputCaseTests
{
    [Fact]
    public void EveryCaseHolds()
    {
        var cases = Repository.SharedData("input-cases");
        var script = Repository.SharedData("../check-input-cases");

        var output = Command.Run(Command.Python, script, Command.PhyloEpiPath, cases).Succeeded();

        var count = Directory.GetDirectories(cases).Length;
        Assert.Equal($"{count} of {count} cases hold", output.Trim());
    }
}
