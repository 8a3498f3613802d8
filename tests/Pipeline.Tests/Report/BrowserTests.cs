using System.Xml.Linq;
using Microsoft.Playwright;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Pipeline.Tests.Build;
using PhyloEpi.Tracks.Server.Tests.Fixtures;

namespace PhyloEpi.Tracks.Pipeline.Tests.Report;

/// <summary>The report as <see cref="Chromium"/> draws it, which fails on a script error or outside request.</summary>
public sealed class BrowserTests : IDisposable
{
    private const string Markup = "</script><img src=x onerror=alert(1)>";

    private readonly TempFolder folder = new();

    [Fact]
    public async Task DrawsAndSavesEveryFigureWithNamesAsText()
    {
        string[] cellTypes = [Markup, "=1+1", "CD4+ T", "__proto__", "7", "{{data}}"];
        var genome = new PlantedGenome(folder, cellTypes, geneName: "<b>");
        var dataset = Builds.Run(
            folder["planted"], genome.Options, "--evaluate", "--per-chromosome", "--fast-fraction", "0.2");

        await using var chromium = await OpenAsync(dataset);

        var page = chromium.Page;
        var text = await TextOfAsync(chromium.Page);
        Assert.Equal(0, await page.Locator("img, b, .position a").CountAsync());
        Assert.All(
            [$"{Markup}_1", "<b>", "phyloepi serve", "--repeats", "Capra JA"], words => Assert.Contains(words, text));
        Assert.DoesNotContain("SIMULATED", text);

        var log10P = Reports.DataOf(dataset).Number("promoters.sites.0.test.log10P");
        var exponent = string.Concat($"{-Math.Floor(log10P)}".Select(digit => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']));
        Assert.Contains($"p = {Math.Pow(10, log10P - Math.Floor(log10P)):F1}\u00a0×\u00a010⁻{exponent}", text);

        string[] drawn =
        [
            "levels", "missing", "tree", "categories", "states", "chromosome-branches", "accuracy-by-cell-type",
            "accuracy-by-kind", "island-profile", "adjacent-categories", "adjacent-states", "promoter-categories",
            "region-lengths", "fast-fractions", "top-region", "calibration", "sample-map",
        ];
        var figures = page.Locator("figure:has(svg)");
        Assert.Empty(drawn.Except(await figures.EvaluateAllAsync<string[]>("all => all.map(figure => figure.id)")));
        var tree = XDocument.Parse(await SaveAsync(page, "tree", "SVG")).Root!;
        Assert.Equal(XName.Get("svg", "http://www.w3.org/2000/svg"), tree.Name);
        Assert.Contains(Markup, tree.Value);
        Assert.Equal(
            [Markup, "'=1+1", "CD4+ T", "__proto__", "7", "{{data}}"],
            Builds.Rows(await SaveAsync(page, "missing", "TSV")).Select(row => row["cell_type"]));
        Assert.Equal(
            $"{genome.Sites.Count(site => site.Promoter == "high" && site.InvariantState is not null)}",
            Builds.Rows(await SaveAsync(page, "promoter-categories", "TSV")).Single(
                row => row["group"] == "High-CpG promoters")["invariant"]);
    }

    [Fact]
    public async Task NamesTheOptionForEachMissingInput()
    {
        var dataset = Builds.Run(folder["tiny"], Builds.Tiny(folder, [("chr1", 100)]), "--paper-only");

        await using var chromium = await OpenAsync(dataset);

        await TextOfAsync(chromium.Page);
        Assert.Equal(
            [
                "--per-chromosome", "--evaluate", "--islands", "--reference", "--genes", "--repeats", "--conservation",
                "--paper-only",
            ],
            await chromium.Page.Locator("section .notice code").AllTextContentsAsync());
    }

    [Fact]
    public async Task IsReachedFromTheHomePageAndLeadsToTheViewer()
    {
        var dataset = Builds.Run(folder["study"], Builds.Simulated(folder, 3000, "--changes", "20"));
        using var serve = new ServeProcess(["serve", dataset.Folder, "--port", "0", "--grpc-port", "0"]);
        var hub = new Uri(serve["Hub"]);
        await using var chromium = await Chromium.OpenAsync(new Uri(hub, "../").AbsoluteUri);
        var page = chromium.Page;

        await page.GetByRole(AriaRole.Link, new() { Name = "Report", Exact = true }).ClickAsync();

        await Assertions.Expect(page.Locator("h1")).ToContainTextAsync("SIMULATED");
        Assert.InRange(Reports.DataOf(dataset).Number("changes.calibration.error"), 0.001, 0.06);
        Assert.Contains("flatters", await TextOfAsync(page));
        Assert.Contains("SIMULATED", await SaveAsync(page, "changes-by-branch", "SVG"));
        var link = page.Locator("#top-changes a").First;
        var position = await link.TextContentAsync();
        await link.ClickAsync();
        await Assertions.Expect(page).ToHaveURLAsync(new Uri(hub, $"./?region={position}").AbsoluteUri);
    }

    public void Dispose() => folder.Dispose();

    internal static Task<Chromium> OpenAsync(Dataset dataset) =>
        Chromium.OpenAsync(new Uri(dataset.FullPathOf(DatasetLayout.Report)).AbsoluteUri);

    // Also checks that no number has gone astray, in the text or in a drawing.
    private static async Task<string> TextOfAsync(IPage page)
    {
        Assert.DoesNotMatch("NaN|undefined|Infinity|null", await page.Locator("main").InnerHTMLAsync());
        return (await page.Locator("main").TextContentAsync())!;
    }

    private static async Task<string> SaveAsync(IPage page, string figure, string format)
    {
        var download = await page.RunAndWaitForDownloadAsync(
            () => page.Locator($"#{figure} button", new() { HasText = format }).ClickAsync());
        return await File.ReadAllTextAsync(await download.PathAsync());
    }
}
