using System.Text;
using PhyloEpi.Tracks.Formats.Annotation;
using PhyloEpi.Tracks.Formats.Sequence;
using PhyloEpi.Tracks.Formats.Sets;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Tests.Sets;

public sealed class SetFileTests : IDisposable
{
    private const string Shares = "0.7 0.1 0.1 0.1\n0 0.2 0.8 0\n0 0 0 1\n";

    private static readonly Genome Mouse = KnownGenomes.Find("mm9")!;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("PU.1 M1", ">M1\tPU.1\r\nA  [ 70 0 0 ]\r\nC  [10 20 0]\r\nT [ 10 0 100 ]\r\nG [ 10 80 0 ]\r\n")]
    [InlineData("PU.1 M1", ">M1 PU.1\n70 0 0\n10 20 0\n10 80 0\n10 0 100")]
    [InlineData("PU.1(ETS)", $">AGT\tPU.1(ETS)/ThioMac-ChIP-Seq/Homer\t7.6\t-1e4\t0\n{Shares}")]
    [InlineData(
        "PU.1 M1", $"MEME version 4\n\nMOTIF M1 PU.1\nletter-probability matrix: w= 3 nsites= 100\n{Shares}URL x")]
    [InlineData(
        "PU.1 M1", "AC M1\nXX\nID PU.1\nP0 A C G T\n01 70 10 10 10 A\n02 0 20 80 0 G\n03 0 0 0 100 T\nXX\n//\n")]
    public void EveryLayoutGivesTheSameMotif(string name, string text)
    {
        var motif = Assert.Single(MotifFile.Read(folder.Write("motifs", text)));

        Assert.Equal(name, motif.Name);
        Assert.Equal([70, 10, 10, 10, 0, 20, 80, 0, 0, 0, 0, 100], motif.Counts.SelectMany(counts => counts));
    }

    [Theory]
    [InlineData("JASPAR2022_CORE_vertebrates.jaspar", 838, "Arnt MA0004.1", 6)]
    [InlineData("excerpt.meme", 10, "ALX3 MA0634.1", 10)]
    public void RealMotifsAreRead(string file, int count, string first, int positions)
    {
        var motifs = MotifFile.Read(Repository.SharedData($"enrichment/{file}"));

        Assert.Equal((count, first, positions), (motifs.Count, motifs[0].Name, motifs[0].Counts.Length));
    }

    [Theory]
    [InlineData("chr1\t1\t2\n", "no motifs were found")]
    [InlineData(">M1\nA [1 2]\nC [1 2]\nG [1 2]\n", "line 1: the motif 'M1' needs a row for each")]
    [InlineData(">M1\nA [1 2]\nC [1 2]\nG [1 2]\nT [1]\n", "all of one length")]
    [InlineData(">M1\n1.2 -0.5 0.1 -2\n", "line 2: '-0.5' should be a count or a share")]
    [InlineData(">chr1\nACGTACGT\n", "line 2")]
    [InlineData($"MOTIF M1\nletter-probability matrix: w= 9\n{Shares}", "should have 9 positions, but has 3")]
    public void FaultyMotifsAreRefused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => MotifFile.Read(folder.Write("m", text))).Message);

    [Fact]
    public void GeneSetsMayLackDescriptionsAndHaveWeightsButNeedTabs()
    {
        var sets = GeneSetFile.Read(folder.Write("a.gmt", "T cell, naive\t\tCD4\tLck,1.0\t\t\r\n\r\nB\turl\tCD19"));

        Assert.Equal(
            ["T cell, naive=CD4|Lck", "B=CD19"], sets.Select(set => $"{set.Name}={string.Join('|', set.Symbols)}"));
        var spaced = folder.Write("b.gmt", "A\t\tCD4\nB url CD19\n");
        Assert.Contains("line 2", Assert.Throws<InputException>(() => GeneSetFile.Read(spaced)).Message);
    }

    [Theory]
    [InlineData("Enh Tss Enh Het", "Enh Het Tss")]
    [InlineData("1 2 1 2", "1 2")]
    [InlineData("peak1 peak2 peak3 peak4", "")]
    [InlineData("a a b c d e", "")]
    [InlineData(". . . .", "")]
    [InlineData("0.5 0.5 1.5 1.5", "")]
    [InlineData("CpG:20 CpG:20 CpG:31 CpG:31", "")]
    public void AFileIsOneSetForEachNameOnlyIfItsNamesAreKinds(string names, string sets)
    {
        var rows = names.Split(' ').Select((name, row) => $"chr1\t{100 * row}\t{(100 * row) + 50}\t{name}\n").ToList();

        var read = FeatureSetFile.Read(folder.Write("a.bed", string.Concat(rows)), Mouse, []);

        Assert.Equal(sets, string.Join(' ', read.Select(set => set.Name)));
        Assert.Equal(rows.Count, read.Sum(set => set.Bases.Count));
    }

    [Fact]
    public void GreatsGenesAreTheirFirstBases()
    {
        var path = folder.Write(
            "g.tsv", "#Gene_IDs\tCHROM\tPOS\tSTRAND\tSymbol\nE1\tchr1\t90\t+\tA\nE2\tchr1\t500\t-\tB\n");

        Assert.Equal(
            ["A chr1:91-91", "B chr1:500-500"],
            AnnotationFile.Read(path, Mouse, AnnotationKind.Genes, []).Select(gene => $"{gene.Name} {gene.Locus}"));
    }

    [Theory]
    [InlineData("twobit_volvox.2bit")]
    [InlineData("twobit_volvox.fa")]
    public void AReferencesLettersAreThoseOfItsFasta(string file)
    {
        var entries = File.ReadAllText(Repository.SharedData("formats/twobit_volvox.fa")).Split('>')[1..]
            .Select(entry => entry.Split('\n'))
            .Select(lines => (Name: lines[0].Split(' ')[0], Letters: string.Concat(lines[1..]).ToUpperInvariant()));
        var genome = new Genome("volvox", entries.Select(entry => (entry.Name, entry.Letters.Length)));
        using var reference = ReferenceSequence.Open(Repository.SharedData($"formats/{file}"));

        var read = reference.ReadLetters(genome)
            .Select(own => (own.Chromosome.Name, Encoding.ASCII.GetString(own.Letters.Span).ToUpperInvariant()));

        Assert.Equal(entries, read.ToList());
    }
}
