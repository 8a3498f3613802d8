using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets;

/// <summary>A dense region of the paper's section 3.3.</summary>
public sealed record Region(Locus Locus, int Sites, int FastSites, bool IsDynamic)
{
    /// <summary>As the paper chose its example: the greatest share of fast sites, then the longest.</summary>
    public static IComparer<Region> ByRank { get; } = Comparer<Region>.Create((left, right) =>
    {
        var byDynamism = right.Dynamism.CompareTo(left.Dynamism);
        return byDynamism != 0 ? byDynamism : left.Locus.CompareTo(right.Locus);
    });

    /// <summary>Null for a region called on demand.</summary>
    public string? Name { get; init; }

    public double FastFraction => (double)FastSites / Sites;

    public float MeanRate { get; init; }

    /// <summary>The mean over the bases that have a score; NaN if no conservation was given.</summary>
    public float Conservation { get; init; }

    /// <summary>The overlapping or else the nearest named gene.</summary>
    public string? Gene { get; init; }

    /// <summary>Bases between region and gene; 0 if they overlap or touch.</summary>
    public int? GeneDistance { get; init; }

    /// <summary>The name of an overlapping CpG island, or its position if it has no name.</summary>
    public string? Island { get; init; }

    private (double FastFraction, int Length) Dynamism => (FastFraction, Locus.Span.Length);
}
