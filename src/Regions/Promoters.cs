namespace PhyloEpi.Tracks.Regions;

/// <summary>Ordered so that a site in several promoters takes the greatest.</summary>
public enum Promoter : byte
{
    None,

    /// <summary>Its CpG density is unknown, for want of a reference sequence.</summary>
    Unclassified,
    LowCpg,
    HighCpg,
}

/// <summary>Promoters as the paper's section 3.2 defines them.</summary>
public static class Promoters
{
    public const int Flank = 500;

    /// <summary>CpGs per base from which a promoter counts as high.</summary>
    public const double HighDensity = 0.034;

    /// <summary>By <see cref="Promoter"/>.</summary>
    public static IReadOnlyList<string> Names { get; } = ["none", "unclassified", "low", "high"];

    /// <summary>The bases on both sides of where transcription starts; null for a gene without a strand.</summary>
    public static Locus? Of(Feature gene)
    {
        if (gene.Strand == Strand.Unknown)
        {
            return null;
        }

        var start = gene.Strand == Strand.Minus ? gene.Locus.Span.End : gene.Locus.Span.Start;
        return new Locus(gene.Locus.Chromosome, new Interval(start, start)).Padded(Flank);
    }

    public static Promoter Classify(int cpgs, int bases) =>
        (double)cpgs / bases >= HighDensity ? Promoter.HighCpg : Promoter.LowCpg;
}
