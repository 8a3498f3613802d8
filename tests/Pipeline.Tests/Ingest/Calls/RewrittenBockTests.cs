using PhyloEpi.Tracks.Precompute.Ingest;

namespace PhyloEpi.Tracks.Pipeline.Tests.Ingest.Calls;

/// <summary>The same real reads give the same result in whatever format they are written.</summary>
public sealed class RewrittenBockTests
{
    private static readonly Lazy<Ingested> Original = new(() => Ingested.From(RealStudyTests.Bock));

    public static TheoryData<string> Dialects => [.. CallDialects.Names];

    [Theory]
    [MemberData(nameof(Dialects))]
    public void EveryFormatWithCountsGivesTheSameReads(string dialect)
    {
        using var folder = new TempFolder();
        var result = Ingested.From(Rewrite(folder, _ => dialect));

        Assert.Equal(Original.Value.Lines, result.Lines);
        Assert.All(result.Summary.Inputs, input => Assert.Equal(dialect.Split('/')[0], input.Format));
    }

    [Fact]
    public void AllFormatsMixedAndOneWideTableGiveTheSameQueryOutput()
    {
        using var folder = new TempFolder();
        var expected = BuildAndQuery(RealStudyTests.Bock, folder["original"]);

        foreach (var dialects in CallDialects.Names.Chunk(Original.Value.Samples.Count))
        {
            var mixed = Rewrite(folder, sample => dialects[sample % dialects.Length]);
            Assert.Equal(expected, BuildAndQuery(mixed, folder["mixed"]));
        }

        Assert.Equal(expected, BuildAndQuery(RewriteAsTable(folder), folder["table"]));
    }

    [Fact]
    public void TheExampleDescribesTheSameStudy()
    {
        using var folder = new TempFolder();
        Rewrite(folder, _ => "epp");
        var tree = Repository.File("examples/bock2012/lineage.tsv");
        var example = RealStudyTests.Bock with { Samples = folder["example.tsv"], Tree = tree };
        File.Copy(Repository.File("examples/bock2012/samples.tsv"), example.Samples);
        foreach (var row in File.ReadLines(example.Samples).Skip(1).Select(line => line.Split('\t')))
        {
            File.Move(folder[row[0] + row[1][^"_1.bed".Length..^".bed".Length]], folder[row[1]]);
        }

        Assert.Equal(
            BuildAndQuery(RealStudyTests.Bock, folder["original"], "--per-chromosome"),
            BuildAndQuery(example, folder["example"], "--per-chromosome"));
    }

    private static string BuildAndQuery(StudyOptions study, string dataset, params string[] options)
    {
        var inputs = CheckCommandTests.Arguments(study);
        Command.PhyloEpi(["build", .. inputs, "--paper-only", "--out", dataset, .. options]).Succeeded();
        var table = Command.PhyloEpi("query", dataset).Succeeded();
        Assert.Equal(1 + Original.Value.Sites.Length, table.Count(letter => letter == '\n'));
        return table;
    }

    private static string CellTypeOf(string sampleName) => sampleName.Split('_')[0];

    private static StudyOptions Rewrite(TempFolder folder, Func<int, string> dialectOf)
    {
        var options = RealStudyTests.Bock with { Samples = folder["samples.tsv"] };
        var samples = Original.Value.Samples;
        foreach (var (index, sample) in samples.Index())
        {
            var reads = Original.Value.Sites.Where(site => site.Total[index] > 0).Select(site =>
                new TestReads(site.Chromosome, site.Start, false, site.Methylated[index], site.Total[index]));
            folder.Write(sample.Name, CallDialects.Write(dialectOf(index), reads));
        }

        var rows = samples.Select(sample => $"{CellTypeOf(sample.Name)}\t{sample.Name}");
        File.WriteAllLines(options.Samples, ["cell_type\tfile", .. rows]);
        return options;
    }

    private static StudyOptions RewriteAsTable(TempFolder folder)
    {
        var options = RealStudyTests.Bock with { Samples = folder["samples.tsv"] };
        string[] names = [.. Original.Value.Samples.Select(sample => sample.Name)];
        static string Cells(int methylated, int total) => total == 0 ? "NA,NA" : $"{methylated},{total}";
        static string Row(MergedSite site) =>
            $"{site.Chromosome},{site.Start + 1},{string.Join(',', site.Methylated.Zip(site.Total, Cells))}";

        var header = $"chrom,pos,{string.Join(',', names.Select(name => $"{name}.M,{name}.N"))}";
        File.WriteAllLines(folder["all.csv"], [header, .. Original.Value.Sites.Select(Row)]);
        var rows = names.Select(CellTypeOf).Distinct().Select(cellType => $"{cellType}\tall.csv");
        File.WriteAllLines(options.Samples, ["cell_type\tfile", .. rows]);
        return options;
    }
}
