using PhyloEpi.Tracks.Formats;
using static PhyloEpi.Tracks.Pipeline.Tests.Ingest.CallDialects;

namespace PhyloEpi.Tracks.Pipeline.Tests.Ingest.Calls;

/// <summary>
/// Whatever counts are written in whatever layout come back the same or are refused, and never otherwise.
/// </summary>
public sealed class RandomCountTests
{
    private const int Rounds = 24;

    /// <summary>Home-made layouts that have the shape of a tool's.</summary>
    private static readonly Dictionary<string, Dialect> LookAlikes = new()
    {
        ["M U"] = PerStrand(r => $"{r.Bed} {r.M} {r.U}"),
        ["M U, merged"] = Merged(r => $"{r.Cpg} {r.M} {r.U}"),
        ["M N"] = PerStrand(r => $"{r.Bed} {r.M} {r.N}"),
        ["N M, merged"] = Merged(r => $"{r.Cpg} {r.N} {r.M}"),
        ["percent N, merged"] = Merged(r => $"{r.Cpg} {r.Percent:F0} {r.N}"),
        ["percent M N"] = Merged(r => $"{r.Cpg} {r.Percent} {r.M} {r.N}"),
        ["percent U M"] = Merged(r => $"{r.Cpg} {r.Percent} {r.U} {r.M}"),
        ["fraction N M"] = Merged(r => $"{r.Cpg} {r.Fraction:F3} {r.N} {r.M}"),
        ["methylCtools"] = PerStrand(r => $"{r.Stranded} CG 0.00 {r.M} {r.U}"),
        ["named N M"] = Merged(r => $"{r.Cpg} {r.N} {r.M}", "chrom start end total_reads num_methylated"),
        ["named U M"] = Merged(r => $"{r.Cpg} {r.Percent} {r.U} {r.M}", "chr start end pct count_unmeth count_meth"),
    };

    public static TheoryData<string> Tools => [.. Names];

    public static TheoryData<string> HomeMade => [.. LookAlikes.Keys];

    [Theory]
    [MemberData(nameof(Tools))]
    public void AToolsFileComesBackOrIsRefused(string dialect)
    {
        var read = Enumerable.Range(0, Rounds).Count(seed => ComesBack(reads => Write(dialect, reads), seed));

        // Few or shallow rows can be too little to tell, but the long and deep files, a quarter of all, are not.
        Assert.InRange(read, Rounds / 4, Rounds);
    }

    [Theory]
    [MemberData(nameof(HomeMade))]
    public void ALookAlikeComesBackOrIsRefused(string layout)
    {
        for (var seed = 0; seed < Rounds; seed++)
        {
            ComesBack(LookAlikes[layout].Write, seed);
        }
    }

    /// <summary>From a single cell to deep sequencing, and from nearly unmethylated to nearly methylated.</summary>
    private static TestReads[] RandomReads(int seed)
    {
        var random = new Random(seed);
        var mostReads = new[] { 1, 4, 30, 99 }[seed % 4];
        var meanLevel = new[] { 0.1, 0.5, 0.9 }[seed % 3];
        var reads = new TestReads[seed < Rounds / 2 ? 200 : 30];
        for (var site = 0; site < reads.Length; site++)
        {
            var level = Math.Pow(random.NextDouble(), (1 / meanLevel) - 1);
            var total = random.Next(1, mostReads + 1);
            var methylated = Enumerable.Range(0, total).Count(_ => random.NextDouble() < level);
            reads[site] = new TestReads("chr1", (40 * site) + random.Next(5, 30), IsMinus: false, methylated, total);
        }

        return reads;
    }

    private static bool ComesBack(Func<TestReads[], string> write, int seed)
    {
        var reads = RandomReads(seed);
        using var study = new TestStudy();
        study.Folder.Write("calls", write(reads));
        try
        {
            var lines = study.List("calls", "A").Run().Lines;
            Assert.Equal(reads.Select(site => $"chr1:{site.Start} {site.M}/{site.N}"), lines);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
