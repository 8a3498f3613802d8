using System.Text.RegularExpressions;
using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Arrays;

/// <summary>The columns in which a manifest has the position of each probe's C on the plus strand.</summary>
/// <param name="Build">The column that names each row's assembly; else -1.</param>
/// <param name="Assembly">Null unless the columns' own names say it.</param>
internal sealed partial record ManifestColumns(int Chromosome, int Position, int FirstBase, int Build, string? Assembly)
{
    private static readonly (string Chromosome, string Position, int FirstBase, string? Assembly)[] Layouts =
    [
        // Illumina's second assembly, after its first.
        ("chr", "mapinfo", 1, null),
        ("chrhg38", "starthg38", 0, "hg38"),
        ("chr37", "mapinfo37", 1, "hg19"),
        ("chromosome36", "coordinate36", 1, "hg18"),

        // Zhou's, and minfi's as a data frame or as ranges.
        ("cpgchrm", "cpgbeg", 0, null),
        ("chr", "pos", 1, null),
        ("seqnames", "start", 1, null),
    ];

    /// <summary>Those for the genome, if the header has them; else its main ones. Null if none are known.</summary>
    public static ManifestColumns? For(TextRow header, Genome genome)
    {
        var build = header.Find("genomebuild");
        ManifestColumns[] present = [.. Layouts
            .Select(layout => new ManifestColumns(
                header.Find(layout.Chromosome), header.Find(layout.Position), layout.FirstBase,
                layout.Assembly is null ? build : -1, layout.Assembly))
            .Where(columns => columns is { Chromosome: >= 0, Position: >= 0 })];
        return Array.Find(present, columns => columns.Assembly == genome.Name) ?? present.FirstOrDefault();
    }

    /// <summary>UCSC's name for a value of Genome_Build, such as 37, 36.1, GRCh38 or mm10; else null.</summary>
    public static string? AssemblyOfBuild(string build, Genome genome)
    {
        var number = build.Split('.')[0];
        string[] prefixes = genome.Name.StartsWith("mm", StringComparison.Ordinal) ? ["GRCm", "NCBIM"] : ["GRCh"];
        var known = prefixes.Select(prefix => KnownGenomes.Find(prefix + number)).Prepend(KnownGenomes.Find(build));
        return number == "36" ? "hg18" : known.OfType<Genome>().FirstOrDefault()?.Name;
    }

    /// <summary>The one assembly that a file's name has, as HM450.hg38.manifest.tsv.gz does; else null.</summary>
    public static string? AssemblyInName(string path)
    {
        var named = Word().Matches(Path.GetFileName(path)).Select(word => KnownGenomes.Find(word.Value)?.Name);
        return named.OfType<string>().Distinct().ToArray() is [var only] ? only : null;
    }

    [GeneratedRegex("[A-Za-z0-9]+")]
    private static partial Regex Word();
}
