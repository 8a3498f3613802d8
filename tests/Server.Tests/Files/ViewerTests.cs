using System.Xml.Linq;
using Microsoft.Playwright;
using PhyloEpi.Tracks.Server.Tests.Fixtures;
using static Microsoft.Playwright.Assertions;

namespace PhyloEpi.Tracks.Server.Tests.Files;

/// <summary>The served pages in Chromium, used as a biologist would.</summary>
public sealed class ViewerTests(ServedStudy study)
{
    private const string FastColour = "213,94,0";
    private const string MethylatedColour = "178,24,43";

    [Fact]
    public async Task TheDemoLeadsToTheRnf220ClusterOffline()
    {
        using var scratch = new TempFolder();
        using var demo = new ServeProcess(["demo", "--port", "0", "--grpc-port", "0"], $"TMPDIR={scratch.Path}");
        Assert.Matches(@"Strongest +chr4:1169767\d\d-\d+, a loss of .* in Rnf220", demo.Output);
        await using (var chromium = await Chromium.OpenAsync(demo["Home page"]))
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

            await page.GetByRole(AriaRole.Link, new() { Name = "in Rnf220" }).ClickAsync();
            await Expect(page.Locator(".title")).ToContainTextAsync("Rnf220");
            await Expect(page.Locator("header")).ToContainTextAsync("simulated data");
            await Expect(page.Locator("[data-lit=CLP]")).ToHaveCountAsync(1);
            await chromium.DrawnAsync("state", MethylatedColour);
            await chromium.PictureAsync("rnf220.png");
            Assert.Contains("SIMULATED", await chromium.SavedByAsync("SVG"));

            await page.GetByText("Report", new() { Exact = true }).ClickAsync();
            await page.GetByRole(AriaRole.Link, new() { Name = "chr4:116976784-116976912" }).First.ClickAsync();
            await Expect(page.Locator("#detail h2")).ToHaveTextAsync("chr4:116,976,784-116,976,912");
            await Expect(page.Locator("#detail")).ToContainTextAsync("16 of 16 CpGs fast · in Rnf220");
        }

        Assert.Contains("simulated", Command.PhyloEpi("query", demo["Viewer"], "Rnf220").Error);
        demo.Terminate().Succeeded();
        Assert.Empty(Directory.GetDirectories(scratch.Path));
    }

    [Fact]
    public async Task TheKeyboardLeadsFromTheLineageToTheReadsBehindNginxAndTheSecretPath()
    {
        await using var server = await RunningServer.StartAsync(
            [study.Folder], RunningServer.OnFreePorts with { Token = "secret" });
        using var nginx = Nginx.Before(server.Host.Url, server.Host.Url);
        await using var chromium = await Chromium.OpenAsync($"{nginx.Url}secret/toy");
        var page = chromium.Page;
        var changes = await study.Server.RowsAsync("toy", "changes", "branch=CD4%2B+T&maxQ=0.05&ranked=true");
        var losses = changes.Count(change => (string)change["direction"]! == "loss");
        var (chrom, start, end) = ((string)changes[1]["chrom"]!, (int)changes[1]["start"]!, (int)changes[1]["end"]!);
        var site = AwkwardStudy.Sites.First(site => site.Touches(chrom, start, end));

        var branch = page.Locator("svg.figure a").Filter(new() { HasText = "→ CD4+ T" });
        await Expect(branch.Locator("text")).ToHaveTextAsync([$"{changes.Count - losses}", $"{losses}", "CD4+ T"]);
        await branch.PressAsync("Enter");
        await Expect(page.Locator("#detail h2")).ToHaveTextAsync($"{AwkwardStudy.Markup} → CD4+ T");
        foreach (var key in new[] { "ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft" })
        {
            await page.Keyboard.PressAsync(key);
        }

        await Expect(page.Locator("#detail h2")).ToHaveTextAsync($"{chrom}:{start + 1:N0}-{end:N0}");
        await Expect(page.Locator("[aria-current]")).ToHaveAttributeAsync("data-place", $"{chrom}:{start + 1}-{end}");
        await Expect(page.Locator(".verdict")).ToContainTextAsync($"{Math.Abs((double)changes[1]["delta"]!):F2}");
        await page.GetByText("Values at one CpG").PressAsync("Enter");
        await page.GetByLabel("Colour by").SelectOptionAsync("estimate");

        // The link alone brings all of it back.
        await page.ReloadAsync();
        await Expect(page.Locator(".site-card tbody td:first-child")).ToHaveTextAsync(AwkwardStudy.CellTypes);
        await Expect(page.Locator(".site-card tbody td:nth-child(2)")).ToHaveTextAsync(site.Reads.Select(ReadsAsText));
        await Expect(page.Locator(".site-card")).ToContainTextAsync("Posterior of u, p, m");
        await Expect(page.GetByLabel("Colour by")).ToHaveValueAsync("estimate");

        var figure = XElement.Parse(await chromium.SavedByAsync("SVG"));
        Assert.Contains($"{chrom}:{start + 1:N0}-{end:N0}", figure.Value);
        Assert.Contains("estimate and its 95% interval", figure.Value);
        Assert.DoesNotContain(figure.Descendants(), part => part.Name.LocalName is "a" or "script");

        await page.GetByText("Hub, UCSC and IGV").ClickAsync();
        await Expect(page.Locator("a.url")).ToHaveTextAsync($"{nginx.Url}secret/toy/hub.txt");
        await page.GoBackAsync();
        await Expect(page.Locator(".facts")).ToContainTextAsync($"▼ {losses}");

        static string ReadsAsText((int Methylated, int Total)[] replicates) => string.Join(
            ", ",
            replicates.Where(one => one.Total > 0).Select(one => $"{one.Methylated}/{one.Total}").DefaultIfEmpty("–"));
    }

    [Fact]
    public async Task ListsSortFilterAndExportAndSearchMovesTheView()
    {
        await using var chromium = await Chromium.OpenAsync($"{study.Server.Host.Url}toy/?list=dense&sort=-CpGs");
        var page = chromium.Page;
        var expected = (await study.Server.RowsAsync("toy", "regions", "ranked=true"))
            .Where(row => $"{row["gene"]} {string.Concat(row["supportedBranches"]!.AsArray().GetValues<string>())}"
                .Contains("=1+1", StringComparison.Ordinal))
            .OrderByDescending(row => (int)row["sites"]!).ToList();
        await page.GetByLabel("Filter", new() { Exact = true }).FillAsync("=1+1");
        await Expect(page.Locator(".results")).ToContainTextAsync($"{expected.Count} of ");
        var exported = Tsv.Rows(await chromium.SavedByAsync("Export TSV"));
        Assert.Equal(expected.Select(row => $"{row["name"]}"), exported.Select(row => row["name"]));
        Assert.Contains("'=1+1", exported.Select(row => row["gene"]));

        // Changes at one place share a row, and none is lost by that.
        await page.GetByLabel("Filter", new() { Exact = true }).FillAsync("");
        await page.GetByRole(AriaRole.Button, new() { Name = "Changes" }).ClickAsync();
        var changes = await study.Server.RowsAsync("toy", "changes", "maxQ=0.05");
        await Expect(page.Locator(".chip:nth-child(2)").First).ToBeAttachedAsync();
        Assert.Equal(
            changes.Select(row => $"{row["chrom"]} {row["start"]} {row["delta"]}").Order(),
            Tsv.Rows(await chromium.SavedByAsync("Export TSV"))
                .Select(row => $"{row["chrom"]} {row["start"]} {row["delta"]}").Order());

        await page.GetByLabel("Branch", new() { Exact = true }).SelectOptionAsync("CD4+ T");
        await page.GetByLabel("Direction").SelectOptionAsync("loss");
        var losses = await study.Server.RowsAsync("toy", "changes", "branch=CD4%2B+T&direction=loss&maxQ=0.05");
        await Expect(page.Locator(".results .heading p")).ToHaveTextAsync($"{losses.Count} places");
        await page.Locator("[data-place]").First.ClickAsync();
        await Expect(page.Locator("[data-lit='CD4+ T']")).ToHaveAttributeAsync("stroke", "#2166ac");

        await chromium.SearchAsync("Nope");
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("no gene, region or chromosome “Nope”");
        await chromium.SearchAsync(AwkwardStudy.Markup.ToUpperInvariant());
        await Expect(page.Locator("#detail h2")).ToHaveTextAsync("chr4:12,001-29,000");
        await page.WaitForFunctionAsync("() => window.browser?.currentLoci().startsWith('chr4:10821')");

        // Moving the genome view moves the heat map and the link.
        // While its tracks load, igv.js may overwrite what has been typed.
        var search = page.Locator("input.igv-search-input");
        for (var tries = 0; tries < 30 && await page.Locator("#detail h2").TextContentAsync() != "chr1:1-300"; tries++)
        {
            await search.FillAsync("chr1:1-300");
            await search.PressAsync("Enter");
            await Task.Delay(1000, TestContext.Current.CancellationToken);
        }

        await Expect(page.Locator("#detail h2")).ToHaveTextAsync("chr1:1-300");
        Assert.Contains("window=chr1:1-300", await page.EvaluateAsync<string>("location.search"));
        await Expect(page.Locator(".cells")).ToHaveAttributeAsync(
            "data-columns", $"{AwkwardStudy.Sites.Count(site => site.Touches("chr1", 0, 300))}");
    }
}
