using PhyloEpi.Tracks.Formats.Bbi;
using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Pipeline.Tests.Ingest.Calls;

public sealed class CallReadingTests : IDisposable
{
    private const string Modkit =
        "chr1 10 11 h 10 + 10 11 0 10 20.00 2 3 5 0 0 0 0; chr1 10 11 m 10 + 10 11 0 10 50.00 5 3 2 0 0 0 0";

    private readonly TestStudy study = new();

    public void Dispose() => study.Dispose();

    [Theory]
    [InlineData("1 11 11 50 1 1; MT 5 5 0 0 2; chrM 9 9 0 0 1", "", "chr1:10 1/2|chrM:4 0/2|chrM:8 0/1")]
    [InlineData(
        "chr2 11 11 50 1 1; chr1 31 31 0 0 2; chr2 5 5 0 0 3; chr1 30 30 100 4 0", "",
        "chr1:29 4/6|chr2:4 0/3|chr2:10 1/2")]
    [InlineData("chr1 1e+05 1e+05 50 70000.0 70000", "", "chr1:99999 70000/140000")]
    [InlineData("chr pos N X; chr1 11 4 1; chr pos N X; # second part; ; chr1 21 4 3", "", "chr1:10 1/4|chr1:20 3/4")]
    [InlineData("freqT freqC coverage strand base chr chrBase; 75 25 4 R 12 chr1 chr1.12", "", "chr1:10 1/4")]
    [InlineData("chr pos A.beta A.cov B.beta B.cov; chr1 11 0.25 4 1 9", "", "chr1:10 1/4")]
    [InlineData("chr start end percent yes no; chr1 11 11 25 1 3", "", "chr1:10 1/4")]
    [InlineData("chr1 1.234567E+06 1234567 25 1 3", "", "chr1:1234566 1/4")]
    [InlineData("chr pos X N; chr1 11 1 4", "", "chr1:10 1/4")]
    [InlineData("chr1 11 4 1", "DSS 0-based", "chr1:11 1/4")]
    [InlineData("chr1 10 11 50 1 1", "bismark-zero", "chr1:10 1/2")]
    [InlineData("chr1 10 11 50 1 1", "bismark-merged", "chr1:9 1/2")]
    [InlineData("chr1 9.437.432 9.437.432 50 1 1", "", "chr1:9437431 1/2")]
    [InlineData("chr1 10 11 25 4", "biscuit percent", "chr1:10 1/4")]
    [InlineData("chr1 10 + CpGx 0.5 2; chr1 20 + CpG 0.5 2; chr1 21 - CpG 0 0", "", "chr1:20 1/2")]
    [InlineData("track~type=bedGraph; chr1 10 11 1; chr1 11 12 0.5", "bismark-bedgraph", "chr1:10 7500/1000000")]
    [InlineData("chr1 10 11 80; chr1 20 21 10", "", "chr1:10 800000/1000000|chr1:20 100000/1000000")]
    [InlineData("chr1 10 12 0.8", "fraction", "chr1:10 800000/1000000")]
    [InlineData("chrom start end A_rep1 A_rep2 AB; chr1 10 12 1/2 NA 0/9", "", "chr1:10 1/2 0/0")]
    public void ReadsWhatTheFileMeans(string text, string format, string expected) =>
        Assert.Equal(expected.Split('|'), study.Add(text, format).Run().Lines);

    [Theory]
    [InlineData("", "no rows of methylation calls")]
    [InlineData("chr1 10 11 50 1 1", "bismark-merged if column 2 is the 1-based position of the C, or bismark-zero")]
    [InlineData("chr1 10 11 0.8", "cannot tell whether the levels are percentages or fractions")]
    [InlineData("chr1 10 11 25 4", "line 1: column 4 should be a fraction from 0 to 1")]
    [InlineData("chr1 10 11 25 4", "chrom start end percent N: 1 of 4 reads methylated")]
    [InlineData(
        "chr1 11 11 50 2 4; chr1 21 21 100 3 3", "line 1: the level 50 does not agree with 2 methylated reads of 6")]
    [InlineData("chr1 1x 11 50 1 1; chr1 21 21 0 0 1; chr1 31 31 0 0 1", "line 1: column 2 should be a position")]
    [InlineData("chr1 11 11 50 1 1; chr1 21 21 0 0 -1; chr1 31 31 0 0 1", "line 2: column 6 should be a count")]
    [InlineData("chr1 11 11 50 1 1; chr1 21 21 0 0 1.000; chr1 31 31 0 0 1", "line 2: column 6 should be a count")]
    [InlineData(
        "chr1 11 11 50 1 1; chr1 1.04E+07 1.04E+07 0 0 1; chr1 31 31 0 0 1", "line 2: column 2 should be a position")]
    [InlineData("chr1 11 11 50 1 1; chr1 21 21 0 0 1; chr1 31 31 0", "line 3: 'chr1 31 31 0' has 4 columns")]
    [InlineData("chr1 11 11 50 1 1; chr1 21 21 0 0 1; chr1 30 31 0 0 1", "line 3: column 3 should be 30")]
    [InlineData("chr pos N X; chr1 11 4 5", "line 2: 5 methylated reads are more than the total of 4")]
    [InlineData(
        "chr19 62000000 62000000 50 1 1",
        "beyond the end of chr19, which has 61,342,430 bases in mm9. The file is probably for another")]
    [InlineData("NC_000067.6 11 11 50 1 1", "sequences that mm9 does not have ('NC_000067.6')")]
    [InlineData("chr1 11 11 50 1 1; chr1 11 11 0 0 1", "1 of 2 rows repeat the position of another, as at chr1 11")]
    [InlineData("chr1 11 + 1 1 CHH CAT", "none of its 1 rows has reads of a CpG (not CpG context: 1)")]
    [InlineData(
        "track~type=\"bedGraph\"~description=\"x~CpG~methylation~counts\"; chr1 10 11 7",
        "does not hold CpG methylation levels")]
    [InlineData("chrom pos X1 Aa; chr1 12 0.5 0.5", "the table has no column for 'A'. The nearest match is 'Aa'")]
    [InlineData("chr1 10.000 10.000 50 1 1", "fit no known format")]
    [InlineData("chr1 1000 2000 50; chr1 2000 3000 60", "fit no known format")]
    public void RefusesWhatCouldBeMisread(string text, string message) =>
        Assert.Contains(message, study.Add(text).Refusal());

    [Theory]
    [InlineData(Hydroxymethyl.Unmethylated, "5/10")]
    [InlineData(Hydroxymethyl.Methylated, "7/10")]
    [InlineData(Hydroxymethyl.Excluded, "5/8")]
    public void AModkitSiteCountsOnce(Hydroxymethyl treatment, string reads)
    {
        study.Add(Modkit).Options = study.Options with { Hydroxymethyl = treatment };
        var result = study.Run();

        Assert.Equal([$"chr1:10 {reads}"], result.Lines);
        Assert.Contains("5hmC", result.Notes);
    }

    [Fact]
    public void EveryRowIsAccountedForAndStrandsAreAddedBeforeTheThreshold()
    {
        study.Add("chr1 11 + 1 1 CG CGA; chr1 12 - 1 0 CG CGA; chr1 21 + 1 1 CG CGA; chr1 31 + 0 0 CG CGA; "
            + "chr1 41 + 0 9 CHG CAG; lambda 5 + 0 9 CG CGA");
        study.Options = study.Options with { MinDepth = 3 };
        var result = study.Run();

        Assert.Equal(["chr1:10 2/3"], result.Lines);
        Assert.Equal((6, 1, 1), (result.Account.Read, result.Account.Kept, result.Account.Merged));
        Assert.Equal(
            ["no reads", "not CpG context", "unknown sequence", "below minimum depth"], result.Account.Dropped.Keys);
    }

    [Fact]
    public void RowsInAnyOrderGiveTheSameSitesAndARareRepeatCountsOnce()
    {
        string[] rows = [.. Enumerable.Range(1, 20_000)
            .Select(site => $"chr{1 + (site % 3)} {site * 7} {site * 7} 50 {site} {site}")];
        var sorted = study.Add(rows).Run();
        string[] shuffled = [.. rows, "chr2 7 7 0 0 1"];
        new Random(1).Shuffle(shuffled);
        using var other = new TestStudy();
        var result = other.Add(shuffled).Run();

        Assert.Equal(sorted.Lines, result.Lines);
        Assert.Equal(1, result.Account.Dropped["repeated position"]);
    }

    [Fact]
    public void TheSheetPicksSamplesFromATableOrFromBiscuit()
    {
        study.Folder.Write(
            "table.csv",
            "chr,start,end,strand,coverage1,numCs1,numTs1,coverage2,numCs2,numTs2\nchr1,12,12,-,5,2,3,9,8,1\n");
        study.Folder.Write("two.bed", "chr1\t10\t11\t0.500\t2\t1.000\t7\n");
        study.List("table.csv", "B", column: "2").List("table.csv", "A", column: "1").List("two.bed", "C", column: "2");

        Assert.Equal(["chr1:10 8/9 2/5 7/7"], study.Run().Lines);
        study.List("table.csv", "D", column: "1");
        Assert.Contains("'1' of 'table.csv' is listed more than once", study.Refusal());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    public void ABigWigGivesLevelsInEitherScale(int scale)
    {
        var genome = KnownGenomes.Find("mm9")!;
        using (var file = File.Create(study.Folder["a.bw"]))
        {
            using var writer = new BigWigWriter(file, genome, 20);
            for (var site = 0; site < 20; site++)
            {
                writer.Add(genome.Chromosomes[0], [2 * site], [site % 2 == 0 ? 0.1f * scale : 0.8f * scale]);
            }

            writer.Finish();
        }

        var result = study.List("a.bw", "A").Run();

        Assert.Equal(
            Enumerable.Range(0, 20).Select(site => $"chr1:{2 * site} {(site % 2 == 0 ? 100_000 : 800_000)}/1000000"),
            result.Lines);
        Assert.False(Assert.Single(result.Samples).HasCounts);
    }

    [Fact]
    public void FractionsInAColumnOfPercentagesAreCaught() => Assert.Contains(
        "cannot tell whether the levels are percentages or fractions",
        study.Add(Enumerable.Range(1, 20).Select(site => $"chr1 {site}0 {site}1 . 4 + 0 0 0 4 0.75")).Refusal());

    [Fact]
    public void ATableThatMixesUnitsIsCaught() => Assert.Contains(
        "column 4 holds fractions, and others percentages",
        study.Add(["chrom pos A_1 A_2", .. Enumerable.Range(1, 20).Select(site => $"chr1 {site}0 75 0.75")]).Refusal());

    [Fact]
    public void APlainFileCutWithinItsLastNumberIsCaught()
    {
        study.Folder.Write("cut.cov", "chr1\t11\t11\t50\t1\t1\nchr1\t21\t21\t50\t12\t1");
        Assert.Contains("truncated", study.List("cut.cov", "A").Refusal());
    }

    [Fact]
    public void AnAssemblyOfManyContigsWorks()
    {
        var contigs = Enumerable.Range(0, 70_000).Select(number => $"scaffold{number}").ToArray();
        study.Options = study.Options with
        {
            Genome = "draft",
            ChromSizes = study.Folder.Write("sizes", string.Concat(contigs.Select(name => $"{name}\t900\n")))
        };

        var result = study.Add(contigs.Reverse().Select(name => $"{name} 11 11 50 1 1")).Run();

        Assert.Equal(contigs.Select(name => $"{name}:10 1/2"), result.Lines);
    }
}
