using PhyloEpi.Tracks.Datasets;

namespace PhyloEpi.Tracks.Cli.Export;

/// <param name="Tracks">Those of the dataset's that the site gets.</param>
/// <param name="WithReads">Whether it has each sample's read counts.</param>
/// <param name="WithPaths">Whether call files are named with the folders that the sheet gave.</param>
internal sealed record ExportOptions(
    string Out, string Email, IReadOnlyList<Track> Tracks, bool WithReads, bool WithPaths, int Threads);
