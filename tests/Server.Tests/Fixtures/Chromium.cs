using System.Collections.Concurrent;
using Deque.AxeCore.Playwright;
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

    public static async Task<Chromium> OpenAsync(string url)
    {
        Repository.Require(File.Exists(Program), "chromium");
        var playwright = await Playwright.CreateAsync();
        var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = Program });
        var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1280, Height = 800 } });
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

    public async Task SearchAsync(string text)
    {
        await page.GetByLabel("Gene, region or position").FillAsync(text);
        await page.Keyboard.PressAsync("Enter");
    }

    /// <summary>Takes a picture of the manual anew, if asked to.</summary>
    public async Task PictureAsync(string name)
    {
        if (Environment.GetEnvironmentVariable("PHYLOEPI_PICTURES") is not null)
        {
            await page.ScreenshotAsync(new() { Path = Repository.File($"docs/images/{name}") });
        }
    }

    /// <summary>The text of the file that a button saves.</summary>
    public async Task<string> SavedByAsync(string label)
    {
        var button = page.GetByRole(AriaRole.Button, new() { Name = label }).First;
        var download = await page.RunAndWaitForDownloadAsync(() => button.ClickAsync());
        return await File.ReadAllTextAsync(await download.PathAsync());
    }

    /// <summary>Nothing reaches beyond the screen or its figure, and axe-core finds nothing serious.</summary>
    public async Task AssertUsableAsync()
    {
        const string CutOff = """
            () => [...document.querySelectorAll("header *, aside *, #detail > *, #detail text")].filter((part) => {
              const own = part.getBoundingClientRect();
              const frame = (part.ownerSVGElement ?? document.documentElement).getBoundingClientRect();
              const isBeyond = own.left < frame.left - 3 || own.right > frame.right + 3;
              return isBeyond && own.width > 0 && part.checkVisibility();
            }).map((part) => part.outerHTML.slice(0, 200))
            """;
        await page.WaitForFunctionAsync("""
            () => {
              const figure = document.querySelector("svg.figure");
              const isBusy = document.querySelector("[aria-busy]");
              return figure && !isBusy && figure.clientWidth === figure.parentNode.clientWidth;
            }
            """);
        Assert.Empty(await page.EvaluateAsync<string[]>(CutOff));
        var violations = (await page.RunAxe()).Violations.Where(rule => rule.Impact is "serious" or "critical");
        Assert.Empty(violations.Select(rule => $"{rule.Id}: {rule.Nodes[0].Html}"));
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
        Assert.True(faults.IsEmpty, string.Join('\n', faults));
    }
}
