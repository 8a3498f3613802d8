using PhyloEpi.Tracks.Formats.Annotation;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Tests.Annotation;

public sealed class AnnotationTests : IDisposable
{
    internal const string RefGene = "585 NM_1 chr1 - 100 200 110 190 1 100, 200, 0 Abc cmpl cmpl 0,";
    internal const string Gtf = "1 x exon 101 120 . - . gene_id~\"G\";~transcript_id~\"T\";~gene_name~\"Abc\";\n"
        + "1 x exon 181 200 . - . gene_id~\"G\";~transcript_id~\"T\";~gene_name~\"Abc\";";

    private static readonly Genome Mm9 = KnownGenomes.Find("mm9")!;

    private readonly TempFolder folder = new();
    private readonly List<string> notes = [];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("browser~position~chr1:1-9\ntrack~name=genes\nchr1 100 200 Abc 0 -")]
    [InlineData("1 100 200 Abc 0 - 100 200 0 1 100, 0,")]
    [InlineData("\"seqnames\",\"start\",\"end\",\"width\",\"strand\",\"symbol\"\n\"chr1\",101,200,100,\"-\",\"Abc\"")]
    [InlineData(RefGene)]
    [InlineData("NM_1 chr1 - 100 200 110 190 1 100, 200, 0 Abc cmpl cmpl 0,")]
    [InlineData("#bin name chrom strand txStart txEnd cdsStart cdsEnd exonCount exonStarts exonEnds score name2 a b c\n"
        + RefGene)]
    [InlineData("Abc chr1 - 100 200 110 190 1 100, 200,  uc1")]
    [InlineData("Abc NM_1 chr1 - 100 200 110 190 1 100, 200,")]
    [InlineData(Gtf)]
    [InlineData("#!genome-build~x\n" + Gtf
        + "\n1 x transcript 101 190 . - . gene_id~\"G\";\n1 x gene 101 200 . - . gene_id~\"G\";~gene_name~\"Abc\";")]
    [InlineData(
        "##gff-version~3\n1 x chromosome 1 900 . . . ID=1\n1 x gene 101 200 . - . ID=gene:G;Name=Ab%63\n"
            + "###\n1 x mRNA 101 200 . - . Parent=gene:G\n##FASTA\n>1\nACGT")]
    public void EveryLayoutGivesTheSameGene(string text) =>
        Assert.Equal(
            new Feature(new Locus(Mm9.Chromosomes[0], new Interval(100, 200)), "Abc", Strand.Minus),
            Assert.Single(Read(text, AnnotationKind.Genes)));

    [Theory]
    [InlineData("chr1 100 200")]
    [InlineData("9 chr1 100 200 CpG:~48 100 48 258 30.6 82.2 0.99")]
    [InlineData("9 1 100 200 CpG:~48 100 48 258 30.6 82.2 0.99")]
    [InlineData("chr1 100 200 CpG:~48 100 48 258 30.6 82.2 0.99")]
    [InlineData("585 463 13 6 17 chr1 100 200 -197195232 + L1 LINE L1 1 463 0 1")]
    [InlineData("463 13 6 17 chr1 100 200 -197195232 - L1 LINE L1 1 463 0 1")]
    [InlineData(
        "~SW~~perc~perc~perc~query~position~in~query\nscore~div.~del.~ins.~sequence~begin~end\n\n"
            + "~463~1.3~0.6~1.7~chr1~~101~200~(9)~C~L1~LINE/L1~1~9~(0)~1")]
    [InlineData("chr1 RepeatMasker similarity 101 200 1.3 + . Target~\"Motif:L1\"~1~9")]
    public void EveryLayoutGivesTheSameRepeat(string text) =>
        Assert.Equal("chr1:101-200", Assert.Single(Read(text, AnnotationKind.Repeats)).Locus.ToString());

    [Theory]
    [InlineData("chr1 1 5\nchr1 9 5", "line 2: column 3 should be an end of 9 or more")]
    [InlineData("chr1 1x 5\nchr1 2 5\nchr1 2 5", "line 1: column 2 should be a start")]
    [InlineData("chr1 1 200000000", "another assembly")]
    [InlineData("NC_1 1 5", "sequences that mm9 does not have")]
    [InlineData("Abc\nDef", "no features were found")]
    public void NamesTheFault(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(text, AnnotationKind.Genes)).Message);

    [Theory]
    [InlineData("mm9/cpgIslandExt.txt.gz", "mm9", 2)]
    [InlineData("mm9/ensembl_genes.bed.gz", "mm9", 1)]
    [InlineData("mm9/rmsk_SINEs.chr14.bed.gz", "mm9", 1)]
    [InlineData("mm9/knownGene.Rnf220_region.txt", "mm9", 2)]
    [InlineData("blood-hg19/knownGene.chr8_BLK.txt", "hg19", 2)]
    public void DownloadsAreReadWithAndWithoutTheirHeader(string name, string genome, int chromosomeColumn)
    {
        var path = Repository.SharedData(name);
        var lines = Command.Run("gzip", "-dcf", path).Succeeded().Split('\n');
        var rows = lines.Where(line => line is not ("" or ['#', ..])).ToArray();
        var start = name.Contains("knownGene") ? 3 : chromosomeColumn;
        var expected = rows.Select(row => row.Split('\t')).Where(row => !row[chromosomeColumn - 1].Contains('_'))
            .Select(row => $"{row[chromosomeColumn - 1]} {row[start]} {row[start + 1]}");

        Assert.All([path, folder.Write("bare", string.Join('\n', rows))], file => Assert.Equal(
            expected,
            AnnotationFile.Read(file, KnownGenomes.Find(genome)!, AnnotationKind.Genes, notes).Select(PlaceOf)));
    }

    [Theory]
    [InlineData("")]
    [InlineData("chrom start end")]
    public void AFileWithoutRowsIsNoted(string text)
    {
        Assert.Empty(Read(text, AnnotationKind.Repeats));
        Assert.Equal("file: the file has no rows, so there are no repeats.", Assert.Single(notes));
    }

    [Fact]
    public void ABigBedEqualsWhatPyBigWigReads()
    {
        var path = Repository.SharedData("formats/bigbed_pyBigWig_test.bb");
        const string Script = "import pyBigWig,sys\nf=pyBigWig.open(sys.argv[1])\n"
            + "for c,n in f.chroms().items():\n for s,e,r in f.entries(c,0,n): print(c,s,e,r.split()[0],r.split()[2])";

        Assert.Equal(
            Command.Run(Command.Python, "-c", Script, path).Succeeded().TrimEnd().Split('\n'),
            AnnotationFile.Read(path, Mm9, AnnotationKind.Genes, notes).Select(gene =>
                $"{PlaceOf(gene)} {gene.Name} {".+-"[(int)gene.Strand]}"));
    }

    [Theory]
    [InlineData("chr1 100 200 Abc", 1_000_000, "more memory than the limit")]
    [InlineData("chr1 x gene 101 200 . - . ID=Abc", 1_000_000, "more memory than the limit")]
    [InlineData("chr1 0 190000000 Abc", 2000, "cover the genome more than the limit")]
    public void ASmallFileOfRepeatedRowsIsRefused(string row, int copies, string message) =>
        Assert.Contains(message, RefusalOfGzip(row, copies));

    [Fact]
    public void ASmallFileOfLongNamesIsRefused()
    {
        // The names differ enough for the text not to pass for blank or repeated.
        var random = new Random(1);
        var rows = Enumerable.Range(0, 30_000)
            .Select(_ => $"chr1\t1\t9\t{random.NextInt64()}{new string('a', 2000)}\n");

        var path = folder.WriteGzip("file.gz", rows);

        Assert.Contains("more memory than the limit", RefusalOf(path));
    }

    [Fact]
    public void ARowOfEndlessAttributesIsRefused()
    {
        var row = $"chr1 x gene 101 200 . - . {string.Concat(Enumerable.Repeat("a=b;", 2000))}";
        Assert.Contains("line 1: the row has more than the limit", RefusalOfGzip(row, copies: 1));
    }

    [Fact]
    public void AMillionEvenlySpacedFeaturesAreWithinTheLimits()
    {
        var rows = Enumerable.Range(0, 1_000_000).Select(step => $"chr1\t{100 * step}\t{(100 * step) + 50}\n");
        var path = folder.WriteGzip("file.gz", rows);

        Assert.Equal(1_000_000, AnnotationFile.Read(path, Mm9, AnnotationKind.Repeats, notes).Count());
    }

    internal static string WithTabs(string text) => text.Replace(' ', '\t').Replace('~', ' ');

    private static string PlaceOf(Feature feature) =>
        $"{feature.Locus.Chromosome.Name} {feature.Locus.Span.Start} {feature.Locus.Span.End}";

    private string RefusalOfGzip(string row, int copies) =>
        RefusalOf(folder.WriteGzip("file.gz", Enumerable.Repeat($"{WithTabs(row)}\n", copies)));

    private string RefusalOf(string path) =>
        Assert.Throws<InputException>(() => AnnotationFile.Read(path, Mm9, AnnotationKind.Genes, notes).Count())
            .Message;

    private Feature[] Read(string text, AnnotationKind kind) =>
        [.. AnnotationFile.Read(folder.Write("file", WithTabs(text)), Mm9, kind, notes)];
}
