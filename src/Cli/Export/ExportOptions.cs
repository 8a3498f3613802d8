namespace PhyloEpi.Tracks.Cli.Export;

/// <param name="WithReads">Whether the site has each sample's read counts.</param>
/// <param name="WithPaths">Whether call files are named with the folders that the sheet gave.</param>
internal sealed record ExportOptions(string Out, string Email, bool WithReads, bool WithPaths, int Threads);
