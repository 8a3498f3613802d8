namespace PhyloEpi.Tracks.Pipeline.Tests.Ingest.Tables;

public sealed class RegionTableTests
{
    private static readonly int[] Starts = [.. Enumerable.Range(1, 12).Select(region => 103 * region)];

    [Theory]
    [InlineData("chr start end name A_METH A_DEPTH; chr1 103 158 x 30 120", "", "30/120")]
    [InlineData("chr start end A_METH A_DEPTH; chr1 103 158 130.2 520.6", "", "130/521")]
    [InlineData("chr start end A.meth A.unmeth; chr1 103 158 2.5 7.5", "", "3/10")]
    [InlineData("chr start end A_meth A_depth; chr1 103 158 25.5 400", "", "102/400")]
    [InlineData("chr start end strand A.M A.N; chr1 103 158 - 30 120", "inverted", "90/120")]
    [InlineData("chr1 103 158 25 30 90", "", "30/120")]
    [InlineData("chr1 103 158 29.8 120", "chrom start end M N", "30/120")]
    [InlineData("chr1 103 158 0.25", "fraction", "250000/1000000")]
    public void ARowKeepsItsSpan(string table, string format, string reads)
    {
        using var study = new TestStudy().Add(table, format);
        Assert.Equal([$"chr1:103-158 {reads}"], study.Run().Lines);
    }

    [Fact]
    public void RepeatedRowsCountOnceAndOverlappingOnesStayApart()
    {
        using var study = new TestStudy()
            .Add("chr start end A.M A.N; chr1 103 900 1 9; chr1 103 158 2 9; chr1 103 158 2 9; chr1 120 131 3 4; "
                + "chr1 120 131 3 9")
            .Add("chr start end B.M B.N; chr1 103 900 5 9; chr1 103 170 6 9; chr1 990 999 7 9");
        var result = Ingested.From(study.Options, shardSites: 2);

        string[] expected =
        [
            "chr1:103-158 2/9 0/0", "chr1:103-170 0/0 6/9", "chr1:103-900 1/9 5/9", "chr1:120-131 3/9 0/0",
            "chr1:990-999 0/0 7/9",
        ];
        Assert.Equal(expected, result.Lines);
        Assert.Equal(2, result.Summary.Inputs[0].Dropped["repeated position"]);
        Assert.Contains("3 regions overlap an earlier one", result.Notes);
    }

    [Theory]
    [InlineData("chr start end A; chr1 104 158 50.5; chr1 204 258 70", "", "104-158", "assumed, as in BED")]
    [InlineData("chr start end A; chr1 104 158 50.5; chr1 204 258 70", "1-based", "103-158", "as the sheet says")]
    [InlineData("chr start end startCpG endCpG A; chr1 104 158 7 9 0.5", "fraction", "103-158", "wgbs_tools")]
    [InlineData("chr start end width A; chr1 104 158 55 0.5", "fraction", "103-158", "its widths")]
    public void TheFirstBaseComesFromTheTableOrIsAssumed(string table, string format, string span, string reason)
    {
        using var study = new TestStudy().Add(table, format);
        var result = study.Run();

        Assert.StartsWith($"chr1:{span} ", result.Lines[0]);
        Assert.Contains(reason, result.Account.Coordinates);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 0)]
    [InlineData(1, 1)]
    public void TheReferenceShowsWhereRegionsBeginAndEnd(int firstBase, int pastEnd)
    {
        using var study = OnReference(firstBase, pastEnd, format: "");
        Assert.Equal(Starts.Select(start => $"chr1:{start}-{start + 40} 0.5"), study.Run().Levels);
    }

    [Fact]
    public void AFirstBaseAgainstTheReferenceIsRefused()
    {
        using var study = OnReference(firstBase: 1, pastEnd: 0, "0-based");
        Assert.Contains("begin on the CpGs of the reference if it is 1-based", study.Refusal());
    }

    [Theory]
    [InlineData("chr start end A.M A.N; chr1 103 158 1 9; chr1 203 258 1 9; chr1 900 800 1 9", "an end of 900 or more")]
    [InlineData("chr start end A.M A.N; chr1 103 158 10 9", "more than the total")]
    [InlineData("chr1 103 158 3 9", "chrom start end M N: 3 of 9 reads")]
    public void DoubtfulTablesAreRefused(string table, string message)
    {
        using var study = new TestStudy().Add(table);
        Assert.Contains(message, study.Refusal());
    }

    [Fact]
    public void RegionsAreNotMixedWithCpgs()
    {
        using var study = new TestStudy().Add("chr start end A.M A.N; chr1 103 158 1 9").Add("chr1 104 104 25 1 3");
        Assert.Contains("The rows of a.txt are regions, but those of b.txt are single CpGs", study.Refusal());
    }

    private static TestStudy OnReference(int firstBase, int pastEnd, string format)
    {
        var bases = new string('A', 1400).ToCharArray();
        foreach (var cpg in Starts.Concat(Starts.Select(start => start + 38)))
        {
            "CG".CopyTo(bases.AsSpan(cpg));
        }

        var rows = Starts.Select(start => $"chr1 {start + firstBase} {start + 40 + pastEnd} 0.5");
        var study = new TestStudy().Add(["chr start end A", .. rows], format);
        var reference = study.Folder.Write("toy.fa", $">chr1\n{new string(bases)}\n");
        study.Options = study.Options with { Genome = "toy", Reference = reference };
        return study;
    }
}
