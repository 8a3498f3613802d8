using Microsoft.Playwright;

namespace PhyloEpi.Tracks.Benchmarks;

/// <summary>Steps through a study's changes in Debian's Chromium, and then opens the last from its link.</summary>
internal static class ViewerBenchmark
{
    private const int Steps = 40;
    private const string Place = "#detail .verdict";

    // From the key to the first frame after the one that paints the new place.
    private const string TimeOneStep = """
        () => new Promise((resolve) => {
          const began = performance.now();
          const painted = () => requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - began)));
          const observer = new MutationObserver(() => (observer.disconnect(), painted()));
          observer.observe(document.querySelector("#detail"), { childList: true });
          document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true }));
        })
        """;

    private const string BytesFetched = """
        () => [...performance.getEntriesByType("navigation"), ...performance.getEntriesByType("resource")]
          .reduce((bytes, entry) => bytes + entry.transferSize, 0)
        """;

    public static async Task<object> RunAsync(string url)
    {
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = "/usr/bin/chromium",
            Args = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        });
        var page = await OpenAsync(browser, url, "#detail svg.figure");
        List<double> milliseconds = [];
        for (var step = 0; step < Steps; step++)
        {
            milliseconds.Add(await page.EvaluateAsync<double>(TimeOneStep));
            await page.WaitForSelectorAsync(Place);
        }

        milliseconds.Sort();
        var linked = await OpenAsync(browser, page.Url, Place);
        return new
        {
            medianMilliseconds = milliseconds[Steps / 2],
            longestMilliseconds = milliseconds[^1],
            placeBytes = await linked.EvaluateAsync<double>(BytesFetched),
        };
    }

    // Each page has an empty cache of its own.
    private static async Task<IPage> OpenAsync(IBrowser browser, string url, string awaited)
    {
        var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1280, Height = 800 } });
        page.SetDefaultTimeout(120_000);
        await page.GotoAsync(url, new() { WaitUntil = WaitUntilState.NetworkIdle });
        await page.WaitForSelectorAsync(awaited);
        return page;
    }
}
