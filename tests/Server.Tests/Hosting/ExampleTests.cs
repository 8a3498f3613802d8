using PhyloEpi.Tracks.Server.Tests.Fixtures;

namespace PhyloEpi.Tracks.Server.Tests.Hosting;

/// <summary>What the examples and the docs tell users to run.</summary>
public sealed class ExampleTests(ServedStudy study)
{
    [Fact]
    public async Task ThePythonExamplePrintsTheTopRegion()
    {
        var output = Command.Run(
            Command.Python, "examples/python/query_sites.py", study.Server.Host.GrpcAddress, "toy").Succeeded();
        var top = (await study.Server.RowsAsync("toy", "regions", "ranked=true"))[0];
        var sites = AwkwardStudy.Sites.Where(
            site => site.Touches((string)top["chrom"]!, (int)top["start"]!, (int)top["end"]!));
        var rows = Tsv.Rows(output[(output.IndexOf('\n') + 1)..]);
        Assert.StartsWith($"{top["name"]}", output);
        Assert.Equal(
            sites.Select(site => site.Level(4)),
            rows.Select(row => Tsv.Number(row["B"])),
            (one, other) => one.Equals(other) || Math.Abs(one - other) < 0.006);
    }

    [Fact]
    public async Task TheCurlExampleWorksBehindNginxWithOneOfTwoServersStopped()
    {
        var stopped = await RunningServer.StartAsync([study.Folder]);
        using var nginx = Nginx.Before(stopped.Host.Url, study.Server.Host.Url);
        var withBoth = Run();
        await stopped.DisposeAsync();

        Assert.Equal(withBoth, Run());
        Assert.Contains(await study.Server.TextAsync("v1/datasets/toy/sites.tsv?gene=Rnf220&category=fast"), withBoth);
        Assert.Contains($"{nginx.Url}toy/data/", withBoth);

        string Run()
        {
            var output = Command.Run("sh", "examples/curl/tour.sh", nginx.Url.TrimEnd('/'), "toy", "Rnf220")
                .Succeeded();
            return string.Join(
                ',', output.Split(',').Where(field => !field.Contains("downloadTime", StringComparison.Ordinal)));
        }
    }
}
