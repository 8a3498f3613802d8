namespace PhyloEpi.Tracks.Model.Enrichment;

/// <summary>One set against one contrast's background.</summary>
/// <param name="Set">Its number among the sets of its kind.</param>
/// <param name="Changes">Those that are in it, by their numbers in the survey.</param>
public sealed record SetTest(int Set, int Hits, double Expected, double PValue, int[] Changes)
{
    public const double SignificantQValue = 0.05;

    /// <summary>With fewer clusters of changes than this, nothing is tested.</summary>
    public const int LeastChanges = 10;

    /// <summary>Of a gene set, the genes that are hit.</summary>
    public IReadOnlyList<string> Genes { get; init; } = [];

    public double QValue { get; init; }

    /// <summary>Of a significant set, the strongest that has nearly the same changes, which may be itself.</summary>
    public int? Group { get; init; }

    public bool IsSignificant => QValue <= SignificantQValue;
}
