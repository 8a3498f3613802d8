using PhyloEpi.Tracks.Formats.Calls.Reading;
using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Calls.Detection;

/// <summary>
/// The layouts that tools write. <see cref="CallFormat"/> explains an entry, and <see cref="Evidence"/> tests it.
/// </summary>
internal static class KnownFormats
{
    public const string BigWig = "bigwig";
    public const string Table = "table";
    public const string Array = "array";
    public const string Described = "described";

    private const string SixColumns = "chrom start end percent M U";
    private const string Encode = "chrom start end name # strand # # _ N percent";
    private const string Modkit = "chrom start end modification # strand # # _ N percent M # other";
    private const string Modbam = "chrom start end modification # strand # # _ #";
    private const string MethrixTrack = "altColor=128,128,128 autoScale=on viewLimits=0:1 windowingFunction=mean";

    private static readonly Identity ThickPartIsTheSite = new(
        "columns 7 and 8 are not the site's start and end", column => column(8) - column(7) is >= 0 and <= 2);

    private static readonly Identity ValidReadsAddUp = new(
        "columns 12 to 14 do not add up to column 10", column => column(12) + column(13) + column(14) == column(10));

    private static readonly Identity CallsAreWithinDepth = new(
        "columns 12 to 14 are more than column 10", column => column(12) + column(13) + column(14) <= column(10));

    private static readonly Identity ScoreIsShareOfDepth = new(
        "column 5 is not a share of the reads in column 10", column => IsShareOf(column(5), column(10)));

    private static readonly Identity LastIsAFlag = new("column 7 is not 0 or 1", column => column(7) is not > 1);

    private static readonly Identity RatioIsOfEffectiveReads = new(
        "column 5 is not column 7 over column 6",
        column => column(6) == 0 || LevelCheck.IsNear(column(5), Math.Min(1, column(7) / column(6))));

    /// <summary>Of layouts that survive and read the rows alike, the first is taken.</summary>
    public static readonly CallFormat[] All =
    [
        // bedMethyl, and the BED files that look like it.
        new("modkit", $"{Modkit} # # mismatched uncalled ...", 0, 1, 2) { Identity = ValidReadsAddUp },
        new("modkit", $"{Modkit} ...", 0, 1, 2) { Identity = ValidReadsAddUp },
        new("modbam2bed", $"{Modbam} percent U M #", 0, 1, 2) { Identity = CallsAreWithinDepth },
        new("modbam2bed", $"{Modbam} # U M # # other", 0, 1, 2) { Identity = CallsAreWithinDepth, Mark = " 0,0,0 " },
        new("modbam2bed", "chrom start end modification called strand # # _ N percent", 0, 1, 2)
        {
            Identity = ScoreIsShareOfDepth,
            Mark = " 0,0,0 ",
        },
        new("rastair", "chrom start end _ fraction strand U M # # # genotype ...", 0, 1),
        new("encode", Encode, 0, 1, 2) { Identity = ThickPartIsTheSite },
        new("encode", $"{Encode} word ...", 0, 1, 2) { Identity = ThickPartIsTheSite },
        new("pb-cpg-tools", "chrom start end # haplotype N M # ...", 0, 1, 2) { IsMerged = true },
        new("epp", "chrom start end M/N # strand ...", 0, 1, 2),
        new("biscuit", "chrom start end strand context word word percent M U again", 0, 1),
        new("biscuit", "chrom start end strand context word word fraction N again", 0, 1),
        new("bwa-meth", $"{SixColumns} context", 0, 1),

        // Tables with one position.
        new("nanopolish", "chrom start # group N M fraction sequence", 0) { Header = "ingroup", IsMerged = true },
        new("methylkit", "word chrom start strand N percent #", 1) { Header = "coverage freqc freqt$" },
        new("bsmap", "chrom start strand context # effective M N ...", 1)
        {
            Header = "ccount ctcount",
            Identity = RatioIsOfEffectiveReads,
        },
        new("bsmap", "chrom start strand context fraction N M ...", 1) { Header = "totalc methyc" },
        new("bismark-report", "chrom start strand M U context word", 1) { BaseVaries = true },
        new("allc", "chrom start strand context M N # ...", 1) { Identity = LastIsAFlag },
        new("dnmtools", "chrom start strand context fraction N", 0),
        new("cgmap", "chrom strand start context word fraction M N", 1),
        new("dss", "chrom start N M", 1) { Header = @"^\w+ \w+ n x$", NeedsHeader = true, BaseVaries = true },

        // Six columns, which several tools number differently.
        new("bismark-cov", SixColumns, 1, 0),
        new("methyldackel", SixColumns, 0, 1, 2) { Mark = "^\"?track.*methylation levels" },
        new("bismark-zero", SixColumns, 0, 1, 2) { Mark = @"\A.*\.zero\.cov", BaseReason = "going by the file's name" },
        new("bismark-merged", SixColumns, 1, 1)
        {
            Mark = @"\A.*merged_CpG_evidence",
            BaseReason = "going by the file's name",
            IsMerged = true,
        },
        new("coverage", SixColumns, 0, 2) { BaseReason = "since each row spans two bases" },
        new("coverage", SixColumns, 0, 1)
        {
            Mark = "^\"?track.*bedGraph",
            BaseReason = "since the track line says bedGraph",
        },
        new("coverage", SixColumns, null, 1) { AllowsRegions = true },

        // bedGraph, and bedGraph with a few more numbers.
        new("methrix", "chrom start end fraction", 1, 1) { Mark = MethrixTrack, IsMerged = true },
        new("methrix", "chrom start end fraction N", 1, 1) { Mark = MethrixTrack, IsMerged = true },
        new("wgbs-tools", "chrom start end M N", 0, 2),
        new("biscuit", $"{SixColumns} word again", 0, 2),
        new("biscuit", "chrom start end fraction N word again", 0, 2),
        new("biscuit", "chrom start end fraction N again", 0, 1, 2),
        new("biscuit", $"{SixColumns} again", 0, 1, 2),
        new("methyldackel", "chrom start end fraction", 0, 1, 2) { Mark = "^\"?track.*methylation fractions" },
        new("bedgraph", "chrom start end level", 0, 1, 2) { AllowsRegions = true },
        new("bedgraph", "chrom start end level again", 0, 1, 2) { Header = "^chrom start end$", NeedsHeader = true },
        new("bismark-bedgraph", "chrom start end percent", 0, 1),
    ];

    public static IEnumerable<string> Names =>
        All.Select(format => format.Name).Concat([BigWig, Table, Array]).Distinct().Order(StringComparer.Ordinal);

    /// <summary>The format that a word of the sheet stands for; else null.</summary>
    /// <param name="folded">See <see cref="TextRow.Names"/>.</param>
    public static string? NameFor(string folded) =>
        folded == "f5c" ? "nanopolish" : Names.FirstOrDefault(name => Wording.Folded(name) == folded);

    private static bool IsShareOf(double perThousand, double depth) => depth == 0
        || Math.Abs((1000.0 * CountReader.CalledReads(perThousand, depth) / depth) - perThousand) <= 1;
}
