using System.Text.RegularExpressions;

namespace PhyloEpi.Tracks.Pipeline.Tests.Ingest.Calls;

/// <summary>Files that have one format's shape and another's meaning, and the advice that they get.</summary>
public sealed class FormatEvidenceTests : IDisposable
{
    private const string Nanopolish = "chromosome start end num_motifs_in_group called_sites called_sites_methylated "
        + "methylated_frequency group_sequence";

    private readonly TestStudy study = new();

    public void Dispose() => study.Dispose();

    [Theory]
    [InlineData($"{Nanopolish}; chr1 10 14 2 12 8 0.667 AATAACGTTCGTAGAA", "chr1:10 4/6|chr1:14 4/6")]
    [InlineData(
        "chr1 11 + CG 1.000 3.50 4 7 4 8 0.5 1; chr1 21 + CG 0.500 4.00 2 8 1 2 0 1", "chr1:10 4/4|chr1:20 2/4")]
    [InlineData("chr1 10 11 5mC 500 + 10 11 0,0,0 8 75.00", "chr1:10 3/4")]
    [InlineData("chr1 10 11 5mC 8 + 10 11 0,0,0 8 75.00", "chr1:10 6/8")]
    [InlineData("chr1 10 11 CG 4 + 10 11 0 4 75; chr1 20 21 CHH 4 + 20 21 0 4 0", "chr1:10 3/4")]
    [InlineData("chr1 10 11 . 0.75 + 1 3 4 0 8 C/C 9 9; chr1 20 21 . 0.10 + 4 5 4 4 17 C/T 9 9", "chr1:10 3/4")]
    [InlineData("chr1 11 + ACGT 3 4 1; chr1 21 + GCGT 4 4 1; chr1 31 + GCAT 4 4 1", "chr1:10 3/4")]
    [InlineData("chrom pos meth cov; chr1 11 0.75 4", "chr1:10 3/4")]
    [InlineData("chrom pos n_unmod n_mod total_depth; chr1 11 1 3 9", "chr1:10 3/4")]
    [InlineData("V1 V2 V3 V4 V5 V6; 1 chr1 11 11 75 3 1; 2 chr1 21 21 0 0 1", "chr1:10 3/4|chr1:20 0/1")]
    [InlineData("NC_000067.5 11 11 75 3 1", "chr1:10 3/4")]
    public void ReadsWhatTheEvidenceShows(string text, string expected) =>
        Assert.Equal(expected.Split('|'), study.Add(text).Run().Lines);

    [Theory]
    [InlineData("chr1 10 11 3 1", "chrom start end M U 0-based", "chr1:10 3/4")]
    [InlineData("x 11 chr1 - 4 75 y", "_ pos chrom strand total percent 1-based", "chr1:9 3/4")]
    [InlineData("chr1 11 11 99 1 3", "chrom start end _ M U", "chr1:10 1/4")]
    [InlineData("chr1 11 11 25 1 3", "inverted", "chr1:10 3/4")]
    [InlineData("chr1 10 12 20", "bedgraph percent inverted", "chr1:10 800000/1000000")]
    public void TheSheetDescribesAnyLayout(string text, string format, string expected) =>
        Assert.Equal([expected], study.Add(text, format).Run().Lines);

    [Theory]
    [InlineData("chr1 10 11 6mA 4 + 10 11 0 4 75", "", "It holds '6mA'; 5mC is needed")]
    [InlineData("chr1 10 11 h 4 + 10 11 0 4 75.00 3 1 0 0 0 0 0", "", "It holds '5hmC'")]
    [InlineData($"{Nanopolish}; chr1 10 10 1 6 4 0.667 AATAAGCTTAG", "", "not of GpC")]
    [InlineData("chr1 10 12 1 5; chr1 20 22 0 3", "", "wgbs-tools: 1 of 5 reads methylated")]
    [InlineData("chr1 10 12 1 5; chr1 20 22 0 3", "", "biscuit: 5 of 5 reads methylated")]
    [InlineData("chr1 11 11 99 1 3", "bismark-cov", "the level 99 does not agree with 1 methylated reads of 4")]
    [InlineData("chr1 10 12 7 18", "biscuit percent", "the level 7 is not that of any number of 18 reads")]
    [InlineData("chr pos M N; chr1 11 1 4", "dss", "column 3 should be N, but is named 'M'")]
    [InlineData("chr pos M N; chr1 11 1 4", "dss", "left empty, it is read as table")]
    [InlineData("chrom start end pct_unmethylated; chr1 10 12 80", "", "no column for 'A'")]
    [InlineData("chr1 11 3 1", "chrom pos M", "M needs U or N beside it")]
    [InlineData("chr1 11 3 1", "chrom pos M V", "names a column 'V', which is not known")]
    [InlineData("NC_000067.6 11 11 75 3 1", "", "NC_000067.6 is chr1 of the assembly mm10")]
    public void NamesWhatSpeaksAgainstAFile(string text, string format, string message) =>
        Assert.Contains(message, study.Add(text, format).Refusal());

    [Theory]
    [InlineData("chr1 10 12 3 1; chr1 20 22 0 5")]
    [InlineData("chr1 10 12 75 4; chr1 20 22 0 5")]
    [InlineData("chr start end meth cov; chr1 10 12 75 4; chr1 20 22 0 5")]
    [InlineData("chr1 10 12 75 3 4; chr1 20 22 20 1 5")]
    [InlineData("chr1 10 12 + 0.9 3.1 3 1 4 0.75 TACGT; chr1 20 22 + 4.2 0.8 1 4 5 0.2 AACGT")]
    public void EveryFormatThatIsOfferedGivesWhatItPromises(string text)
    {
        var offers = Regex.Matches(study.Add(text).Refusal(), @"^ +(.+): (\d+) of (\d+) reads", RegexOptions.Multiline);

        Assert.Contains(offers, offer => offer.Value.EndsWith("3 of 4 reads", StringComparison.Ordinal));
        foreach (var offer in offers.Select(offer => offer.Groups))
        {
            using var advised = new TestStudy();
            Assert.Equal($"chr1:10 {offer[2]}/{offer[3]}", advised.Add(text, offer[1].Value).Run().Lines[0]);
        }
    }

    [Fact]
    public void DepthsAreNotTakenForPercentages()
    {
        var random = new Random(1);
        string[] rows = [.. Enumerable.Range(1, 300).Select(site => $"chr1 {site}0 {site}2")];
        Assert.Contains("read depths", study.Add(rows.Select(row => $"{row} {random.Next(3, 45)}")).Refusal());

        // One read in ten is methylated, as after a loss of DNMT1.
        using var demethylated = new TestStudy();
        int Percent(int reads) => 100 * Enumerable.Range(0, reads).Count(_ => random.Next(10) == 0) / reads;
        var result = demethylated.Add(rows.Select(row => $"{row} {Percent(random.Next(5, 30))}")).Run();
        Assert.DoesNotContain("depths", result.Notes);
    }

    [Fact]
    public void MinusOneIsNotTakenForNoValueWhereItMeansUnmethylated() => Assert.Contains(
        "all 1 or -1",
        study.Add(Enumerable.Range(1, 30).Select(site => $"chr1 {site}0 {site}2 {(site % 2 * 2) - 1}")).Refusal());

    [Fact]
    public void AFileNamedForAnotherMarkGetsANote() =>
        Assert.Contains("says 5hmC", study.Add("chr1 11 11 25 1 3", name: "liver_5hmC.cov").Run().Notes);
}
