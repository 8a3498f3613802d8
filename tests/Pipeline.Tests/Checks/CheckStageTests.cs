using System.Globalization;
using System.IO.Compression;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Model.Samples;
using PhyloEpi.Tracks.Pipeline.Tests.Build;
using PhyloEpi.Tracks.Precompute.Ingest;

namespace PhyloEpi.Tracks.Pipeline.Tests.Checks;

/// <summary>Mishaps in a simulated study of blood, from the files to the tables.</summary>
public sealed class CheckStageTests : IDisposable
{
    private readonly TempFolder folder = new();

    public CheckStageTests() => Command.PhyloEpi(
        "simulate", "--design", "crossed", "--sites", "12000", "--changes", "120", "--out", folder["calls"])
        .Succeeded();

    private string[] Study =>
        ["--samples", folder["calls/samples.tsv"], "--tree", folder["calls/lineage.nwk"], "--genome", "mm9"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ASoundStudyIsCountedAndNotDoubted()
    {
        var dataset = Builds.Run(folder["built"], Study);

        var samples = Builds.Query(dataset, "--table", "samples");
        Assert.Equal(
            ["cell_type", "file", "column", "donor", "sites", "depth", "mean_level", "flags", "looks_like"],
            samples[0].Keys.Take(9));
        Assert.All(samples, sample => Assert.Equal(("NA", "true"), (sample["flags"], sample["checked"])));
        var reads =
            Array.ConvertAll(Rows("ERY_2"), row => (Methylated: Number(row[4]), All: Number(row[4]) + Number(row[5])));
        var ery = samples.Single(sample => sample["file"] == "ERY_2.cov.gz");
        Assert.Equal(("ERY", "donor2", $"{reads.Length}"), (ery["cell_type"], ery["donor"], ery["sites"]));
        Assert.Equal(reads.Average(site => site.All), Number(ery["depth"]), tolerance: 1e-4);
        Assert.Equal(reads.Average(site => site.Methylated / site.All), Number(ery["mean_level"]), tolerance: 1e-5);

        var changes = Builds.Query(dataset, "--table", "changes", "--max-q", "0.05");
        Assert.All(changes, change => Assert.Equal("NA", change["caveat"]));
        var branches = Builds.Query(dataset, "--table", "branches");
        Assert.Equal(
            ["branch", "parent", "length", "gains", "losses", "global_delta", "support", "better_parent"],
            branches[0].Keys.Take(8));
        Assert.All(branches, branch =>
        {
            var own = changes.Where(change => change["branch"] == branch["branch"]).ToList();
            Assert.Equal($"{own.Count(change => change["direction"] == "gain")}", branch["gains"]);
            Assert.Equal($"{own.Count(change => change["direction"] == "loss")}", branch["losses"]);
            Assert.Equal(0, Number(branch["global_delta"]), tolerance: 0.02);
            Assert.Equal("NA", branch["better_parent"]);
        });
    }

    [Fact]
    public void ASwapIsFlaggedByCheckAndBuildAndMarksTheChangesThatRestOnIt()
    {
        var mono = Rows("MONO_1");
        Write("MONO_1", Rows("CD4_1"));
        Write("CD4_1", mono);

        var said = Command.PhyloEpi(["check", .. Study]).Succeeded();
        Assert.Contains("MONO_1 (MONO_1.cov.gz) has the flag 'swapped': it looks like CD4", said);
        Assert.DoesNotContain("No problem", said);

        var summary = Command.PhyloEpi(["build", .. Study, "--out", folder["built"]]).Succeeded();
        Assert.Contains("2 of 26 FLAGGED (MONO_1, CD4_1)", summary);
        var dataset = Dataset.Open(folder["built"]);
        Assert.Equal(["MONO_1 swapped CD4", "CD4_1 swapped MONO"], Flags(dataset));
        Assert.All(Builds.Query(dataset, "--table", "changes"), change =>
        {
            var restsOnThem = change["branch"] is "MONO" or "CD4";
            Assert.True(change["kind"] == "gradual" || change["caveat"] == (restsOnThem ? "sample" : "NA"));
        });
    }

    [Fact]
    public void TheFirstRowsOfTheFilesShowASwapToo()
    {
        var sheet = File.ReadAllText(folder["calls/samples.tsv"]);
        folder.Write("calls/samples.tsv", sheet.Replace("CD4_1", "*").Replace("CD8_2", "CD4_1").Replace("*", "CD8_2"));
        using var study = Precompute.Ingest.Study.Open(
            new StudyOptions { Samples = Study[1], Tree = Study[3], Genome = "mm9" });

        // The two are sisters, so it is their files' names that clear their replicates.
        var findings = StudyCheck.OfFirstRows(study, threads: 2)!.Samples.Findings;
        Assert.Equal(["CD4_1", "CD8_2"], findings.Select(finding => study.Samples[finding.Sample].Name));
        Assert.All(findings, finding => Assert.Equal(SampleFault.Swapped, finding.Flag));
    }

    [Fact]
    public void MisreadFilesAreFlaggedAndSpoilNoOtherSample()
    {
        const int Shift = 5;
        string Moved(string position) => $"{Number(position) + Shift}";
        string[] Inverted(string[] row) => [.. row[..3], $"{100 - Number(row[3])}", row[5], row[4]];
        string[] Shifted(string[] row) => [row[0], Moved(row[1]), Moved(row[2]), .. row[3..]];
        Write("GMP_2", Rows("GMP_2").Select(Inverted));
        Write("CLP_1", Rows("CLP_1").Select(Shifted));

        var dataset = Builds.Run(folder["built"], Study, "--paper-only");

        Assert.Equal(["GMP_2 inverted NA", "CLP_1 disjoint NA"], Flags(dataset));
        Assert.All(Builds.Query(dataset, "--table", "branches"), branch =>
            Assert.Equal(("NA", "NA", "NA"), (branch["gains"], branch["global_delta"], branch["better_parent"])));
    }

    [Fact]
    public void AMisplacedLeafGetsABetterParentAndItsChangesACaveat()
    {
        folder.Write("calls/lineage.nwk", "(((((MONO,GRAN,BCELL)GMP,(ERY)MEP)CMP,(CD4,CD8)CLP)MPP2)MPP1)HSC;");

        var dataset = Builds.Run(folder["built"], Study);

        var doubted =
            Assert.Single(Builds.Query(dataset, "--table", "branches"), branch => branch["better_parent"] != "NA");
        Assert.Equal(("BCELL", "CLP"), (doubted["branch"], doubted["better_parent"]));
        var changes = Builds.Query(dataset, "--table", "changes", "--branch", "BCELL");
        Assert.NotEmpty(changes);
        Assert.All(changes, change => Assert.Equal("tree", change["caveat"]));
        Assert.Empty(Flags(dataset));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static IEnumerable<string> Flags(Dataset dataset) => Builds.Query(dataset, "--table", "samples")
        .Where(sample => sample["flags"] != "NA")
        .Select(sample => $"{sample["name"]} {sample["flags"]} {sample["looks_like"]}");

    private string[][] Rows(string sample)
    {
        var file = File.OpenRead(folder[$"calls/{sample}.cov.gz"]);
        using var text = new StreamReader(new GZipStream(file, CompressionMode.Decompress));
        return [.. text.ReadToEnd().TrimEnd().Split('\n').Select(line => line.Split('\t'))];
    }

    // Compression is told by content, so plain text will do.
    private void Write(string sample, IEnumerable<string[]> rows) =>
        folder.Write($"calls/{sample}.cov.gz", string.Concat(rows.Select(row => string.Join('\t', row) + "\n")));
}
