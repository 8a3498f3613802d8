using System.Globalization;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Pipeline.Tests.Build;

namespace PhyloEpi.Tracks.Pipeline.Tests.Enrichment;

public sealed class EnrichmentTests(PlantedSets study) : IClassFixture<PlantedSets>
{
    private const int Lost = PlantedSets.Clusters / 10;

    private readonly Dataset dataset = Dataset.Open(study.Folder["out"]);

    [Fact]
    public void ThePlantedSetsAndNoOthersAreFoundWithTheirChanges()
    {
        var rows = Builds.Query(dataset, "--table", "enrichment", "--max-q", "0.05", "--with-changes")
            .ToDictionary(row => row["set"]);

        Assert.Equal(
            [(PlantedSets.Markup, "sets", 40), ("Enh", "states", 40), ("Planted", "motifs", 40), ("Twin", "sets", 36)],
            rows.Values.Select(row => (row["set"], row["collection"], Number(row["hits"])))
                .OrderBy(row => row.Item1, StringComparer.Ordinal));
        Assert.All(rows.Values, row => Assert.Equal(("Left", "loss"), (row["branch"], row["direction"])));
        Assert.Equal(PlantedSets.Markup, rows["Twin"]["group"]);
        Assert.StartsWith("Gene40,Gene50,", rows["Twin"]["genes"]);
        Assert.Equal(
            Changes("Left").Select(change => $"chr1:{Number(change["start"]) + 1}-{change["end"]}"),
            rows["Enh"]["changes"].Split(','));
    }

    [Fact]
    public void AddingSetsFitsNothingAgain() => Assert.All(
        ["Fitting the model", "Fitting the count model", "Estimating levels", "Calling changes", "Writing site tracks"],
        stage => Assert.Contains($"{stage}: reused", study.Log));

    [Fact]
    public void TooFewChangesAreNotTested()
    {
        var rows = Builds.Query(dataset, "--table", "enrichment", "--branch", "Right", "--direction", "gain");

        Assert.Equal(["states", "peaks", "sets", "motifs"], rows.Select(row => row["collection"]));
        Assert.All(rows, row => Assert.Equal(
            ("3", "not tested: fewer than 10 places", "NA"), (row["places"], row["status"], row["q_value"])));
        Assert.Contains("1 of 1 branches and directions; 3 more not tested", study.Log);
    }

    [Fact]
    public void FeaturesAreColumnsAndTracks()
    {
        Assert.All(Changes("Left"), change => Assert.Equal(
            PlantedSets.ClusterAt(Number(change["start"])) % 20 == 0 ? "states:Enh,even" : "states:Enh",
            change["features"]));
        var regions = Builds.Query(dataset, "--table", "regions", "chr1:1-36000");
        Assert.Equal(
            ["states:Enh,even", "states:Enh,even", "states:Quies,even"], regions.Select(row => row["features"]));

        var tracks = dataset.Manifest.Tracks.Where(track => track.Kind == TrackKind.Features).ToList();
        Assert.Equal(["features_states", "features_even"], tracks.Select(track => track.Id));
        using var states = dataset.OpenTrack(tracks[0]);
        Assert.Equal(2 * Lost, states.Items("chr1", new(0, int.MaxValue)).Count(item => item.Columns[..3] == "Enh"));
        Assert.Equal(2, Hub.HubTests.ValidHub(dataset).Count(stanza => stanza.ContainsValue("features on")));
    }

    [Fact]
    public void TheBackgroundIsABedOfUnchangedPlaces()
    {
        var bed = Command.PhyloEpi(
            "query", dataset.Folder, "--table", "background", "--branch", "Left", "--role", "control",
            "--format", "bed");
        string[][] rows = [.. bed.Succeeded().TrimEnd().Split('\n').Select(line => line.Split('\t'))];

        Assert.InRange(rows.Length, 4 * Lost, 10 * Lost);
        Assert.Equal(rows.Length, rows.DistinctBy(row => row[3]).Count());
        Assert.DoesNotContain(rows, row => PlantedSets.IsLost(PlantedSets.ClusterAt(Number(row[1]))));
    }

    [Fact]
    public void NoResultDependsOnShardsOrThreads()
    {
        var other = Builds.Run(
            study.Folder["other"], [.. study.Study, .. study.Sets], "--shard-sites", "50", "--threads", "1");

        Assert.All(["enrichment", "background"], table =>
            Assert.Equal(Builds.Query(dataset, "--table", table), Builds.Query(other, "--table", table)));
    }

    [Fact]
    public void SetsOfAnotherSpeciesOrAssemblyAreNamedAsSuch()
    {
        Command.Run("cp", "-a", dataset.Folder, study.Folder["copy"]).Succeeded();
        CommandResult Build(string option, string file, string text) => Command.PhyloEpi(
            ["build", .. study.Study, option, study.Folder.Write(file, text), "--out", study.Folder["copy"]]);

        Assert.Contains("another species", Build("--gene-sets", "fly.gmt", "Wing\t\twg\tvg\tdpp\ten\thh\n").Refused());
        Assert.Contains("another assembly", Build("--features", "far.bed", "chr1\t5\t90000000\n").Refused());
        Assert.Contains("No feature of 'off' overlaps", Build("--features", "off.bed", "chr1\t5\t900\n").Succeeded());
        Assert.DoesNotContain("species", study.Log);
    }

    [Fact]
    public void SetsNeedTheirAnnotation()
    {
        var error = Command.PhyloEpi(["build", .. Builds.Blood, .. study.Sets[4..], "--out", study.Folder["no"]])
            .Refused();

        Assert.All(["Give --genes", "Give --reference"], advice => Assert.Contains(advice, error));
    }

    [Fact]
    public async Task TheReportDrawsEachGroupOnce()
    {
        await using var chromium = await Report.BrowserTests.OpenAsync(dataset);

        var figure = chromium.Page.Locator("#enrichment-by-branch");
        Assert.Equal(3, await figure.Locator("path:has(title)").CountAsync());
        Assert.Contains($"{PlantedSets.Markup} +1", await figure.TextContentAsync());
        Assert.Equal(0, await chromium.Page.Locator("img").CountAsync());
    }

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private List<Dictionary<string, string>> Changes(string branch) =>
        Builds.Query(dataset, "--table", "changes", "--branch", branch, "--max-q", "0.05");
}
