namespace PhyloEpi.Tracks.Pipeline.Tests.Ingest;

/// <summary>The reads of one strand of a CpG, or of both.</summary>
/// <param name="Start">The 0-based position of the CpG's C.</param>
internal sealed record TestReads(string Chrom, int Start, bool IsMinus, int M, int N)
{
    public int Zero => Start + (IsMinus ? 1 : 0);

    public int One => Zero + 1;

    public int U => N - M;

    public char Sign => IsMinus ? '-' : '+';

    public char Base => IsMinus ? 'G' : 'C';

    public double Fraction => (double)M / N;

    public double Percent => 100.0 * M / N;

    /// <summary>The row's own base as a BED interval.</summary>
    public string Bed => $"{Chrom} {Zero} {One}";

    /// <summary>The whole CpG as a BED interval.</summary>
    public string Cpg => $"{Chrom} {Start} {Start + 2}";

    /// <summary>The 1-based position and the strand.</summary>
    public string Stranded => $"{Chrom} {One} {Sign}";
}

/// <summary>A way to write reads. In its text a space stands for a tab, and a tilde for a space.</summary>
internal sealed record Dialect(bool IsPerStrand, Func<TestReads, string> Row, string Header = "")
{
    /// <param name="reads">Both strands together. Where the tool keeps them apart, they are split.</param>
    public string Write(IEnumerable<TestReads> reads)
    {
        var rows = (IsPerStrand ? reads.SelectMany(Strands).Where(strand => strand.N > 0) : reads).Select(Row);
        return string.Join('\n', rows.Prepend(Header)).TrimStart().Replace(' ', '\t').Replace('~', ' ') + "\n";
    }

    private static TestReads[] Strands(TestReads both)
    {
        var minus = both with { IsMinus = true, M = both.M / 2, N = (both.M / 2) + (both.U / 2) };
        return [both with { M = both.M - minus.M, N = both.N - minus.N }, minus];
    }
}

/// <summary>Writes reads as each tool does, from the tools' descriptions and not from our table of formats.</summary>
internal static class CallDialects
{
    private const string BsmapHeader = "chr pos strand context ratio eff_CT_count C_count CT_count rev_G_count "
        + "rev_GA_count CI_lower CI_upper";

    private static readonly Dictionary<string, Dialect> All = new()
    {
        ["bismark-cov"] = PerStrand(r => $"{r.Chrom} {r.One} {r.One} {r.Percent} {r.M} {r.U}"),
        ["coverage/merged"] = Merged(r => $"{r.Chrom} {r.One} {r.One + 1} {r.Percent} {r.M} {r.U}"),
        ["coverage/zero"] = PerStrand(r => $"{r.Bed} {r.Percent} {r.M} {r.U}"),
        ["coverage/wide"] = Merged(r => $"{r.Cpg} {r.Percent} {r.M} {r.U}"),
        ["bismark-report"] = PerStrand(r => $"{r.Stranded} {r.M} {r.U} CG CGA\n{r.Chrom} {r.One + 2} + 1 9 CHH CAT"),
        ["methyldackel"] = PerStrand(
            r => $"{r.Bed} {(int)r.Percent} {r.M} {r.U}",
            "track~type=\"bedGraph\"~description=\"x~CpG~methylation~levels\""),
        ["methyldackel/merged"] = Merged(
            r => $"{r.Cpg} {(int)r.Percent} {r.M} {r.U}",
            "track~type=\"bedGraph\"~description=\"x~merged~CpG~methylation~levels\""),
        ["encode"] = PerStrand(r => $"{BedMethyl(r, ".")} {r.N} {r.Percent:F3}"),
        ["modkit"] = PerStrand(r => $"{BedMethyl(r, "h")} {r.N} 0.00 0 {r.U} {r.M} 0 0 0 0\n"
            + $"{BedMethyl(r, "m")} {r.N} {r.Percent:F2} {r.M} {r.U} 0 0 0 0 0"),
        ["modkit/spaces"] = Merged(
            r => $"{BedMethyl(r, "C").Replace('+', '.')} {r.N}~{r.Percent:F2}~{r.M}~{r.U}~0~0~0~0~0"),
        ["modbam2bed"] = PerStrand(r => $"{Modbam(r, filtered: r.N < 100 ? r.Start % 5 : 0)} {r.Percent:F3}"),
        ["modbam2bed/extended"] = PerStrand(r => $"{Modbam(r, filtered: 3)} {r.Percent:F2} {r.U} {r.M} 3"),
        ["modbam2bed/later"] = PerStrand(r => $"{Modbam(r, filtered: 3)} {r.Percent:F2} {r.U} {r.M} 2 1 0"),
        ["rastair"] = PerStrand(
            r => $"{r.Bed} . {r.Fraction:F2} {r.Sign} {r.U} {r.M} 9 0 {r.N + 9} {r.Base}/{r.Base} 99 50 REF",
            "#chr start end name beta_est strand unmod mod no_snp snp coverage genotype gt_p_score gt_conf_score cpg"),
        ["nanopolish"] = Merged(
            r => $"{r.Chrom} {r.Zero} {r.Zero} 1 {r.N} {r.M} {r.Fraction:F3} AATAACGGTAG",
            "chromosome start end num_cpgs_in_group called_sites called_sites_methylated methylated_frequency "
            + "group_sequence"),
        ["wgbs-tools"] = Merged(r => $"{r.Cpg} {r.M} {r.N}"),
        ["bwa-meth"] = PerStrand(r => $"{r.Bed} {r.Percent:F0} {r.M} {r.U} CG", "#CHROM START POS PCT CS TS CTX"),
        ["methylkit"] = PerStrand(
            r => $"{r.Chrom}.{r.One} {r.Chrom} {r.One} {(r.IsMinus ? 'R' : 'F')} {r.N} ~{r.Percent:F2} "
                + $"~{100 - r.Percent:F2}",
            "chrBase chr base strand coverage freqC freqT"),
        ["bsmap"] = PerStrand(
            r => $"{r.Stranded} CG {r.Fraction:F3} {r.N}.00 {r.M} {2 * r.N} 4 8 0.000 1.000", BsmapHeader),
        ["bsmap/old"] = PerStrand(
            r => $"{r.Stranded} {(r.IsMinus ? "TCGAA" : "ATCGA")} {r.Fraction:F3} {r.N} {r.M} 0.000 1.000",
            "chr pos strand context ratio total_C methy_C CI_lower CI_upper"),
        ["allc"] = PerStrand(r => $"{r.Stranded[3..]} CGT {r.M} {r.N} 1"),
        ["allc/nome"] = PerStrand(r => $"{r.Stranded} ACGT {r.M} {r.N} 1\n{r.Chrom} {r.One + 2} + GCAT 5 9 1"),
        ["dnmtools"] = PerStrand(r => $"{r.Chrom} {r.Zero} {r.Sign} CpG {r.Fraction:G6} {r.N}", "#DNMTOOLS~1.4"),
        ["dnmtools/sym"] = Merged(r => $"{r.Chrom} {r.Zero} + CpG {r.Fraction:G6} {r.N}"),
        ["cgmap"] = PerStrand(r => $"{r.Chrom} {r.Base} {r.One} CG CG {r.Fraction:F2} {r.M} {r.N}"),
        ["biscuit"] = PerStrand(r => $"{r.Bed} {r.Fraction:F5} {r.N}"),
        ["biscuit/merged"] = Merged(r => $"{r.Cpg} {r.Fraction:F5} {r.N} C:{r.Fraction:F3}:{r.N},G:.:0"),
        ["biscuit/context"] = PerStrand(r => $"{r.Bed} {r.Base} CG CG ATCGA {r.Fraction:F5} {r.N}"),
        ["pb-cpg-tools"] = Merged(
            r => $"{r.Bed} 42.1 Total {r.N} {r.M} {r.U} {r.Percent:F1}\n{r.Bed} 50 hap1 2 1 1 50.0",
            "##pileup-mode=model\n"
            + "#chrom begin end mod_score type cov est_mod_count est_unmod_count discretized_mod_score"),
        ["epp"] = PerStrand(r => $"{r.Cpg} {Epp(r)}"),
        ["epp/at-g"] = PerStrand(r => $"{r.Bed} {Epp(r)}"),
        ["epp/at-c"] = PerStrand(r => $"{r.Chrom} {r.Start} {r.Start + 1} {Epp(r)}"),
        ["dss"] = PerStrand(r => $"{r.Chrom} {r.One} {r.N} {r.M}", "chr pos N X"),
        ["table"] = Merged(r => $"{r.Chrom} {r.One} {r.U} {r.M}", "chrom pos unmethylated methylated"),
    };

    /// <summary>Each is the name of the format that should be detected, and after a slash its variety.</summary>
    public static string[] Names => [.. All.Keys];

    public static Dialect PerStrand(Func<TestReads, string> row, string header = "") => new(true, row, header);

    public static Dialect Merged(Func<TestReads, string> row, string header = "") => new(false, row, header);

    public static string Write(string name, IEnumerable<TestReads> reads) => All[name].Write(reads);

    private static string BedMethyl(TestReads r, string name) =>
        $"{r.Bed} {name} {Math.Min(r.N, 1000)} {r.Sign} {r.Zero} {r.One} 255,0,0";

    private static string Modbam(TestReads r, int filtered) =>
        $"{r.Bed} 5mC {1000 * r.N / (r.N + filtered)} {r.Sign} {r.Zero} {r.One} 0,0,0 {r.N + filtered}";

    private static string Epp(TestReads r) => $"'{r.M}/{r.N}' {1000 * r.Fraction:F0} {r.Sign}";
}
