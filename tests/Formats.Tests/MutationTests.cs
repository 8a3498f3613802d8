using System.Text;
using PhyloEpi.Tracks.Formats.Annotation;
using PhyloEpi.Tracks.Formats.Bbi;
using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Formats.Sequence;
using PhyloEpi.Tracks.Formats.Sheets;
using PhyloEpi.Tracks.Formats.Tests.Annotation;
using PhyloEpi.Tracks.Formats.Tests.Sequence;
using PhyloEpi.Tracks.Formats.Trees;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Tests;

/// <summary>Damaged files end in a result or a clean error, for each parser.</summary>
public sealed class MutationTests : IDisposable
{
    private const int Rounds = 500;
    private static readonly Genome Toy = new("toy", [("chr1", 100_000), ("chr2", 100_000)]);
    private static readonly Locus[] Everything = [.. Toy.Chromosomes.Select(Locus.Whole)];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Trees() => Survive(
        path => Newick.Parse(Newick.Write(TreeFile.Read(path)), "again"),
        "(('a b':1,B[x])L:0.5,(C,12)M)S;",
        "#NEXUS\nbegin trees; translate 1 A, 2 B, 3 C; tree x = [&R] ((1:1,2:1)90,3); end;",
        "parent,child\nS,L\nL,\"B\"\nL,T\nS,M\n");

    [Fact]
    public void Sheets() =>
        Survive(path => SampleSheet.Read(path, []), "# simulated\ncell_type,file,format\nA,\"a.cov\",dss\nB,b.cov,\n");

    [Fact]
    public void Sizes() => Survive(path => ChromSizes.Read(path, "toy"), "chr1\t100\nchr2\t200\n");

    [Fact]
    public void Annotation() => Survive(
        path => Enum.GetValues<AnnotationKind>().Sum(kind => AnnotationFile.Read(path, Toy, kind, []).Count()),
        AnnotationTests.RefGene,
        AnnotationTests.Gtf,
        "#chrom chromStart chromEnd name strand\nchr1 5 9 a +\nchr2 5 9 b -\n");

    [Fact]
    public void BedGraph() =>
        Survive(path => ConservationFile.SumBedGraph(path, Toy, Everything), "chr1 5 9 -0.5\nchr2 5 9 1e-2\n");

    [Fact]
    public void References()
    {
        static void Read(string path)
        {
            using var reference = ReferenceSequence.Open(path);
            _ = reference.Sequences.Sum(sequence => reference.ReadCpgs(sequence)!.Count(Locus.Whole(sequence).Span));
        }

        byte[][] files = [Convert.FromHexString(ReferenceSequenceTests.TwoBit), [.. ">a x\nACGT\nCG\n>b\nNNcg\n"u8]];
        Mutations.Survive(files, folder["file"], Rounds, Read);
    }

    [Fact]
    public void BigWig()
    {
        using (var file = File.Create(folder["whole"]))
        {
            using var writer = new BigWigWriter(file, Toy, 100);
            for (var site = 0; site < 100; site++)
            {
                writer.Add(Toy.Chromosomes[site / 50], [7 * site], [site]);
            }

            writer.Finish();
        }

        Mutations.Survive([File.ReadAllBytes(folder["whole"])], folder["file"], 4 * Rounds, path =>
        {
            using var scores = ConservationBigWig.Open(path, Toy);
            scores?.SumOver(Everything);
            var layout = CallFile.Detect(new CallRequest(path, FormatChoice.None, [new("A", "")], ["A"]), Toy);
            CallFile.Read(path, layout, Toy, default, new Sink());
        });
    }

    [Theory]
    [InlineData("bigbed_pyBigWig_test.bb")]
    [InlineData("bigwig_pyBigWig_test.bw")]
    [InlineData("bigwig_variable_step.bw")]
    public void OtherWritersBinaries(string name) =>
        Mutations.Survive([File.ReadAllBytes(Repository.SharedData($"formats/{name}"))], folder["file"], Rounds, path =>
        {
            using var reader = BbiReader.Open(path);
            var all = new Interval(0, int.MaxValue);
            _ = reader.Chromosomes.Sum(own =>
                reader.IsBigWig ? reader.Values(own.Name, all).Count() : reader.Items(own.Name, all).Count());
        });

    private void Survive(Func<string, object> read, params string[] texts) =>
        Mutations.Survive(
            texts.Select(text => Encoding.UTF8.GetBytes(AnnotationTests.WithTabs(text))),
            folder["file"],
            Rounds,
            path => read(path));

    private sealed class Sink : ICallSink
    {
        public void Add(int sample, Chromosome chromosome, uint key, int methylated, int total) =>
            Assert.InRange(key / 2L, 0, chromosome.Length);
    }
}
