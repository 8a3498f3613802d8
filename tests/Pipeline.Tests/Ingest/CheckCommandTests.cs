using PhyloEpi.Tracks.Precompute.Ingest;

namespace PhyloEpi.Tracks.Pipeline.Tests.Ingest;

public sealed class CheckCommandTests : IDisposable
{
    private readonly TestStudy study = new();

    public void Dispose() => study.Dispose();

    [Fact]
    public void CheckPrintsWhatItDetected()
    {
        study.Add("chr1 11 11 50 1 1; chr1 12 12 0 0 1; lambda 5 5 0 0 1").Add("1 11 + CGA 1 2 1");
        var genes = study.Folder.Write("genes.bed", "chr1\t1\t90\tAbc\n");

        var output = Command.PhyloEpi(["check", .. Arguments(study.Options), "--genes", genes]).Succeeded();

        string[] expected =
        [
            "Without data: C, D",
            "b.txt  allc  B",
            "a.txt  'chr1 11 11 50 1 1' means chr1:11, 1 of 2 reads methylated",
            "Sites: 1\n",
            "3 rows = 1 kept + 1 merged + 1 unknown sequence",
            "Genes: 1",
            "No problem was found.",
        ];
        Assert.All(expected, part => Assert.Contains(part, output));
    }

    [Fact]
    public void CheckNamesEveryFileWithAFaultBeyondItsStart()
    {
        string[] rows = [.. Enumerable.Range(1, 500).Select(site => $"chr1 {9 * site} {9 * site} 50 1 1")];
        study.Add([.. rows, "chr1 9000"]).Add([.. rows, "chrM 99999 99999 0 0 1"]);

        var message = Command.PhyloEpi(["check", .. Arguments(study.Options)]).Refused();

        Assert.Contains("a.txt, line 501", message);
        Assert.Contains("b.txt, line 501", message);
    }

    [Fact]
    public void BuildReportsTheCheapErrorsBeforeItWritesAnything()
    {
        study.List("absent.cov", "A").Add("chr1 11 11 50 1 1", "bismak");

        Assert.Contains(
            "2 problems",
            Command.PhyloEpi(["build", .. Arguments(study.Options), "--out", study.Folder["out"]]).Refused());
        Assert.False(Path.Exists(study.Folder["out"]));
    }

    [Fact]
    public void ATwoBitReferenceMakesAnAssemblyHub()
    {
        var sequence = string.Concat(File.ReadLines(Repository.SharedData("formats/twobit_volvox.fa")).Skip(1)
            .TakeWhile(line => line is not ['>', ..]));
        int[] cpgs = [.. Enumerable.Range(0, 5_000)
            .Where(start => sequence.AsSpan(start, 2).Equals("CG", StringComparison.OrdinalIgnoreCase))];
        study.Add(cpgs.Select(start => $"ctgA {start + 1} {start + 2} 0 0 4"))
            .Add(cpgs.Select(start => $"ctgA {start} + CpG {start % 2} 4"));
        var reference = Repository.SharedData("formats/twobit_volvox.2bit");

        string[] inputs = [.. Arguments(study.Options with { Genome = "volvox" }), "--reference", reference];
        var summary = Command.PhyloEpi(["build", .. inputs, "--paper-only", "--out", study.Folder["out"]]).Succeeded();

        Assert.Contains("100.0% on a CpG of the reference", summary);
        var sites = Command.PhyloEpi("query", study.Folder["out"]).Succeeded().TrimEnd().Split('\n').Skip(1);
        Assert.Equal(cpgs.Select(start => $"{start}"), sites.Select(line => line.Split('\t')[1]));
        var twoBitPath = File.ReadLines(study.Folder["out/hub.txt"])
            .Single(line => line.StartsWith("twoBitPath ", StringComparison.Ordinal)).Split(' ')[1];
        Assert.Equal(File.ReadAllBytes(reference), File.ReadAllBytes(study.Folder[$"out/{twoBitPath}"]));
    }

    internal static string[] Arguments(StudyOptions options) =>
        ["--samples", options.Samples, "--tree", options.Tree!, "--genome", options.Genome];
}
