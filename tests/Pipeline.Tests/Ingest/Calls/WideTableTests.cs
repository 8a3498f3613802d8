namespace PhyloEpi.Tracks.Pipeline.Tests.Ingest.Calls;

public sealed class WideTableTests : IDisposable
{
    private readonly TestStudy study = new();

    public WideTableTests() => study.Folder.Write("tree.nwk", "(B,B_1,C,islet,islet_beta,N)A;");

    public void Dispose() => study.Dispose();

    [Theory]
    [InlineData("islet_beta", "chrom,pos,islet,islet_beta\nchr1,11,1/4,3/4", "3/4")]
    [InlineData("B", "chrom,pos,B,B_1,B_2\nchr1,11,1/4,2/4,3/4", "1/4 3/4")]
    [InlineData("C", "chrom,pos,C.M,C.N,N_M,N_N\nchr1,11,3,4,1,9", "3/4")]
    [InlineData("N", "chrom,pos,C.M,C.N,N_M,N_N\nchr1,11,3,4,1,9", "1/9")]
    [InlineData("N", "chrom,pos,M,N\nchr1,11,3,4", "3/4")]
    [InlineData("A", "chrom,pos,A_meth_reads,A_total_reads\nchr1,11,3,4", "3/4")]
    [InlineData("A", "\"chr\",\"pos\",\"A\"\n\"7\",\"chr1\",11,\"3/4\"", "3/4")]
    [InlineData("A", ",chrom,pos,A\n,,bp,-\n,chr1,11,3/4\n,chr1,21,#DIV/0!", "3/4")]
    [InlineData("A", "chrom,pos,A\n,0-based,\nchr1,10,3/4", "3/4")]
    [InlineData("A", ",chr1,11,11,75,3,1", "3/4")]
    public void EachSampleGetsItsOwnColumns(string cellType, string table, string reads) =>
        Assert.Equal([$"chr1:10 {reads}"], With(table, cellType).Run().Lines);

    [Theory]
    [InlineData("chrom,pos,B.beta,beta\nchr1,11,0.5,0.5", "the table has no column for 'A'. If it has")]
    [InlineData("chrom,pos,A,\n,,M,N\nchr1,11,3,4", "'A' holds 'M', and no level")]
    public void NoOtherColumnStandsIn(string table, string message) =>
        Assert.Contains(message, With(table, "A").Refusal());

    [Theory]
    [InlineData("\"3,000,001\"", 3_000_000)]
    [InlineData("3.000.001", 3_000_000)]
    [InlineData("3\u00A0000\u00A0001", 3_000_000)]
    [InlineData("3'000'001", 3_000_000)]
    [InlineData("\"10,468\"", 10_467)]
    public void APositionMayHaveThousandsSeparators(string position, int start) =>
        Assert.Equal([$"chr1:{start} 3/4"], With($"chrom,pos,A\nchr1,{position},3/4", "A").Run().Lines);

    [Fact]
    public void OnlyTheSamplesThatTheSheetCallsInvertedAre()
    {
        var result = With("chrom,pos,A,C\nchr1,11,3/4,3/4", "A").List("table.csv", "C", "inverted").Run();

        Assert.Equal(["chr1:10 3/4 1/4"], result.Lines);
    }

    private TestStudy With(string table, string cellType)
    {
        study.Folder.Write("table.csv", table + "\n");
        return study.List("table.csv", cellType);
    }
}
