using PhyloEpi.Tracks.Model.Changes;
using PhyloEpi.Tracks.Model.Enrichment;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets;

public enum SetKind : byte
{
    Features,
    Genes,
    Motifs,
}

/// <summary>One file or folder of sets.</summary>
public sealed record SetSource(string Name, SetKind Kind, int Sets);

/// <summary>What the manifest says of the table of enrichment.</summary>
/// <param name="Tested">Branches and directions with enough changes.</param>
/// <param name="Enriched">Those of them that have a significant set.</param>
public sealed record EnrichmentSummary(IReadOnlyList<SetSource> Collections, int Tested, int Enriched);

/// <summary>One set among the gains or the losses of one branch; or a collection that was not tested there.</summary>
/// <param name="Collection">Its number in the <see cref="EnrichmentSummary"/>.</param>
/// <param name="Places">The changes that were counted: one of each cluster.</param>
public sealed record EnrichedSet(Contrast Contrast, int Collection, int Places)
{
    /// <summary>Null if nothing was tested.</summary>
    public string? Set { get; init; }

    public int Hits { get; init; }

    public double Expected { get; init; } = double.NaN;

    public double PValue { get; init; } = double.NaN;

    public double QValue { get; init; } = double.NaN;

    /// <summary>Of a significant set, the strongest one with nearly the same changes.</summary>
    public string? Group { get; init; }

    /// <summary>Those that most of its changes have.</summary>
    public Caveats Caveats { get; init; }

    /// <summary>The genes that are hit, joined by commas.</summary>
    public string Genes { get; init; } = "";

    /// <summary>Which rows of the table of members are the changes behind it.</summary>
    public Range Members { get; init; }

    public double Fold => Hits / Expected;

    public bool IsSignificant => QValue <= SetTest.SignificantQValue;
}

/// <summary>A change that enrichment counts, or a control that matches one.</summary>
public readonly record struct MatchedPlace(Locus Locus, Contrast Contrast, bool IsControl);
