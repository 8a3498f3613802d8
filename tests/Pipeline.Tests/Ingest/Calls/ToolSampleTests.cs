namespace PhyloEpi.Tracks.Pipeline.Tests.Ingest.Calls;

/// <summary>Files that the tools themselves wrote, with totals worked out by awk.</summary>
public sealed class ToolSampleTests
{
    [Theory]
    [InlineData("bismark_NBM1.cov", "bismark-cov", "1", "$5", "$5+$6", "chr21:9437431")]
    [InlineData("bismark_test_data.cov", "bismark-cov", "1", "$5", "$5+$6", "chr1:910855")]
    [InlineData("bismark_NBM1.CpG_report.txt", "bismark-report", "1", "$4", "$4+$5", "chr21:9437431")]
    [InlineData("bismark.CX_report.txt", "bismark-report", "$6==\"CG\"", "$4", "$4+$5", "chr10:3000270 29/30")]
    [InlineData("encode_rrbs_bedMethyl.bed", "encode", "NR>1", "int($10*$11/100+0.5)", "$10", "chr12:10028827")]
    [InlineData("methylkit.myCpG.txt", "methylkit", "NR>1", "int($5*$6/100+0.5)", "$5", "chr21:9764537")]
    [InlineData("bsmap_methratio.txt", "bsmap", "$4==\"CG\"", "$7", "int($6+0.5)", "chr1:13")]
    [InlineData("methylpy_allc.tsv", "allc", "$4~/^CG/", "$5", "$6", "1:4849998")]
    [InlineData("dnmtools_sym.meth", "dnmtools", "1", "int($5*$6+0.5)", "$6", "chr1:163 9/9")]
    [InlineData("dnmtools_allC.meth", "dnmtools", "$4==\"CpG\"", "int($5*$6+0.5)", "$6", "chr1:108")]
    [InlineData("bsseeker2.CGmap", "cgmap", "$4==\"CG\"", "$7", "$8", "chr1:8274")]
    [InlineData("biscuit.bed", "biscuit", "1", "int($4*$5+0.5)", "$5", "chr11:128639 9/9")]
    [InlineData("epp_bock.bed", "epp", "split(substr($4,2),r,\"/\")", "r[1]", "r[2]", "chr1:10562 13/14")]
    [InlineData("dss.txt", "dss", "NR>1", "$4", "$3", "chr18:3014903 2/26")]
    public void TotalsEqualThoseOfAwk(
        string name, string format, string isCpg, string methylated, string total, string site)
    {
        var path = Repository.SharedData($"formats/{name}");
        var result = Read(path);

        var program = $"$1!~/^chr(Base)?$/ {{rows++}} {isCpg} {{m+={methylated}; n+={total}}} END {{print rows, m, n}}";
        Assert.Equal(
            Command.Run("awk", program, path).Succeeded().Trim(),
            $"{result.Account.Read} {result.Sites.Sum(row => row.Methylated[0])} "
            + $"{result.Sites.Sum(row => row.Total[0])}");
        Assert.Equal(format, result.Account.Format);
        Assert.Contains(result.Lines, line => $"{line} ".StartsWith($"{site} ", StringComparison.Ordinal));
    }

    [Fact]
    public void BismarksTwoFilesOfOneSampleAgree()
    {
        var result = Read(
            Repository.SharedData("formats/bismark_NBM1.cov"),
            Repository.SharedData("formats/bismark_NBM1.CpG_report.txt"));

        // The report is the shorter file. Its strands also place the coverage file's lone rows on the G.
        MergedSite[] shared = [.. result.Sites.Where(site => site.Total.All(total => total > 0))];
        Assert.InRange(shared.Length, 100, 187);
        Assert.All(
            shared, site => Assert.Equal((site.Methylated[0], site.Total[0]), (site.Methylated[1], site.Total[1])));
        Assert.DoesNotContain(result.Sites, site => site.Start <= shared[^1].Start && site.Total[1] == 0);
    }

    private static Ingested Read(params string[] paths)
    {
        using var study = new TestStudy();
        var names = File.ReadLines(paths[0])
            .Select(line => line.Split('\t')[paths[0].Contains("methylkit") ? 1 : 0])
            .Distinct()
            .Except(["chr"]);
        study.Options = study.Options with
        {
            Genome = "any",
            ChromSizes = study.Folder.Write("sizes", string.Concat(names.Select(name => $"{name}\t250000000\n")))
        };
        foreach (var path in paths)
        {
            study.List(path, "A");
        }

        return study.Run();
    }
}
