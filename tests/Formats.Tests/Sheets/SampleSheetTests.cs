using System.Text;
using PhyloEpi.Tracks.Formats.Sheets;
using PhyloEpi.Tracks.Model;

namespace PhyloEpi.Tracks.Formats.Tests.Sheets;

public sealed class SampleSheetTests : IDisposable
{
    private static readonly string[] Expected = ["CD4+ T|a 1.cov|", "Bµ|b.cov|dss"];

    private readonly TempFolder folder = new();
    private readonly List<string> problems = [];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("cell_type\tfile\tformat\nCD4+ T\ta 1.cov\nBµ\tb.cov\tdss", "utf-8")]
    [InlineData(
        "My study, 2024\r\n\r\n Cell Type ,FORMAT,File,\r\n,,,\r\n\"CD4+ T\",, a 1.cov ,\r\nBµ\u00A0,dss,b.cov,\r\n",
        "utf-16")]
    [InlineData(
        "sep=;\ndose;cell-type;file;format\n0,5;CD4+ T;a 1.cov;\n# left out;X;x.cov;\n1,5;Bµ;b.cov;dss\n", "utf-8")]
    [InlineData(
        "# has the columns cell_type and file\n#cell_type file format\n\"CD4+ T\" \"a 1.cov\"\nBµ   b.cov dss\n",
        "utf-8")]
    [InlineData(",cell_type,file,note,format\n,CD4+ T,a 1.cov,\"a,\n\"\"b\"\"\",\n,Bµ,b.cov,5\" dish,dss\n", "utf-8")]
    [InlineData("cell_type,file,format,age\n,,,weeks\nCD4+ T,a 1.cov,,8\nBµ,b.cov,dss,9\n", "utf-8")]
    public void ReadsSheetsAsPeopleSaveThem(string text, string encoding)
    {
        File.WriteAllText(folder["sheet"], text, Encoding.GetEncoding(encoding));

        Assert.Equal(Expected, Rows(folder["sheet"]));
        Assert.Empty(problems);
    }

    [Fact]
    public void ReadsTheWorksheetThatHasTheHeader()
    {
        const string Script = """
            import openpyxl, sys
            book = openpyxl.Workbook()
            book.active.append(["Notes"])
            sheet = book.create_sheet()
            top = [["Samples"], [], ["Cell type", "File", "Format"]]
            for row in top + [["CD4+ T", "a 1.cov"], ["B\u00b5 ", "b.cov", "dss"], [8, "c.cov"]]:
                sheet.append(row)
            book.save(sys.argv[1])
            """;
        Command.Run(Command.Python, "-c", Script, folder["sheet.xlsx"]).Succeeded();

        Assert.Equal([.. Expected, "8|c.cov|"], Rows(folder["sheet.xlsx"]));
        Mutations.Survive(
            [File.ReadAllBytes(folder["sheet.xlsx"])], folder["damaged.xlsx"], rounds: 100, path => Rows(path));
    }

    [Fact]
    public void EachBadRowIsNamed()
    {
        File.WriteAllText(folder["sheet"], "cell_type,file\n,a.cov\nB,\nBµ,b.cov\nT,CD4,t.cov\n", Encoding.Latin1);

        Assert.Empty(Rows(folder["sheet"]));
        Assert.Collection(
            problems,
            problem => Assert.Contains("line 2: the row ' a.cov' has no cell type", problem),
            problem => Assert.Contains("line 3: the row 'B' has no file", problem),
            problem => Assert.Contains("is not in UTF-8", problem),
            problem => Assert.Contains("more cells than the header", problem));
    }

    [Theory]
    [InlineData("# simulated, seed 1\n", true)]
    [InlineData("# not simulated\n", false)]
    public void ACommentMarksASimulatedStudy(string comment, bool expected) =>
        Assert.Equal(expected, Read($"{comment}cell_type\tfile\nA\ta\n").IsSimulated);

    [Theory]
    [InlineData("donor,sex,batch")]
    [InlineData("Mouse ID,Gender,Plate")]
    [InlineData("patient,SEX,run")]
    public void ReadsDonorSexAndBatch(string names)
    {
        var sheet = Read($"cell_type,file,{names}\nA,a,D1,,b1\nA,b,d1,Female,b2\nB,c,D2,m,NA\nB,d,n/a,?,SRR1234567\n");

        SampleOrigin[] expected =
            [new("D1", Sex.Female, "b1"), new("D1", Sex.Female, "b2"), new("D2", Sex.Male), new()];
        Assert.Equal(expected, sheet.Rows.Select(row => row.Origin));
        Assert.Empty(sheet.Notes);
        Assert.Empty(problems);
    }

    [Fact]
    public void AnOddSexIsUnknownWithANote()
    {
        var sheet = Read("cell_type,file,sex\nA,a,1\nA,b,pooled\n");

        Assert.All(sheet.Rows, row => Assert.Equal(Sex.Unknown, row.Origin.Sex));
        Assert.Contains("'1', 'pooled' counted as unknown", Assert.Single(sheet.Notes));
        Assert.Empty(problems);
    }

    [Fact]
    public void LinesAreCountedThroughQuotedLineBreaks() =>
        Assert.Equal([2, 5], Read("cell_type,file,note\nA,a,\"x\ny\nz\"\nB,b\n").Rows.Select(row => row.Line));

    [Fact]
    public void ADonorHasOneSex()
    {
        Read("cell_type,file,donor,sex\nA,a,D1,F\nB,b,D1,M\n");

        Assert.Contains("line 3: the donor 'D1' has another sex on line 2", Assert.Single(problems));
    }

    private SampleSheet Read(string text) => SampleSheet.Read(folder.Write("sheet", text), problems);

    private string[] Rows(string path) =>
        [.. SampleSheet.Read(path, problems).Rows.Select(row => $"{row.CellType}|{row.File}|{row.Format}")];
}
