using Microsoft.Playwright;
using PhyloEpi.Tracks.Server.Tests.Fixtures;
using static Microsoft.Playwright.Assertions;

namespace PhyloEpi.Tracks.Server.Tests.Files;

/// <summary>The pages in Chromium, used as a biologist would.</summary>
public sealed class ViewerTests(ServedStudy study)
{
    private const string FastColour = "213,94,0";
    private const string MethylatedColour = "178,24,43";

    [Fact]
    public async Task TheDemoDrawsTheRnf220ClusterOffline()
    {
        using var scratch = new TempFolder();
        using var demo = new ServeProcess(["demo", "--port", "0", "--grpc-port", "0"], $"TMPDIR={scratch.Path}");
        await using (var chromium = await Chromium.OpenAsync(demo["Home page"], height: 1040))
        {
            var page = chromium.Page;
            Assert.Equal(
                16, (await chromium.DrawnAsync("sites", FastColour)).Count(
                    start => start is >= 116_976_783 and < 116_976_912));
            await Expect(page.Locator("a.url").First).ToHaveTextAsync(demo["Hub"]);
            await Expect(page.Locator("#unreachable")).ToBeVisibleAsync();
            Assert.EndsWith(
                $"hubUrl={Uri.EscapeDataString(demo["Hub"])}",
                await page.GetByText("Open in UCSC").GetAttributeAsync("href"));

            await page.GetByText("Open the viewer").ClickAsync();
            await Expect(page.Locator("#detail")).ToContainTextAsync("16 of 16 CpGs fast · in Rnf220");
            await Expect(page.Locator("header")).ToContainTextAsync("simulated data");
            await Expect(page.Locator(".site")).ToHaveCountAsync(16);
            await Expect(page.Locator("[data-lit=CLP]")).ToHaveCountAsync(1);
            await chromium.DrawnAsync("sites", FastColour);
            await chromium.DrawnAsync("state", MethylatedColour);
            if (Environment.GetEnvironmentVariable("PHYLOEPI_SCREENSHOT") is { } path)
            {
                await page.ScreenshotAsync(new() { Path = Repository.File(path) });
            }

            await page.GetByText("Report", new() { Exact = true }).ClickAsync();
            await page.GetByRole(AriaRole.Link, new() { Name = "chr4:116976784-116976912" }).First.ClickAsync();
            await Expect(page.Locator("#detail h2")).ToHaveTextAsync("chr4:116,976,784-116,976,912");
        }

        Assert.Contains("simulated", Command.PhyloEpi("query", demo["Viewer"], "Rnf220").Error);
        demo.Terminate().Succeeded();
        Assert.Empty(Directory.GetDirectories(scratch.Path));
    }

    [Fact]
    public async Task TwoClicksLeadFromTheTableToTheReadsBehindNginxAndTheSecretPath()
    {
        await using var server = await RunningServer.StartAsync(
            [study.Folder], RunningServer.OnFreePorts with { Token = "secret" });
        using var nginx = new Nginx(server.Host.Url, server.Host.Url);
        await using var chromium = await Chromium.OpenAsync($"{nginx.Url}secret/toy");
        var page = chromium.Page;
        var region = (await study.Server.RowsAsync("toy", "regions", "ranked=true"))[1];
        var sites = AwkwardStudy.Sites.Where(
            site => site.Touches((string)region["chrom"]!, (int)region["start"]!, (int)region["end"]!)).ToList();

        await page.Locator("[data-place]").Nth(1).ClickAsync();
        await Expect(page.Locator("#detail")).ToContainTextAsync((string)region["name"]!);
        await Expect(page.Locator(".site")).ToHaveCountAsync(sites.Count);
        await Expect(page.Locator(".imputed"))
            .ToHaveCountAsync(sites.Sum(site => site.Reads.Count(cell => cell.All(reads => reads.Total == 0))));
        await page.Locator(".site").Nth(2).ClickAsync();
        await page.GetByLabel("Colour by").SelectOptionAsync("estimate");

        // The link alone brings all of it back.
        await page.ReloadAsync();
        await Expect(page.Locator(".site-card tbody td:first-child")).ToHaveTextAsync(AwkwardStudy.CellTypes);
        await Expect(page.Locator(".site-card tbody tr").First)
            .ToContainTextAsync($"{sites[2].Reads[0][0].Methylated}/{sites[2].Reads[0][0].Total}");
        await Expect(page.GetByLabel("Colour by")).ToHaveValueAsync("estimate");
        Assert.Contains(sites[0].Start, await chromium.DrawnAsync("sites", FastColour));

        await page.GetByText("Hub, UCSC and IGV").ClickAsync();
        await Expect(page.Locator("a.url").First).ToHaveTextAsync($"{nginx.Url}secret/toy/hub.txt");
    }

    [Fact]
    public async Task TablesSortFilterAndExportAndSearchMovesTheView()
    {
        await using var chromium = await Chromium.OpenAsync($"{study.Server.Host.Url}toy/?list=dense");
        var page = chromium.Page;
        var expected = (await study.Server.RowsAsync("toy", "regions", "ranked=true"))
            .Where(row => $"{row["gene"]} {string.Concat(row["supportedBranches"]!.AsArray().GetValues<string>())}"
                .Contains("=1+1", StringComparison.Ordinal))
            .OrderByDescending(row => (int)row["sites"]!).ToList();
        await page.GetByLabel("Filter", new() { Exact = true }).FillAsync("=1+1");
        await page.GetByRole(AriaRole.Button, new() { Name = "CpGs" }).ClickAsync();
        await Expect(page.Locator("[aria-sort=descending]")).ToHaveCountAsync(1);
        var download = await page.RunAndWaitForDownloadAsync(() => page.GetByText("Export TSV").ClickAsync());
        var exported = Tsv.Rows(File.ReadAllText(await download.PathAsync()));
        Assert.Equal(expected.Select(row => $"{row["name"]}"), exported.Select(row => row["name"]));
        Assert.Contains("'=1+1", exported.Select(row => row["gene"]));

        await page.GetByLabel("Filter", new() { Exact = true }).FillAsync("");
        await page.GetByRole(AriaRole.Button, new() { Name = "Changes (" }).ClickAsync();
        await page.GetByLabel("Branch", new() { Exact = true }).SelectOptionAsync("CD4+ T");
        await page.GetByLabel("Direction").SelectOptionAsync("loss");
        var losses = await study.Server.RowsAsync("toy", "changes", "branch=CD4%2B+T&direction=loss&maxQ=0.05");
        await Expect(page.Locator("[data-place]")).ToHaveCountAsync(losses.Count);
        await page.Locator("[data-place]").First.ClickAsync();
        await Expect(page.Locator("[data-lit='CD4+ T']")).ToHaveAttributeAsync("stroke", "#2166ac");

        await SearchAsync("Nope");
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("no gene, region or chromosome “Nope”");
        await SearchAsync(AwkwardStudy.Markup.ToUpperInvariant());
        await Expect(page.Locator("#detail h2")).ToHaveTextAsync("chr4:12,001-29,000");
        await page.WaitForFunctionAsync("window.browser?.currentLoci().startsWith('chr4:11')");

        // Moving the genome view moves the heat map and the link.
        await page.Locator("input.igv-search-input").FillAsync("chr1:1-300");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator("#detail h2")).ToHaveTextAsync("chr1:1-300");
        Assert.Contains("window=chr1:1-300", await page.EvaluateAsync<string>("location.search"));

        async Task SearchAsync(string text)
        {
            await page.GetByLabel("Gene, region or position").FillAsync(text);
            await page.Keyboard.PressAsync("Enter");
        }
    }
}
