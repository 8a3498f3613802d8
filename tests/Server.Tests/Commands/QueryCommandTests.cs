using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using PhyloEpi.Tracks.Queries.Text;
using PhyloEpi.Tracks.Server.Tests.Fixtures;

namespace PhyloEpi.Tracks.Server.Tests.Commands;

public sealed class QueryCommandTests(ServedStudy study)
{
    [Theory]
    [InlineData("--posteriors")]
    [InlineData("4:1-9,000 --format json --category fast,slow --cell-type =1+1")]
    [InlineData("--table regions --max-gap 40 --format bed")]
    [InlineData("rnf220 --table changes --branch B --max-q 0.05 --format bedgraph")]
    public void AFolderAndItsUrlPrintTheSameBytes(string options)
    {
        var local = Query(options.Split(' '));
        Assert.True(local.Length > 40, local);
        Assert.Equal(
            local,
            Command.PhyloEpi(["query", $"{study.Server.Host.Url}toy/hub.txt", .. options.Split(' ')]).Succeeded());
    }

    [Fact]
    public async Task EveryColumnHoldsWhatGrpcGives()
    {
        var rows = Tsv.Rows(Query("--posteriors"));
        var sites = await study.Server.SitesAsync(new() { Dataset = "toy", Posteriors = true });
        Assert.Equal(["chrom", "start", "end", "category", "rate", "Stem.state", "Stem.level"], rows[0].Keys.Take(7));
        Assert.Equal(AwkwardStudy.Sites.Length, rows.Length);
        foreach (var (row, site) in rows.Zip(sites))
        {
            Assert.Equal(
                ($"{site.Start}", site.Category, $"{site.States[3]}"),
                (row["start"], row["category"], row["'=1+1.state"]));
            Assert.Equal(site.Gene switch { "" => "NA", "=1+1" => "'=1+1", var gene => gene }, row["gene"]);
            var chances = site.Posteriors;
            IList<float>[] lists =
                [site.Levels, site.Estimates, chances.Lower, chances.Upper, chances.PU, chances.PP, chances.PM];
            Assert.Equal(
                [site.Rate, site.PChange, .. lists.Select(list => list[2])],
                "rate p_change .level .estimate .lower .upper .p_u .p_p .p_m".Split(' ')
                    .Select(name => Tsv.Number(row[name[0] == '.' ? $"CD4+ T{name}" : name])),
                (double one, double other) => one.Equals(other) || Math.Abs(one - other) < 1e-6);
            Assert.True(chances.Lower[2] <= chances.Upper[2]);
            Assert.Equal(1, chances.PU[2] + chances.PP[2] + chances.PM[2], 0.002);
        }
    }

    [Fact]
    public async Task JsonIsTheApisWithAllPagesInOne()
    {
        var printed = JsonNode.Parse(Query("--format", "json"))!;
        Assert.Equal(
            await study.Server.RowsAsync("toy", "sites", ""), printed["sites"]!.AsArray(), JsonNode.DeepEquals);
        Assert.Equal(AwkwardStudy.CellTypes, printed["cellTypes"]!.AsArray().GetValues<string>());
    }

    [Fact]
    public void ItEndsQuietlyWhenItsReaderDoesAndSharesAFile()
    {
        using var folder = new TempFolder();
        var script = """
            set -o pipefail
            "$0" query "$1" --posteriors | head -c 5
            { "$0" query "$1" chr1:1 --format bed; echo end; } > "$2"
            """;
        var result = Command.Run("bash", "-c", script, Command.PhyloEpiPath, study.Folder, folder["both"]);
        Assert.Equal(("chrom", ""), (result.Succeeded(), result.Error));
        Assert.Matches("^chr1\t0\t2\t\\w+\nend\n$", File.ReadAllText(folder["both"]));
    }

    [Theory]
    [InlineData("chr9:1-5", "no chromosome 'chr9'")]
    [InlineData("--branch B", "--branch goes with --table changes")]
    [InlineData("--format csv", "tsv, json, bed, bedgraph")]
    [InlineData("--intervals LICENSE", "is not BED")]
    public void ARefusalPrintsNoRows(string options, string message)
    {
        foreach (var source in new[] { study.Folder, $"{study.Server.Host.Url}toy" })
        {
            var result = Command.PhyloEpi(["query", source, .. options.Split(' ')]);
            Assert.Contains(message, result.Refused());
            Assert.Empty(result.Output);
        }
    }

    [Fact]
    public void NumbersArePrintedAsTheFrameworkRoundsThem()
    {
        var random = new Random(1);
        var line = new LineWriter();
        float[] edges = [0, 1, 0.1f, 0.8f, 1e-4f, 0.99999994f, 0.099999994f, 0.009999999f, 1e-30f, -0.25f, 2.5f];
        var fractions = Enumerable.Range(0, 200_000).Select(_ => MathF.Pow(10, -5 * random.NextSingle()));
        foreach (var number in edges.Concat(fractions))
        {
            line.Number(number);
            line.EndLine();
            Assert.Equal(
                Tsv.Number(((double)number).ToString("G7", CultureInfo.InvariantCulture)),
                Tsv.Number(Encoding.UTF8.GetString(line.Drain().Span)));
        }
    }

    private string Query(params string[] options) => Command.PhyloEpi(["query", study.Folder, .. options]).Succeeded();
}
