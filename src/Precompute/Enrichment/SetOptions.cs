namespace PhyloEpi.Tracks.Precompute.Enrichment;

/// <summary>The files of sets that the changes are tested for.</summary>
/// <param name="Features">Files of regions, or folders of them.</param>
public sealed record SetOptions(
    IReadOnlyList<string> Features, IReadOnlyList<string> GeneSets, IReadOnlyList<string> Motifs)
{
    public static SetOptions None { get; } = new([], [], []);
}
