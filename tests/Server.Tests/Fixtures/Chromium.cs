using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace PhyloEpi.Tracks.Server.Tests.Fixtures;

/// <summary>
/// One page in Debian's Chromium. It fails the test on a script error, a dialog, or a request to another host, which it
/// does not send.
/// </summary>
internal sealed class Chromium(
    IPlaywright playwright, IBrowser browser, IPage page, ConcurrentQueue<string> faults) : IAsyncDisposable
{
    private const string Program = "/usr/bin/chromium";

    public IPage Page => page;

    public static async Task<Chromium> OpenAsync(string url, int height = 900)
    {
        Repository.Require(File.Exists(Program), "chromium");
        var playwright = await Playwright.CreateAsync();
        var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = Program });
        var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1440, Height = height } });
        ConcurrentQueue<string> faults = [];
        page.PageError += (_, error) => faults.Enqueue(error);
        page.Dialog += (_, dialog) => faults.Enqueue($"Dialog: {dialog.Message}");
        page.Console += (_, message) =>
        {
            // A request that the page's policy stops never reaches the route below.
            if (message.Text.Contains("Content Security Policy", StringComparison.Ordinal))
            {
                faults.Enqueue(message.Text);
            }
        };
        await page.RouteAsync(request => new Uri(request).Authority != new Uri(url).Authority, route =>
        {
            faults.Enqueue($"Request to {route.Request.Url}");
            return route.AbortAsync();
        });
        page.SetDefaultTimeout(120_000);
        Assertions.SetDefaultExpectTimeout(120_000);
        await page.GotoAsync(url);
        return new Chromium(playwright, browser, page, faults);
    }

    /// <summary>
    /// Waits until igv.js has painted a track of this kind in this colour, and gives the starts of what it holds.
    /// </summary>
    public async Task<int[]> DrawnAsync(string kind, string colour)
    {
        // These are igv.js's internals; its version is pinned.
        const string Script = """
            ([kind, colour]) => {
              const viewport = window.browser?.trackViews.findLast((view) => view.track.id === kind)?.viewports[0];
              const canvas = viewport?.canvas;
              if (!canvas?.width || !viewport.cachedFeatures?.length) return false;
              const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
              const isPainted = pixels.some((_, at) => at % 4 === 0 && pixels.slice(at, at + 3).join() === colour);
              return isPainted && viewport.cachedFeatures.map((one) => one.start);
            }
            """;
        return await (await page.WaitForFunctionAsync(Script, new[] { kind, colour }, new() { PollingInterval = 200 }))
            .JsonValueAsync<int[]>();
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
        Assert.Empty(faults);
    }
}
