using System.IO.Compression;
using System.Text;

namespace PhyloEpi.Tracks.Pipeline.Tests.Ingest.Placement;

/// <summary>Which CpG a row belongs to, with and without a reference.</summary>
public sealed class PlacementTests : IDisposable
{
    private static readonly string Sequence = RandomSequence(seed: 1);
    private static readonly int[] Cpgs =
        [.. Enumerable.Range(1, Sequence.Length - 2).Where(start => Sequence.AsSpan(start, 2) is "CG")];

    private readonly TestStudy study = new();

    private static IEnumerable<TestReads> Reads => Cpgs.Select(start => new TestReads("chr1", start, false, 4, 12));

    private static IEnumerable<string> Cytosines =>
        Enumerable.Range(1, Sequence.Length).Where(place => Sequence[place - 1] is 'C' or 'G')
        .Select(place => $"chr1 {place} {place} 0 0 6");

    public void Dispose() => study.Dispose();

    [Theory]
    [InlineData("chr1 11 11 0 0 1; chr1 12 12 0 0 2", "chr1 12 12 0 0 4", "chr1:10 0/3 0/4")]
    [InlineData("chr1 11 11 0 0 1", "chr1 12 12 0 0 4", "chr1:10 0/1 0/4")]
    [InlineData(
        "chr1 11 11 0 0 1; chr1 14 14 0 0 2", "chr1 12 12 0 0 4; chr1 13 13 0 0 8",
        "chr1:10 0/1 0/4|chr1:12 0/2 0/8")]
    [InlineData("chr1 12 12 0 0 1; chr1 13 13 0 0 2", "chr1 14 - 0 4 CG CGA", "chr1:10 0/1 0/0|chr1:12 0/2 0/4")]
    [InlineData("chrM 1 1 0 0 1", "chrM 16299 16299 0 0 4", "chrM:0 0/1 0/0|chrM:16297 0/0 0/4")]
    public void ALoneRowJoinsItsCpgInTheOtherSamples(string first, string second, string expected) =>
        Assert.Equal(expected.Split('|'), study.Add(first).Add(second).Run().Lines);

    [Theory]
    [InlineData("bismark-cov", 1, "after")]
    [InlineData("bismark-cov", -1, "before")]
    [InlineData("coverage/merged", 1, "after")]
    [InlineData("bismark-report", -1, "before")]
    [InlineData("dss", -1, "before")]
    [InlineData("table", 1, "after")]
    public void ASampleThatIsOneBaseOffIsNamed(string dialect, int offset, string direction)
    {
        study.Add(Write(dialect)).Add(Write(dialect, offset)).Add(Write(dialect));
        Assert.Contains($"b.txt: the CpGs lie one base {direction} those of a.txt, c.txt", study.Refusal());
    }

    [Theory]
    [InlineData(1, "No choice of 0- or 1-based mends that")]
    [InlineData(-1, "says 0-based for b.txt")]
    public void OnlyAFirstBaseThatMendsTheOffsetIsOffered(int offset, string advice)
    {
        study.Add(Write("dnmtools")).Add(Write("bismark-cov", offset)).Add(Write("dnmtools"));
        Assert.Contains(advice, study.Refusal());
    }

    [Theory]
    [InlineData(0, "1-based")]
    [InlineData(-1, "0-based")]
    public void AFileThatCouldBeEitherFollowsOneThatCannot(int offset, string numbering)
    {
        var result = study.Add(Write("coverage/merged", offset)).Add(Write("allc")).Run();

        Assert.Equal(Cpgs.Select(start => $"chr1:{start} 4/12 4/12"), result.Lines);
        Assert.Contains($"{numbering}, since that puts its rows on the CpGs of b.txt", result.Notes);
    }

    [Theory]
    [InlineData("0 0 1")]
    [InlineData("33 4 8")]
    public void RowsWithoutPartnersProveNothingIfShallowOrNotByBismark(string reads) =>
        Assert.Contains(
            "cannot tell whether the positions are 0- or 1-based",
            study.Add(Cpgs.Select(start => $"chr1 {start} {start + 1} {reads}")).Refusal());

    [Theory]
    [InlineData("coverage/merged", 0)]
    [InlineData("coverage/merged", -1)]
    [InlineData("coverage/zero", 0)]
    [InlineData("coverage/zero", 1)]
    [InlineData("bismark-report", -1)]
    [InlineData("dss", -1)]
    [InlineData("encode", 1)]
    public void TheReferenceSettlesTheFirstBase(string dialect, int offset)
    {
        var result = WithReference(Sequence).Add(Write(dialect, offset)).Run();

        Assert.Equal(Cpgs.Select(start => $"chr1:{start} 4/12"), result.Lines);
        Assert.Equal(1, result.Account.ShareOnCpg);
    }

    [Fact]
    public void TheReferencePlacesLoneRowsOnEitherStrand()
    {
        var rows = Cpgs.Select((start, index) => $"chr1 {start + 1 + (index % 2)} {start + 1 + (index % 2)} 0 0 3");
        Assert.Equal(Cpgs.Select(start => $"chr1:{start} 0/3"), WithReference(Sequence).Add(rows).Run().Lines);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void WithAReferenceAnyRowsInAnyOrderAddUpAsAPlainSumDoes(int seed)
    {
        var random = new Random(seed);
        var expected = Cpgs.ToDictionary(
            start => start, start => new MergedSite("chr1", start, new int[3], new int[3]));
        foreach (var sample in Enumerable.Range(0, 3))
        {
            var rows = new List<string>();
            foreach (var (start, strand) in Cpgs.SelectMany(start => new[] { (start, 0), (start, 1) })
                .Where(_ => random.Next(3) == 0))
            {
                var (methylated, unmethylated, place) = (random.Next(5), 1 + random.Next(5), start + strand + 1);
                expected[start].Methylated[sample] += methylated;
                expected[start].Total[sample] += methylated + unmethylated;
                rows.Add(sample == 0
                    ? $"chr1 {place} {"+-"[strand]} {methylated} {unmethylated} CG CGA"
                    : $"chr1 {place} {place} NA {methylated} {unmethylated}");
            }

            study.Add(rows.OrderBy(_ => random.Next()));
        }

        Assert.Equal(
            expected.Values.Where(site => site.Total.Sum() > 0).Select(site => site.ToString()),
            Ingested.From(WithReference(Sequence).Options, shardSites: seed * seed).Lines);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, false)]
    [InlineData(0, true)]
    [InlineData(1, true)]
    public void ATablesMinusRowsMayLieAtTheCOrTheG(int minusOffset, bool hasReference)
    {
        var rows = Cpgs.Select((start, index) =>
            index % 2 == 0 ? $"chr1 {start + 1} + 4/12" : $"chr1 {start + 1 + minusOffset} - 4/12");
        study.Add(rows.Prepend("chr pos strand A"));

        var result = (hasReference ? WithReference(Sequence) : study.Add(Write("bismark-cov"))).Run();

        Assert.Equal(Cpgs, result.Sites.Where(site => site.Total[0] == 12).Select(site => site.Start));
    }

    [Fact]
    public void TheReferenceRefusesAFormatThatItContradicts() =>
        Assert.Contains("0-based puts 100%", WithReference(Sequence).Add(Write("coverage/zero"), "1-based").Refusal());

    [Fact]
    public void CallsForAnotherAssemblyAreRefused() =>
        Assert.Contains(
            "The calls are for another assembly",
            WithReference(RandomSequence(seed: 2)).Add(Write("bismark-cov")).Refusal());

    [Fact]
    public void AReferenceOfAnotherAssemblyIsRefused()
    {
        WithReference(Sequence).Add(Write("allc")).Options = study.Options with { Genome = "mm9" };
        Assert.Contains("so the reference is of another assembly", study.Refusal());
    }

    [Fact]
    public void AllContextsWithoutAContextColumnNeedTheReference()
    {
        Assert.Contains("seem to include CHG and CHH. Add --reference", study.Add(Cytosines).Refusal());

        var result = WithReference(Sequence).Run();
        Assert.Equal(Cpgs.Select(start => $"chr1:{start} 0/12"), result.Lines);
        Assert.Equal(Cytosines.Count() - (2 * Cpgs.Length), result.Account.Dropped["not on a CpG"]);
    }

    private static string RandomSequence(int seed) =>
        $"A{new string(new Random(seed).GetItems("AAATTTCCGG".AsSpan(), 20_000))}A";

    private static string Write(string dialect, int offset = 0) =>
        CallDialects.Write(dialect, Reads.Select(reads => reads with { Start = reads.Start + offset }))
            .Replace(' ', '~');

    private TestStudy WithReference(string sequence)
    {
        using (var file = new GZipStream(File.Create(study.Folder["genome.fa.gz"]), CompressionLevel.Fastest))
        {
            file.Write(Encoding.ASCII.GetBytes($">chr1 random\n{sequence}\n"));
        }

        study.Options = study.Options with { Genome = "random", Reference = study.Folder["genome.fa.gz"] };
        return study;
    }
}
