namespace PhyloEpi.Tracks.Pipeline.Tests.Ingest;

/// <summary>Small files that unpack to endless text are refused by a stated limit.</summary>
public sealed class InflatedInputTests : IDisposable
{
    private const string Row = "chr1\t11\t11\t50\t1\t1\n";

    private readonly TestStudy study = new();

    public void Dispose() => study.Dispose();

    [Theory]
    [InlineData("", "\n", 6)]
    [InlineData(Row, "\n", 6)]
    [InlineData(Row, Row, 3)]
    [InlineData("chr1\t11", "\t1", 1)]
    [InlineData("", "# a comment\n", 1)]
    public void ACallFileOfOneLineOverAndOver(string first, string line, int millions)
    {
        study.Folder.WriteGzip("a.gz", [first, .. Copies(line, millions)]);

        Assert.Contains("than the limit of", study.List("a.gz", "A").Refusal());
    }

    [Theory]
    [InlineData("x", 17)]
    [InlineData("\n", 3)]
    [InlineData("a,b,c,d,e,f,g,h,i,j,k,l\n", 1)]
    public void ASheetOfLongCellsOrEndlessLines(string piece, int millions)
    {
        var sheet = study.Folder.WriteGzip("samples.gz", ["cell_type,file\n", .. Copies(piece, millions)]);
        study.Options = study.Options with { Samples = sheet };

        Assert.Contains("than the limit of", study.Refusal());
    }

    [Fact]
    public void AWorkbookWithOneCellFarAway()
    {
        const string Script = """
            import openpyxl, sys
            book = openpyxl.Workbook()
            book.active["XFD100000"] = "x"
            book.save(sys.argv[1])
            """;
        study.Options = study.Options with { Samples = study.Folder["samples.xlsx"] };
        Command.Run(Command.Python, "-c", Script, study.Options.Samples).Succeeded();

        Assert.Contains("than the limit of 20,000,000 cells", study.Refusal());
    }

    [Fact]
    public void ASheetOfEndlessFaultsStopsAtTheFirstFew()
    {
        var rows = Enumerable.Range(0, 50_000).Select(row => $"type{row},file{row}");
        File.WriteAllLines(study.Options.Samples, ["cell_type,file", .. rows]);

        Assert.StartsWith("The study has more than 30 problems", study.Refusal());
    }

    private static IEnumerable<string> Copies(string piece, int millions) =>
        Enumerable.Repeat(string.Concat(Enumerable.Repeat(piece, 1_000)), 1_000 * millions);
}
