using Grpc.Core;
using PhyloEpi.Tracks.Server.Tests.Fixtures;
using static Microsoft.Playwright.Assertions;

namespace PhyloEpi.Tracks.Server.Tests.Tables;

public sealed class DoubtTests
{
    [Fact]
    public async Task AFlagAndADoubtReachGrpcTheViewerAndTheReport()
    {
        using var folder = new TempFolder();
        var truth = folder.Write("true.nwk", "((A,B)Left,(C,D)Right)Stem;");
        Command.PhyloEpi(
            "simulate", "--design", "crossed", "--sites", "8000", "--changes", "90", "--tree", truth,
            "--out", folder["calls"]).Succeeded();
        File.Copy(folder["calls/A_1.cov.gz"], folder["calls/A_2.cov.gz"], overwrite: true);
        Command.PhyloEpi(
            "build", "--samples", folder["calls/samples.tsv"], "--genome", "mm9", "--paper-only",
            "--tree", folder.Write("wrong.nwk", "((A,B,D)Left,(C)Right)Stem;"), "--out", folder["study"]).Succeeded();
        await using var server = await RunningServer.StartAsync([folder["study"]]);

        using var samples = server.Grpc.QuerySamples(new() { Dataset = "study", PageSize = 3 });
        var flagged = await samples.ResponseStream.ReadAllAsync().SelectMany(page => page.Samples)
            .Where(sample => sample.Flags.Contains("duplicate")).Select(sample => sample.Name).ToListAsync();
        Assert.Equal(["A_1", "A_2"], flagged);
        using var branches = server.Grpc.QueryBranches(new() { Dataset = "study", PageSize = 2 });
        var doubted = await branches.ResponseStream.ReadAllAsync().SelectMany(page => page.Branches)
            .SingleAsync(branch => branch.BetterParent != "");
        Assert.Equal(("D", "Right"), (doubted.Branch, doubted.BetterParent));

        await using var chromium = await Chromium.OpenAsync(new Uri(server.Http.BaseAddress!, "study/").AbsoluteUri);
        var page = chromium.Page;
        await Expect(page.Locator(".doubt title")).ToContainTextAsync(["A_1 is flagged", "D fits better under Right"]);
        await page.GetByText("Report", new() { Exact = true }).ClickAsync();
        await Expect(page.Locator("#sample-flags")).ToContainTextAsync("holds the same data as A_2");
        await Expect(page.Locator("#branch-support")).ToContainTextAsync("fits better under Right");
    }
}
