namespace PhyloEpi.Tracks.Pipeline.Tests.Ingest;

/// <summary>The reads of one strand of a CpG, or of both.</summary>
/// <param name="Start">The 0-based position of the CpG's C.</param>
internal sealed record TestReads(string Chrom, int Start, bool IsMinus, int M, int N)
{
    public int Zero => Start + (IsMinus ? 1 : 0);

    public int One => Zero + 1;

    public int U => N - M;

    public char Sign => IsMinus ? '-' : '+';

    public double Fraction => (double)M / N;

    public double Percent => 100.0 * M / N;
}

/// <summary>Writes reads as each tool does, from the tools' descriptions and not from our table of formats.</summary>
internal static class CallDialects
{
    private static readonly Dictionary<string, Dialect> All = new()
    {
        ["bismark-cov"] = new(true, "", r => $"{r.Chrom} {r.One} {r.One} {r.Percent} {r.M} {r.U}"),
        ["coverage/merged"] = new(false, "", r => $"{r.Chrom} {r.One} {r.One + 1} {r.Percent} {r.M} {r.U}"),
        ["coverage/zero"] = new(true, "", r => $"{r.Chrom} {r.Zero} {r.One} {r.Percent} {r.M} {r.U}"),
        ["coverage/wide"] = new(false, "", r => $"{r.Chrom} {r.Zero} {r.Zero + 2} {r.Percent} {r.M} {r.U}"),
        ["bismark-report"] =
            new(true, "", r => $"{r.Chrom} {r.One} {r.Sign} {r.M} {r.U} CG CGA\n{r.Chrom} {r.One + 2} + 1 9 CHH CAT"),
        ["methyldackel"] = new(true, "track~type=\"bedGraph\"~description=\"x~CpG~methylation~levels\"",
            r => $"{r.Chrom} {r.Zero} {r.One} {(int)r.Percent} {r.M} {r.U}"),
        ["methyldackel/merged"] = new(false, "track~type=\"bedGraph\"~description=\"x~merged~CpG~methylation~levels\"",
            r => $"{r.Chrom} {r.Zero} {r.Zero + 2} {(int)r.Percent} {r.M} {r.U}"),
        ["encode"] = new(true, "", r => $"{BedMethyl(r, ".")} {r.N} {r.Percent:F3}"),
        ["modkit"] = new(true, "", r =>
            $"{BedMethyl(r, "h")} {r.N} 0.00 0 {r.U} {r.M} 0 0 0 0\n{BedMethyl(r, "m")} {r.N} {r.Percent:F2} {r.M} {r.U} 0 0 0 0 0"),
        ["modkit/spaces"] = new(false, "", r => $"{BedMethyl(r, "C").Replace('+', '.')} {r.N}~{r.Percent:F2}~{r.M}~{r.U}~0~0~0~0~0"),
        ["methylkit"] = new(true, "chrBase chr base strand coverage freqC freqT",
            r => $"{r.Chrom}.{r.One} {r.Chrom} {r.One} {(r.IsMinus ? 'R' : 'F')} {r.N} ~{r.Percent:F2} ~{100 - r.Percent:F2}"),
        ["bsmap"] = new(true, "chr pos strand context ratio eff_CT_count C_count CT_count rev_G_count rev_GA_count CI_lower CI_upper",
            r => $"{r.Chrom} {r.One} {r.Sign} CG {r.Fraction:F3} {r.N}.00 {r.M} {r.N} 0 0 0.000 1.000"),
        ["allc"] = new(true, "", r => $"{r.Chrom[3..]} {r.One} {r.Sign} CGT {r.M} {r.N} 1"),
        ["dnmtools"] = new(true, "#DNMTOOLS~1.4", r => $"{r.Chrom} {r.Zero} {r.Sign} CpG {r.Fraction:G6} {r.N}"),
        ["dnmtools/sym"] = new(false, "", r => $"{r.Chrom} {r.Zero} + CpG {r.Fraction:G6} {r.N}"),
        ["cgmap"] = new(true, "", r => $"{r.Chrom} {(r.IsMinus ? 'G' : 'C')} {r.One} CG CG {r.Fraction:F2} {r.M} {r.N}"),
        ["biscuit"] = new(true, "", r => $"{r.Chrom} {r.Zero} {r.One} {r.Fraction:F5} {r.N}"),
        ["biscuit/merged"] =
            new(false, "", r => $"{r.Chrom} {r.Zero} {r.Zero + 2} {r.Fraction:F5} {r.N} C:{r.Fraction:F3}:{r.N},G:.:0"),
        ["biscuit/context"] =
            new(true, "", r => $"{r.Chrom} {r.Zero} {r.One} {(r.IsMinus ? 'G' : 'C')} CG CG ATCGA {r.Fraction:F5} {r.N}"),
        ["pb-cpg-tools"] = new(
            false,
            "##pileup-mode=model\n#chrom begin end mod_score type cov est_mod_count est_unmod_count discretized_mod_score",
            r => $"{r.Chrom} {r.Zero} {r.One} 42.1 Total {r.N} {r.M} {r.U} {r.Percent:F1}\n"
                + $"{r.Chrom} {r.Zero} {r.One} 50 hap1 2 1 1 50.0"),
        ["epp"] = new(true, "", r => $"{r.Chrom} {r.Start} {r.Start + 2} '{r.M}/{r.N}' {1000 * r.Fraction:F0} {r.Sign}"),
        ["epp/at-g"] = new(true, "", r => $"{r.Chrom} {r.Zero} {r.One} '{r.M}/{r.N}' {1000 * r.Fraction:F0} {r.Sign}"),
        ["epp/at-c"] = new(true, "", r => $"{r.Chrom} {r.Start} {r.Start + 1} '{r.M}/{r.N}' {1000 * r.Fraction:F0} {r.Sign}"),
        ["dss"] = new(true, "chr pos N X", r => $"{r.Chrom} {r.One} {r.N} {r.M}"),
        ["table"] = new(false, "chrom pos unmethylated methylated", r => $"{r.Chrom} {r.One} {r.U} {r.M}"),
    };

    /// <summary>Each is the name of the format that should be detected, and after a slash its variety.</summary>
    public static string[] Names => [.. All.Keys];

    /// <param name="reads">Both strands together. Where the tool keeps them apart they are split, now and then all onto one.</param>
    public static string Write(string name, IEnumerable<TestReads> reads)
    {
        var (isPerStrand, header, row) = All[name];
        var rows = (isPerStrand ? reads.SelectMany(Strands).Where(strand => strand.N > 0) : reads).Select(row);
        return string.Join('\n', rows.Prepend(header)).TrimStart().Replace(' ', '\t').Replace('~', ' ') + "\n";
    }

    private static TestReads[] Strands(TestReads both)
    {
        var (methylated, unmethylated) = (both.M / 2, both.U / 2);
        var minus = both with { IsMinus = true, M = methylated, N = methylated + unmethylated };
        return [both with { M = both.M - minus.M, N = both.N - minus.N }, minus];
    }

    private static string BedMethyl(TestReads r, string name) =>
        $"{r.Chrom} {r.Zero} {r.One} {name} {Math.Min(r.N, 1000)} {r.Sign} {r.Zero} {r.One} 255,0,0";

    private sealed record Dialect(bool IsPerStrand, string Header, Func<TestReads, string> Row);
}
