using PhyloEpi.Tracks.Formats.Bbi;

namespace PhyloEpi.Tracks.Datasets;

/// <summary>What a track shows. From <see cref="Level"/> on, there is one for each cell type or branch.</summary>
public enum TrackKind
{
    Sites,
    Rate,
    DynamicRegions,
    DenseRegions,
    Genes,
    Islands,
    Changes,
    Level,
    State,
    Estimate,
    GainLoss,

    /// <summary>One for each file of the user's features.</summary>
    Features,
}

/// <summary>A bigWig or bigBed of the hub.</summary>
/// <param name="Id">Its name in the hub and in URLs: letters, digits and underscores.</param>
/// <param name="CellType">For a branch, its child.</param>
/// <param name="Path">Relative to the dataset's folder.</param>
/// <param name="Columns">A bigBed's columns; null for a bigWig.</param>
public sealed record Track(
    string Id, TrackKind Kind, string? CellType, string ShortLabel, string LongLabel, string Path, long Bytes,
    IReadOnlyList<BedColumn>? Columns)
{
    /// <summary>
    /// The hub's other settings for this track, such as <c>type</c>, <c>color</c> and <c>viewLimits</c>.
    /// </summary>
    public required IReadOnlyDictionary<string, string> Settings { get; init; }

    public string HubType() => Columns is null
        ? $"bigWig {Settings["viewLimits"].Replace(':', ' ')}"
        : $"bigBed 9 {(Columns.Count > BedSchema.StandardColumnCount ? '+' : '.')}";
}
