using PhyloEpi.Tracks.Server.Tests.Fixtures;
using static Microsoft.Playwright.Assertions;

namespace PhyloEpi.Tracks.Server.Tests.Files;

/// <summary>A doubt about every result reaches whoever sees a result, and ends once the study is mended.</summary>
public sealed class WarningTests : IDisposable
{
    private const string Inverted = "every gain is really a loss";
    private const string OtherMark = "says 5hmC";

    private readonly TempFolder folder = new();

    private string[] Study =>
    [
        "--samples", folder["samples.tsv"], "--tree", folder.Write("tree.nwk", "(B,C)A;"), "--genome", "mm9",
    ];

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task InvertedMarkersAreWarnedOfWhereverResultsAreShown()
    {
        WriteMarkers(format: "");
        Assert.All(Outputs(), output => Assert.Contains(Inverted, output));

        using var nginx = Nginx.Hosting(folder["site"]);
        await using var chromium = await Chromium.OpenAsync($"{nginx.Url}?region=chr1");
        var page = chromium.Page;
        await Expect(page.Locator("main > .problem")).ToContainTextAsync(Inverted);
        await Expect(page.Locator("main > .problem")).Not.ToContainTextAsync("patient");
        Assert.Contains("WARNING", await chromium.SavedByAsync("SVG"));
        await chromium.AssertUsableAsync();
        await page.GetByText("Report", new() { Exact = true }).ClickAsync();
        await Expect(page.Locator(".warning", new() { HasText = Inverted })).ToBeVisibleAsync();

        WriteMarkers(format: "inverted");
        Assert.All(Outputs(), output => Assert.DoesNotContain(Inverted, output));
        await page.GotoAsync($"{nginx.Url}?region=chr1");
        await Expect(page.Locator("svg.figure")).ToBeVisibleAsync();
        await Expect(page.Locator(".problem")).ToHaveCountAsync(0);
    }

    [Fact]
    public void AFileNamedForAnotherMarkIsWarnedOfUntilItIsRenamed()
    {
        WriteCalls("5hmC");
        Assert.All(Outputs(), output => Assert.Contains(OtherMark, output));
        Assert.DoesNotContain("No problem", Command.PhyloEpi(["check", .. Study]).Succeeded());

        WriteCalls("5mC_not_5hmC");
        Assert.All(Outputs(), output => Assert.DoesNotContain(OtherMark, output));
        Assert.Contains("No problem", Command.PhyloEpi(["check", .. Study]).Succeeded());
    }

    // Those of check, build, export and query, and the hub's page.
    private string[] Outputs() =>
    [
        Command.PhyloEpi(["check", .. Study]).Succeeded(),
        Command.PhyloEpi(["build", .. Study, "--paper-only", "--out", folder["built"]]).Succeeded(),
        Command.PhyloEpi("export", folder["built"], "--out", folder["site"]).Succeeded(),
        Command.PhyloEpi("query", folder["built"], "chr1").Error,
        File.ReadAllText(Directory.GetFiles(folder["site"], "cells.html", SearchOption.AllDirectories).Single()),
    ];

    // As in a UXM atlas, the values are the unmethylated share.
    private void WriteMarkers(string format)
    {
        string[] cellTypes = ["A", "B", "C"];
        var rows = Enumerable.Range(1, 30).Select(marker =>
        {
            var target = cellTypes[marker % cellTypes.Length];
            var values = string.Join('\t', cellTypes.Select(cellType => cellType == target ? "0.9" : "0.05"));
            return $"chr1\t{1000 * marker}\t{(1000 * marker) + 200}\t{target}\tU\t{values}\n";
        });
        Directory.CreateDirectory(folder["patient"]);
        folder.Write("patient/atlas.tsv", $"chr\tstart\tend\ttarget\tdirection\tA\tB\tC\n{string.Concat(rows)}");
        var sheet = cellTypes.Select(cellType => $"{cellType}\tpatient/atlas.tsv\t{cellType}\t{format}\n");
        folder.Write("samples.tsv", $"cell_type\tfile\tcolumn\tformat\n{string.Concat(sheet)}");
    }

    private void WriteCalls(string mark)
    {
        var rows = Enumerable.Range(1, 50).Select(site => $"chr1\t{10 * site}\t{10 * site}\t25\t1\t3\n");
        folder.Write($"a_{mark}.cov", string.Concat(rows));
        folder.Write($"b_{mark}.cov", string.Concat(rows.Skip(1)));
        folder.Write("samples.tsv", $"cell_type\tfile\nA\ta_{mark}.cov\nB\tb_{mark}.cov\n");
    }
}
