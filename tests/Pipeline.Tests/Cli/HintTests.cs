using CsCheck;
using PhyloEpi.Tracks.Formats;

namespace PhyloEpi.Tracks.Pipeline.Tests.Cli;

/// <summary>A command that is printed as a hint works when it is pasted.</summary>
public sealed class HintTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AShellReadsAnyWordBackAsItWas()
    {
        var letters = Gen.Char["ab1 \t\n'\"\\$`!*?~#&;|<>(){}[]=%-/.γ"];
        Gen.String[letters, 0, 8].Array[1, 40].Sample(
            words => Assert.Equal(words, WordsOf(Shell.Command(words))), seed: "0000000000b1", iter: 20, threads: 1);
    }

    [Theory]
    [InlineData("Anna's calls $HOME")]
    [InlineData("-calls")]
    public void TheHintsOfSimulateAndBuildLeadOn(string name)
    {
        var tree = folder.Write("two.nwk", "(Child)Parent;");

        var build = HintOf($"phyloepi simulate --sites 200 --tree {Shell.Quote(tree)} {Shell.Quote($"--out={name}")}");
        Assert.Equal("phyloepi serve simulated", HintOf($"{build} --paper-only"));

        var serve = HintOf(build.Replace("--out simulated", Shell.Quote($"--out={name} built")) + " --paper-only");
        Assert.Contains("gammaShape", Paste(serve.Replace("phyloepi serve", "phyloepi model")));
    }

    private static string[] WordsOf(string command) =>
        Command.Run("bash", "-c", $"printf '%s\\0' {command}").Succeeded().Split('\0')[..^1];

    private string HintOf(string command) => Paste(command).Split("Next: ")[^1].TrimEnd('\n');

    private string Paste(string command) => Command
        .Run("env", "-C", folder.Path, $"PATH={AppContext.BaseDirectory}:/usr/bin:/bin", "bash", "-c", command)
        .Succeeded();
}
