using System.IO.Compression;
using PhyloEpi.Tracks.Pipeline.Tests.Build;

namespace PhyloEpi.Tracks.Pipeline.Tests.Simulation;

public sealed class SimulationTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ABuildOfTheSimulationFindsTheTruth()
    {
        Command.PhyloEpi("simulate", "--sites", "40,000", "--out", folder["calls"]).Succeeded();
        var dataset = Builds.Run(folder["out"],
            ["--samples", folder["calls/samples.tsv"], "--tree", folder["calls/lineage.nwk"], "--genome", "mm9"],
            "--paper-only");
        using var truthText =
            new StreamReader(new GZipStream(File.OpenRead(folder["calls/truth.tsv.gz"]), CompressionMode.Decompress));
        var truth = Builds.Rows(truthText.ReadToEnd());
        var found = Builds.Query(dataset);
        var cells = truth.Zip(found).SelectMany(site => dataset.Tree.Names.Select(name =>
            (IsImputed: site.Second[$"{name}.level"] == "NA",
                IsRight: site.First[$"{name}.state"] == site.Second[$"{name}.state"]))).ToList();
        var fitted = dataset.Models.Genome.Parameters;

        Assert.True(dataset.Manifest.Simulated);
        Assert.Equal(40_000, found.Count);
        Assert.Equal(truth.Select(row => (row["chrom"], row["start"])),
            found.Select(row => (row["chrom"], row["start"])));
        Assert.Equal(0.22, cells.Average(cell => cell.IsImputed ? 1 : 0), 0.015);
        Assert.DoesNotContain(cells, cell => !cell.IsImputed && !cell.IsRight);
        Assert.InRange(cells.Where(cell => cell.IsImputed).Average(cell => cell.IsRight ? 1 : 0), 0.75, 0.95);
        Assert.Equal(0.505, fitted.InvariantFraction, 0.04);
        Assert.Equal(0.43, fitted.BranchLengths[dataset.Tree.Find("MPP2")!.Value], 0.06);
        Assert.InRange(dataset.Manifest.Totals.Regions, 500, 2000);
    }

    [Fact]
    public void OnlyTheSeedDecidesTheFiles()
    {
        Assert.Equal(Simulate("--threads", "1"), Simulate("--threads", "3"));
        Assert.NotEqual(Simulate(), Simulate("--seed", "2"));

        byte[] Simulate(params string[] more)
        {
            Builds.Simulated(folder, 2000, more);
            return File.ReadAllBytes(folder["calls/Left_1.cov.gz"]);
        }
    }

    [Theory]
    [InlineData("0", "--sites takes a whole number from 1")]
    [InlineData("many", "not 'many'")]
    [InlineData("2000000000", "has room for")]
    public void AnImpossibleSizeIsRefused(string sites, string message) =>
        Assert.Contains(message, Command.PhyloEpi("simulate", "--sites", sites, "--out", folder["calls"]).Refused());
}
