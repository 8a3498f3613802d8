using System.Globalization;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Pipeline.Tests.Build;

namespace PhyloEpi.Tracks.Pipeline.Tests.CountFit;

public sealed class ProcessorTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void NarrowerVectorsGiveTheSameEstimatesAndChanges()
    {
        var usual = Builds.Run(folder["usual"], Builds.Blood);
        string[] build = [Command.PhyloEpiPath, "build", .. Builds.Blood, "--out", folder["older"]];
        Command.Run("env", ["DOTNET_EnableAVX2=0", .. build]).Succeeded();
        var older = Dataset.Open(folder["older"]);

        AssertAgree(Builds.Query(usual, "--posteriors"), Builds.Query(older, "--posteriors"));
        string[] significant = ["--table", "changes", "--max-q", "0.01"];
        AssertAgree(Builds.Query(usual, significant), Builds.Query(older, significant));
    }

    private static void AssertAgree(
        List<Dictionary<string, string>> expected, List<Dictionary<string, string>> found) =>
        Assert.Equal(expected.SelectMany(row => row.Values), found.SelectMany(row => row.Values), Agree);

    private static bool Agree(string one, string other) =>
        one == other
        || (double.TryParse(one, CultureInfo.InvariantCulture, out var first)
            && double.TryParse(other, CultureInfo.InvariantCulture, out var second)
            && Math.Abs(first - second) <= 0.002);
}
