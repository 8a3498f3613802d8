using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Precompute.Ingest;

namespace PhyloEpi.Tracks.Pipeline.Tests.Ingest;

public sealed class StudyTests : IDisposable
{
    private const string Row = "chr1 11 11 50 1 1";

    private readonly TestStudy study = new();

    public void Dispose() => study.Dispose();

    [Fact]
    public void AllCheapErrorsComeTogether()
    {
        study.Add(Row).Add(Row, "bismak-cov").Add("chr1 11 11 50 1 1; chr1 21 21 50 1 x");
        study.List("a.text", "b").List("a.txt", "D");
        var options = study.Options with
        {
            Genes = study.Folder.Write("genes.bed", "chr1\t5\t2\n"),
            Repeats = study.Folder["absent"],
            MinDepth = 0,
        };

        var message = Assert.Throws<InputException>(() => Study.Open(options)).Message;

        string[] expected =
        [
            "The study has 8 problems", "line 5: the cell type 'b' is not in the tree. The nearest match is 'B'.",
            "line 5: there is no file 'a.text'; paths start from the sheet's folder. The nearest match is 'a.txt'.",
            "line 6: 'a.txt' is listed more than once", "The nearest match is 'bismark-cov'", "c.txt, line 2: column 6",
            "genes.bed, line 1: column 3", "absent: there is no such file", "--min-depth",
        ];
        Assert.All(expected, part => Assert.Contains(part, message));
    }

    [Theory]
    [InlineData("GRCm38", null, "mm10 chr1")]
    [InlineData("mm9", "1\t197195432\nMT\t16299\n", "mm9 chr1")]
    [InlineData("mm9", "NC_000067.5\t197195432\n", "mm9 chr1")]
    [InlineData("newt", "contig1\t100\t9\t60\t61\n", "newt contig1")]
    public void TheGenomeIsBuiltInOrGiven(string name, string? sizes, string expected)
    {
        UseGenome(name, sizes);
        using var opened = Study.Open(study.Options);
        Assert.Equal(expected, $"{opened.Genome.Name} {opened.Genome.Chromosomes[0].Name}");
    }

    [Theory]
    [InlineData("mm99", null, "The nearest match is 'mm9'")]
    [InlineData("my genome", "chr1\t100\n", "must be a name of letters")]
    [InlineData("mm9", "chr1\t195471971\n", "chr1 has 195,471,971 bases here, but 197,195,432 in mm9")]
    [InlineData("newt", "a\t5\na\t6\n", "two sequences are named 'a'")]
    public void AGenomeThatCannotBeRightIsRefused(string name, string? sizes, string message)
    {
        UseGenome(name, sizes);
        Assert.Contains(message, study.Refusal());
    }

    [Fact]
    public void SettingsHoldWhatChangesTheCallsAndNothingElse()
    {
        static string Settings(StudyOptions options)
        {
            using var opened = Study.Open(options);
            return opened.Settings;
        }

        study.List(study.Folder.Write("a.cov", Row), "A");
        var plain = Settings(study.Options);

        Assert.DoesNotContain(study.Folder.Path, plain);
        var islands = study.Folder.Write("islands.bed", "chr1\t5\t200\n");
        Assert.Equal(plain, Settings(study.Options with { Islands = islands }));
        Assert.NotEqual(plain, Settings(study.Options with { MinDepth = 2 }));
        Assert.NotEqual(plain, Settings(study.Options with { Genome = "mm10" }));
        Assert.NotEqual(plain, Settings(study.Options with { Tree = study.Folder.Write("other.nwk", "(A)B;") }));
    }

    [Fact]
    public void DamagedCallFilesEndInResultsOrCleanErrors()
    {
        TestReads[] reads = [.. Enumerable.Range(1, 12)
            .Select(site => new TestReads($"chr{1 + (site / 9)}", 5 * site, IsMinus: false, M: site, N: 14))];
        UseGenome("toy", "chr1\t999\nchr2\t999\n");
        var texts = CallDialects.Names.Select(dialect => CallDialects.Write(dialect, reads))
            .Append("chrom,start,end,A_1,A_2\nchr1,5,7,20,3/4\nchr1,9,11,30,NA\n")
            .Select(System.Text.Encoding.UTF8.GetBytes);
        Mutations.Survive(texts, study.Folder["a.txt"], rounds: 60, _ => study.Run());
    }

    private void UseGenome(string name, string? sizes)
    {
        var path = sizes is null ? null : study.Folder.Write("sizes", sizes);
        study.Add(Row).Options = study.Options with { Genome = name, ChromSizes = path };
    }
}
