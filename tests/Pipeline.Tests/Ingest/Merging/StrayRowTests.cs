namespace PhyloEpi.Tracks.Pipeline.Tests.Ingest.Merging;

/// <summary>One sample's stray rows must not move or split the CpGs of all samples.</summary>
public sealed class StrayRowTests
{
    /// <summary>A lone CpG, a CGCG, and two CpGs with one base between them.</summary>
    private static readonly int[] Cpgs = [.. Enumerable.Range(1, 150).Select(site => 40 * site), 82, 123];

    [Theory]
    [InlineData("bismark-cov", 1, 39)]
    [InlineData("bismark-cov", 500, 39)]
    [InlineData("bismark-cov", 1, 42)]
    [InlineData("bismark-cov", 1, 39, 42)]
    [InlineData("bismark-cov", 1, 79)]
    [InlineData("bismark-cov", 1, 122)]
    [InlineData("table", 1, 39)]
    [InlineData("allc", 1, 39)]
    public void TheCpgsStayWhole(string dialect, int strayReads, params int[] strays)
    {
        var reads = Cpgs.Order().Select(start => new TestReads("chr1", start, IsMinus: false, M: 8, N: 20));
        var calls = CallDialects.Write(dialect, reads);
        using var study = new TestStudy();
        study.Add(calls).Add(calls).Add(calls);
        study.Add(strays.Select(start => $"chr1 {start + 1} {start + 1} 0 0 {strayReads}"));

        var sites = study.Run().Sites.Where(site => site.Total[0] > 0);

        Assert.Equal(Cpgs.Order().Select(start => $"chr1:{start} 8/20 8/20 8/20 0/0"), sites.Select(site => $"{site}"));
    }

    [Fact]
    public void AStrayThatClaimsToBeACDoesNotDisplaceThem()
    {
        const string Pair = "chr1 11 11 0 0 9; chr1 12 12 0 0 9";
        using var study = new TestStudy();

        var result = study.Add(Pair).Add(Pair).Add("chr1 12 + 0 1 CG CGA; chr1 21 + 0 1 CG CGA").Run();

        Assert.Equal(["chr1:10 0/18 0/18 0/0", "chr1:20 0/0 0/0 0/1"], result.Lines);
    }
}
