using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Pipeline.Tests.Build;
using PhyloEpi.Tracks.Precompute.Hub;

namespace PhyloEpi.Tracks.Pipeline.Tests.Hub;

public sealed class HubTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheBloodHubHasCompositesInLineageOrderAndOpensAtTheTopRegion()
    {
        var dataset = Builds.Run(folder["blood"], Builds.Blood, "--paper-only");
        var stanzas = ValidHub(dataset);

        Assert.Equal("mm9", stanzas[1]["genome"]);
        Assert.Equal("chr2:168575479-168575865", stanzas[1]["defaultPos"]);
        Assert.Equal(
            dataset.Tree.Names.Select(name => $"{name} level"),
            stanzas.Where(stanza => stanza.GetValueOrDefault("parent") == "levels on")
                .OrderBy(stanza => stanza["subGroups"])
                .Select(stanza => stanza["shortLabel"]));
    }

    [Fact]
    public void AResultWithNoRegionsStillGivesAHub()
    {
        var dataset = Builds.Run(folder["out"], Builds.Tiny(folder, [("chr3", 1000)]));

        Assert.DoesNotContain(ValidHub(dataset), stanza => stanza.GetValueOrDefault("track", "").Contains("Regions"));
        Assert.Equal("chr3:851-1152", dataset.Manifest.DefaultPosition);
    }

    [Fact]
    public void OddNamesStayTextAndSimulatedDataSaySo()
    {
        var tree = folder.Write(
            "odd.nwk",
            "('CD4+ T','CD4- T','cd4_ T','γδ T cells of the epidermis\\','=1+1')'<script>alert(1)</script>';");
        Command.PhyloEpi("simulate", "--sites", "500", "--tree", tree, "--out", folder["calls"]).Succeeded();
        string[] study = ["--samples", folder["calls/samples.tsv"], "--tree", tree, "--genome", "mm9"];
        var dataset = Builds.Run(folder["my <b>set"], study);
        var stanzas = ValidHub(dataset);
        var pages = stanzas.Where(stanza => stanza.ContainsKey("html"))
            .Select(stanza => File.ReadAllText(Path.Combine(dataset.Folder, stanza["html"]))).ToList();

        Assert.Equal(6, stanzas.Count(stanza => stanza.GetValueOrDefault("parent") == "states on"));
        Assert.All(stanzas.SelectMany(stanza => stanza.Values), value => Assert.DoesNotMatch(@"[<\\]", value));
        Assert.All(stanzas.Where(stanza => stanza.ContainsKey("longLabel")), stanza =>
            Assert.StartsWith("Simulated: ", stanza["longLabel"]));
        Assert.All(pages, page => Assert.Contains("simulated", page));
        Assert.DoesNotContain(pages, page => page.Contains("<script>") || page.Contains("{{"));
        Assert.Contains(pages, page => page.Contains("&lt;script&gt;"));
    }

    [Theory]
    [InlineData("γδ T|αβ T|naïve Δ", "gammadelta|alphabeta T|naive Delta")]
    [InlineData("Pancreatic cell A|Pancreatic cell B|Blood-Mono+Macro", "Pancr~ell A|Pancr~ell B|Blood-Mono+")]
    [InlineData("Memory of CD4 T cells|Memory of CD8 T cells|肝|腎", "Memor~cells|Memory of#2|?|?#2")]
    public void LabelsAreSpeltOutAndDistinct(string names, string labels) =>
        Assert.Equal(labels.Split('|'), Labels.Distinct(names.Split('|'), maxLength: 11));

    [Fact]
    public void IgvAndJBrowseGetEveryTrackWithItsScaleAndColours()
    {
        var dataset = Builds.Run(folder["out"], Builds.Tiny(folder, [("chr3", 1000), ("chr3", 1010)]));
        var paths = dataset.Manifest.Tracks.Select(track => track.Path).ToList();

        var session = XDocument.Load(folder["out/igv.xml"]).Root!;
        Assert.Equal("mm9", (string?)session.Attribute("genome"));
        Assert.Equal(paths, session.Descendants("Resource").Select(file => (string)file.Attribute("path")!));
        var change = session.Descendants("Track").Single(track => (string?)track.Attribute("name") == "Child +/-");
        var scale = change.Element("DataRange")!;
        Assert.Equal((-1, 1), ((int)scale.Attribute("minimum")!, (int)scale.Attribute("maximum")!));
        Assert.NotEqual((string?)change.Attribute("color"), (string?)change.Attribute("altColor"));

        var config = File.ReadAllText(folder["out/jbrowse.json"]);
        var named = Regex.Matches(config, "\"uri\": \"(.*?)\"").Select(match => match.Groups[1].Value);
        Assert.Equal([dataset.Manifest.PathOf(DatasetLayout.ChromSizes)!, .. paths], named);
        var states = JsonNode.Parse(config)!["tracks"]!.AsArray().Single(own => $"{own!["trackId"]}" == "state_Child");
        var colourColumn = dataset.Manifest.Tracks.First(track => track.Kind == TrackKind.State).Columns![8].Name;
        Assert.Contains($"get(feature,'{colourColumn}')", (string?)states!["displays"]![0]!["renderer"]!["color1"]);
    }

    [Fact]
    public void AGenomeOfOnesOwnWithA2bitIsAnAssemblyHub()
    {
        var sequence = string.Concat(File.ReadLines(Repository.SharedData("formats/twobit_volvox.fa")).Skip(1)
            .TakeWhile(line => line[0] != '>')).ToUpperInvariant();
        var sites = Enumerable.Range(0, 5000)
            .Where(start => sequence.AsSpan(start).StartsWith("CG"))
            .Select(start => ("ctgA", start));
        var twoBit = Repository.SharedData("formats/twobit_volvox.2bit");
        var study = Builds.Tiny(folder, sites, "volvox");
        var dataset = Builds.Run(folder["out"], study, "--reference", twoBit, "--paper-only");
        var genome = ValidHub(dataset)[1];

        Assert.Equal(File.ReadAllBytes(twoBit), File.ReadAllBytes(Path.Combine(dataset.Folder, genome["twoBitPath"])));
        Assert.All(["organism", "defaultPos", "chromSizes", "htmlPath"], key => Assert.Contains(key, genome.Keys));
    }

    /// <summary>
    /// Parses the hub with @gmod/ucsc-hub, and checks UCSC's rules, also those that its hubCheck lets pass.
    /// </summary>
    internal static List<Dictionary<string, string>> ValidHub(Dataset dataset)
    {
        var path = Path.Combine(dataset.Folder, DatasetLayout.Hub);
        var stanzas = JsonSerializer.Deserialize<List<Dictionary<string, string>>>(
            Command.Run("node", "tests/readers/read_hub.mjs", path).Succeeded())!;
        var tracks = stanzas[2..].ToDictionary(stanza => stanza["track"], StringComparer.OrdinalIgnoreCase);
        Assert.All(File.ReadAllBytes(path), letter => Assert.True(letter is (byte)'\n' or >= 32 and < 127));
        Assert.All(["hub", "shortLabel", "longLabel", "email", "descriptionUrl", "useOneFile"], key =>
            Assert.Contains(key, stanzas[0].Keys));
        Assert.All(
            stanzas.SelectMany(stanza => stanza)
                .Where(line => line.Key is "html" or "bigDataUrl" or "descriptionUrl" or "htmlPath" or "chromSizes"),
            line => Assert.True(File.Exists(Path.Combine(dataset.Folder, line.Value)), line.Value));
        Assert.Equal(dataset.Manifest.Tracks.Select(track => track.Id),
            tracks.Values.Where(stanza => stanza.ContainsKey("bigDataUrl")).Select(stanza => stanza["track"]));
        Assert.All(["shortLabel", "longLabel"], key => Assert.Distinct(
            tracks.Values.Where(stanza => stanza.ContainsKey("bigDataUrl")).Select(stanza => stanza[key])));
        Assert.All(tracks.Values, stanza =>
        {
            Assert.Matches("^[A-Za-z][A-Za-z0-9_]*$", stanza["track"]);
            Assert.InRange(stanza["shortLabel"].Length, 1, 17);
            Assert.InRange(stanza["longLabel"].Length, 1, 76);
            Assert.Contains("type", stanza.Keys);
            if (stanza.TryGetValue("parent", out var parent))
            {
                Assert.Contains($" {stanza["subGroups"].Split('=')[1]}=", tracks[parent.Split(' ')[0]]["subGroup1"]);
            }

            var columns = dataset.Manifest.Tracks.FirstOrDefault(track =>
                track.Id == stanza["track"])?.Columns?.Select(column => column.Name) ?? [];
            Assert.All(stanza.Keys.Where(key => key.StartsWith("filter", StringComparison.Ordinal)), key =>
                Assert.Contains(key.Split('.')[1], columns));
        });
        return stanzas;
    }
}
