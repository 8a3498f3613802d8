namespace PhyloEpi.Tracks.Datasets;

/// <summary>
/// What became of every row of one call file: <see cref="Read"/> is <see cref="Kept"/> plus <see cref="Merged"/> plus
/// all of <see cref="Dropped"/>. A row of a table counts once for each sample taken from it.
/// </summary>
/// <param name="File">As the sample sheet names it; only the file's name if that is an absolute path.</param>
/// <param name="Coordinates">What was assumed about positions and strands, and why.</param>
/// <param name="Kept">Rows that gave a sample its reads at a site.</param>
/// <param name="Merged">Rows that were added to the row of the CpG's other strand, or to a replicate probe.</param>
/// <param name="Dropped">Rows by the reason for leaving them out.</param>
/// <param name="ShareOnCpg">Of the rows looked up in the reference, those on a CpG; null without a reference.</param>
public sealed record InputAccount(
    string File,
    IReadOnlyList<string> CellTypes,
    string Format,
    string Coordinates,
    long Read,
    long Kept,
    long Merged,
    IReadOnlyDictionary<string, long> Dropped,
    double? ShareOnCpg);
