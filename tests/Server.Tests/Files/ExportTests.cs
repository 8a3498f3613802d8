using System.IO.Compression;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using PhyloEpi.Tracks.Server.Tests.Fixtures;
using static Microsoft.Playwright.Assertions;

namespace PhyloEpi.Tracks.Server.Tests.Files;

/// <summary>Exported sites: what they hold, and their viewer in Chromium behind plain nginx.</summary>
public sealed class ExportTests(ServedStudy study) : IDisposable
{
    private readonly TempFolder folder = new();

    private string Site => folder["site"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task TheThreeStepsWorkOnAPlainHostAndOnAPhone()
    {
        Export(study.Folder).Succeeded();
        using var nginx = Nginx.Hosting(Site);
        await using var chromium = await Chromium.OpenAsync(nginx.Url);
        var page = chromium.Page;
        List<string> failures = [];
        page.Response += (_, response) => failures.AddRange(response.Status >= 400 ? [response.Url] : []);
        await chromium.AssertUsableAsync();
        await page.Locator("svg.figure a").Filter(new() { HasText = "→ B:" }).ClickAsync();
        await Expect(page.Locator("#detail h2")).ToHaveTextAsync("Stem → B");
        await chromium.AssertUsableAsync();

        // The whole gene, in bins.
        await chromium.SearchAsync("rnf220");
        await Expect(page.Locator(".title")).ToContainTextAsync(
            $"Rnf220 · 11.0 kb · {AwkwardStudy.Sites.Count(site => site.Touches("chr1", 1000, 12_000))} CpGs");
        await Expect(page.Locator("svg.figure")).ToContainTextAsync("a column is a bin of");
        await chromium.DrawnAsync("state", "178,24,43");
        await chromium.AssertUsableAsync();

        await page.SetViewportSizeAsync(390, 844);
        var known = AwkwardStudy.Sites.First(site => site.Reads.All(cell => cell[0].Total > 0 && cell[1].Total > 0));
        await page.GotoAsync($"{nginx.Url}?region={known.Chrom}:{known.Start + 1}&site={known.Start + 1}");
        await Expect(page.Locator(".site-card tbody tr")).ToHaveCountAsync(known.Reads.Length);
        var shown = await page.Locator(".site-card tbody td:nth-child(2)").AllTextContentsAsync();
        Assert.Equal(
            known.Reads.SelectMany(cell => cell).Select(reads => (double)reads.Methylated / reads.Total),
            shown.SelectMany(cell => cell.Split(", ")).Select(Tsv.Number),
            (level, rounded) => Math.Abs(level - rounded) < 0.00501);
        await chromium.AssertUsableAsync();

        await page.GetByText("Hub, UCSC and IGV").ClickAsync();
        await Expect(page.Locator("a.url")).ToHaveTextAsync($"{nginx.Url}hub.txt");
        var igv = await page.GetByText("Open in IGV desktop").GetAttributeAsync("href");
        Assert.Contains($"?file={Uri.EscapeDataString($"{nginx.Url}igv.xml")}&locus=", igv);
        Assert.DoesNotContain("genome=", igv);
        await page.GetByText("Report", new() { Exact = true }).ClickAsync();
        await page.GetByRole(AriaRole.Link, new() { Name = "the viewer" }).ClickAsync();
        await chromium.AssertUsableAsync();
        Assert.Empty(failures);
    }

    [Fact]
    public async Task TwoHundredCellTypesFoldAndAChromosomeComesInBins()
    {
        BuildWideStudy();
        Export(folder["wide"], "--tracks", "sites").Succeeded();
        using var nginx = Nginx.Hosting(Site);
        await using var chromium = await Chromium.OpenAsync($"{nginx.Url}?region=chr1");
        var page = chromium.Page;

        // Too wide for single sites: the first half is unmethylated and the second methylated, in every cell type.
        await Expect(page.Locator(".title")).ToContainTextAsync("about 1,600 CpGs");
        await Expect(page.Locator(".cells")).ToHaveAttributeAsync("data-columns", "100");
        var width = (await page.Locator(".cells").BoundingBoxAsync())!.Width;
        foreach (var (share, expected) in new[] { (0.495f, @"7,841\sT0: .* 0.10"), (0.505f, @"8,001\sT0: .* 0.90") })
        {
            await page.Locator(".cells").HoverAsync(new() { Position = new() { X = share * width, Y = 3 } });
            await Expect(page.Locator(".cells title")).ToHaveTextAsync(new Regex(expected));
        }

        // Across the edge of two tiles, which have 256 sites here.
        await page.GotoAsync($"{nginx.Url}?window=chr1:2501-2600&compare=T199");
        await Expect(page.Locator(".cells")).ToHaveAttributeAsync("data-columns", "10");
        var folds = page.Locator("svg.figure a").Filter(new() { HasText = "Fold or unfold" });
        var names = page.Locator("svg.figure text").Filter(new() { HasTextRegex = new Regex(@"^T\d+( \+\d+)?$") });
        await Expect(names.Filter(new() { HasText = "T199" })).ToHaveCountAsync(1);
        Assert.InRange(await names.CountAsync(), 20, 30);
        await folds.Filter(new() { HasTextRegex = new Regex("T1$") }).ClickAsync();
        await Expect(names.Nth(1)).ToHaveTextAsync("T1 +118");
        await chromium.AssertUsableAsync();
    }

    [Fact]
    public async Task RealRegionsShowTheirSpansTheirSamplesAndTheirEnrichment()
    {
        var data = Repository.SharedData("loyfer2023-blood");
        var dataset = folder["human-blood"];
        string[] build =
        [
            "build", "--samples", $"{data}/samples.tsv", "--tree", $"{data}/lineage.nwk", "--genome", "hg19",
            "--genes", Repository.SharedData("enrichment/GREATv4.genes.hg19.tsv.gz"), "--out", dataset,
        ];
        Command.PhyloEpi(build).Succeeded();
        Export(dataset, "--tracks", "changes").Succeeded();
        using var nginx = Nginx.Hosting(Site);
        await using var chromium = await Chromium.OpenAsync($"{nginx.Url}?direction=loss&sort=Change");
        var page = chromium.Page;
        await chromium.AssertUsableAsync();
        await chromium.PictureAsync("study.png");

        var region = Tsv.Rows(Command.PhyloEpi("query", dataset, "chr22").Succeeded())[0];
        var (first, last) = (Tsv.Number(region["start"]) + 1, Tsv.Number(region["end"]));
        await chromium.SearchAsync($"chr22:{first}-{last}");
        await page.GetByText("Values at one region").ClickAsync();
        await Expect(page.Locator(".site-card h3")).ToHaveTextAsync($"The region at chr22:{first:N0}-{last:N0}");
        var row = page.Locator(".site-card tr", new() { Has = page.GetByText("B", new() { Exact = true }) });
        var cells = await row.Locator("td").AllTextContentsAsync();
        Assert.Equal(Tsv.Number(region["B.level"]), cells[1].Split(", ").Average(Tsv.Number), tolerance: 0.006);

        // A set made of the branch's own losses.
        var losses = Command.PhyloEpi(
            "query", dataset, "--table", "changes", "--branch", "B", "--direction", "loss", "--format", "bed");
        Command.PhyloEpi([.. build, "--features", folder.Write("planted.bed", losses.Succeeded())]).Succeeded();
        Export(dataset).Succeeded();
        await page.GotoAsync($"{nginx.Url}?branch=B&direction=loss");
        await Expect(page.Locator(".sets tbody tr").First).ToContainTextAsync("planted");
        await chromium.AssertUsableAsync();
        await page.Locator("[data-place]").First.ClickAsync();
        await Expect(page.Locator("#detail")).ToContainTextAsync("It overlaps planted");
        await Expect(page.Locator("svg.figure")).ToContainTextAsync("features");
    }

    [Fact]
    public void ReadCountsAndFoldersAreLeftOutUnlessAskedFor()
    {
        Directory.CreateDirectory(folder["patient+7"]);
        var rows = Enumerable.Range(1, 50).Select(site => $"chr1\t{10 * site}\t{10 * site}\t25\t1\t3\n");
        folder.Write("patient+7/a.cov", string.Concat(rows));
        folder.Write("patient+7/b.cov", string.Concat(rows.Skip(1)));
        Build("named", "(B)A;", "A\tpatient+7/a.cov\nB\tpatient+7/b.cov\n");

        var asked = Export(folder["named"], "--reads", "--paths", "--email", "a@b.edu");
        Assert.Contains("with each sample's read counts", asked.Succeeded());
        Assert.DoesNotContain("--email", asked.Error);
        Assert.Contains("\nemail a@b.edu\n", File.ReadAllText($"{Site}/hub.txt"));
        Assert.Contains(Contents(), text => text.Contains("patient"));
        Assert.Contains(Contents(), text => text.Contains("\"total0\""));

        // Nothing stays of the export before, but the user's own files do.
        folder.Write("site/CNAME", "example.org");
        var plain = Export(folder["named"], "--tracks", "level,state_B");
        Assert.Matches(@"Size +\d+\.\d MB in \d+ files", plain.Succeeded());
        Assert.Contains("a real --email", plain.Error);
        Assert.DoesNotContain(Contents(), text => text.Contains("patient") || text.Contains("\"total0\""));
        Assert.DoesNotContain(Contents(), text => text.Contains(folder.Path));
        Assert.True(File.Exists(folder["site/CNAME"]));
        Assert.Empty(Directory.GetFiles(Site, "*.arrow", SearchOption.AllDirectories));

        var named = Regex.Matches(File.ReadAllText($"{Site}/hub.txt"), @"^\w+ (data/.*)$", RegexOptions.Multiline);
        Assert.All(named, file => Assert.True(File.Exists($"{Site}/{file.Groups[1]}"), file.Value));
        Assert.Equal(
            ["level_A.bw", "level_B.bw", "state_B.bb"],
            Directory.GetFiles($"{Site}/data", "*.b?", SearchOption.AllDirectories).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void MistakesAndDamageAreRefusedAndNothingIsOverwritten()
    {
        var copy = study.CopyTo(folder, "toy");
        Assert.Contains("no earlier export", Command.PhyloEpi("export", copy, "--out", copy).Refused());
        Assert.Contains("no track 'levle'", Export(copy, "--tracks", "levle").Refused());
        Assert.Contains("an address", Export(copy, "--email", "me").Refused());

        var track = Directory.GetFiles(copy, "rate.bw", SearchOption.AllDirectories).Single();
        File.WriteAllBytes(track, [.. File.ReadAllBytes(track).Reverse()]);
        Assert.Contains("rate.bw is damaged", Export(copy).Refused());
        Assert.Empty(Directory.GetFileSystemEntries(Site));
    }

    [Fact]
    public void TheTutorialEndsInASiteWithChanges()
    {
        var blocks = File.ReadAllText(Repository.File("docs/tutorial.md")).Split("```sh\n").Skip(1);
        var commands = string.Concat(blocks.Select(block => block.Split("```")[0]));
        var script = $"cd '{folder.Path}'; PATH='{AppContext.BaseDirectory}':$PATH\n{commands}";

        Assert.Contains("Exported 'blood' (SIMULATED data)", Command.Run("sh", "-ec", script).Succeeded());
        var changes = Tsv.Rows(File.ReadAllText($"{Site}/tables/changes.tsv"));
        Assert.Contains(changes, change => Tsv.Number(change["q_value"]) <= 0.05);
    }

    private CommandResult Export(string dataset, params string[] options) =>
        Command.PhyloEpi(["export", dataset, "--out", Site, .. options]);

    private IEnumerable<string> Contents()
    {
        foreach (var path in Directory.GetFiles(Site, "*", SearchOption.AllDirectories))
        {
            using var file = File.OpenRead(path);
            using var text = new StreamReader(
                Path.GetExtension(path) == ".bin" ? new GZipStream(file, CompressionMode.Decompress) : file);
            yield return text.ReadToEnd();
        }
    }

    // A tree of three children to a node, with a CpG every ten bases.
    private void BuildWideStudy()
    {
        const int CellTypes = 200;
        var rows = Enumerable.Range(0, 1600).Select(site =>
            $"chr1\t{(10 * site) + 1}\t{(10 * site) + 1}\t{(site < 800 ? "10\t1\t9" : "90\t9\t1")}\n");
        var sheet = Enumerable.Range(0, CellTypes)
            .Select(node => $"T{node}\t{folder.Write($"{node}.cov", string.Concat(rows.SkipLast(node % 2)))}\n");
        Build("wide", $"{Newick(0)};", string.Concat(sheet));

        static string Newick(int node) =>
            Enumerable.Range((3 * node) + 1, 3).Where(child => child < CellTypes).ToList() is [_, ..] children
                ? $"({string.Join(',', children.Select(Newick))})T{node}"
                : $"T{node}";
    }

    private void Build(string name, string tree, string sheet) => Command.PhyloEpi(
        "build", "--samples", folder.Write("samples.tsv", $"cell_type\tfile\n{sheet}"),
        "--tree", folder.Write("tree.nwk", tree), "--genome", "toy", "--paper-only",
        "--chrom-sizes", folder.Write("toy.sizes", "chr1\t16000\n"), "--out", folder[name]).Succeeded();
}
