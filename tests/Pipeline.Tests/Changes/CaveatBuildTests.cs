using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Pipeline.Tests.Build;

namespace PhyloEpi.Tracks.Pipeline.Tests.Changes;

/// <summary>Study designs from <c>simulate</c>, through the sheet, to the table of changes and the summary.</summary>
public sealed class CaveatBuildTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("donor-per-cell-type", "unreplicated", "rests on one donor")]
    [InlineData("clade-sex", "sex", "Sex goes with the branch to CLP")]
    [InlineData("clade-batch", "batch", "No batch or platform has samples on both sides of the branch to CLP")]
    public void AConfoundedDesignIsSaidOnceAndMarksItsChanges(string design, string caveat, string note)
    {
        var (dataset, summary) = Build("--design", design, "--changes", "24");

        var caveats = Changes(dataset).Select(change => change["caveat"]).Distinct().Order(StringComparer.Ordinal);
        Assert.Equal(["NA", caveat], caveats);
        Assert.Single(summary.Split('\n'), line => line.Contains(note));
        Assert.Contains($"{dataset.Manifest.Totals.ChangesWithCaveats} with a caveat", summary);
        Assert.Contains(note, File.ReadAllText(dataset.FullPathOf(DatasetLayout.Report)));
    }

    [Fact]
    public void ACrossedDesignHasNoCaveatAndItsGradualChangesSayWhereTheyBegin()
    {
        var (dataset, summary) =
            Build("--design", "crossed", "--changes", "20", "--change-shape", "gradual", "--change-size", "0.6");

        Assert.DoesNotContain("caveat", summary);
        Assert.All(Changes(dataset), change => Assert.Equal("NA", change["caveat"]));
        var gradual = Changes(dataset, "--kind", "gradual");
        var planted = Builds.Rows(File.ReadAllText(folder["calls/truth.changes.tsv"]));
        static string Path(Dictionary<string, string> change) => $"{change["since"]} to {change["branch"]}";
        Assert.Equal(planted.Select(Path), gradual.Select(Path));
        Assert.Empty(Changes(dataset, "--kind", "block"));
        var refusal = Command.PhyloEpi("query", dataset.Folder, "--table", "changes", "--kind", "x").Refused();
        Assert.Contains("region", refusal);
    }

    [Theory]
    [InlineData("--depth goes with --design", "--sites", "100", "--depth", "5")]
    [InlineData("Give --sites", "--design", "crossed")]
    [InlineData("takes one of crossed", "--sites", "100", "--design", "mixed")]
    [InlineData("Give fewer --sites", "--sites", "1000000", "--design", "crossed")]
    public void OptionsThatDoNotGoTogetherAreRefused(string message, params string[] options) =>
        Assert.Contains(message, Command.PhyloEpi(["simulate", "--out", folder["calls"], .. options]).Refused());

    [Fact]
    public void GivenLevelsAreKeptOrRefusedByLine()
    {
        string[] simulate = ["simulate", "--design", "duplicates", "--out", folder["calls"], "--levels"];
        var levels = folder.Write("good.bedGraph", "chr2\t50\t52\t1\nchr2\t10\t11\t0\n");
        Command.PhyloEpi([.. simulate, levels]).Succeeded();
        var sites = Builds.Query(Builds.Run(folder["out"], Study, "--paper-only"));
        Assert.Equal(["10 0", "50 1"], sites.Select(site => $"{site["start"]} {site["HSC.level"]}"));

        var message = Command.PhyloEpi([.. simulate, folder.Write("bad.bedGraph", "chr2\t10\t12\t85\n")]).Refused();
        Assert.Contains("a level from 0 to 1", message);
    }

    private string[] Study =>
        ["--samples", folder["calls/samples.tsv"], "--tree", folder["calls/lineage.nwk"], "--genome", "mm9"];

    private static List<Dictionary<string, string>> Changes(Dataset dataset, params string[] filters) =>
        Builds.Query(dataset, ["--table", "changes", "--max-q", "0.05", .. filters]);

    private (Dataset Dataset, string Summary) Build(params string[] options)
    {
        Command.PhyloEpi(["simulate", "--sites", "3000", "--out", folder["calls"], .. options]).Succeeded();
        var summary = Command.PhyloEpi(["build", .. Study, "--out", folder["out"]]).Succeeded();
        return (Dataset.Open(folder["out"]), summary);
    }
}
