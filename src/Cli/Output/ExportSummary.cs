using PhyloEpi.Tracks.Cli.Export;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Precompute;
using PhyloEpi.Tracks.Queries.Viewer;

namespace PhyloEpi.Tracks.Cli.Output;

/// <summary>What a site holds and weighs, and what is left to do before it is published.</summary>
internal static class ExportSummary
{
    /// <param name="files">The size of each, by its path in the site.</param>
    public static void Print(Dataset dataset, ExportOptions options, Dictionary<string, long> files)
    {
        var simulated = dataset.Manifest.Simulated ? " (SIMULATED data)" : "";
        var tracks = dataset.Manifest.Tracks;
        var kinds = tracks.GroupBy(TrackChoice.KindOf, track => track.Bytes)
            .OrderByDescending(sizes => sizes.Sum()).Select(sizes => $"{sizes.Key} {Size(sizes.Sum())}");
        var reads = options.WithReads ? "with each sample's read counts" : "with each sample's levels, no read counts";
        Console.WriteLine($"\nExported '{dataset.Name}'{simulated} to {options.Out}\n");
        Line("Size", $"{Size(files.Values.Sum())} in {files.Count:N0} files of up to {Size(files.Values.Max())}");
        Line("Viewer", $"index.html, and {SizeOf(ViewerData.Folder)} of data {reads}");
        Line("Hub", $"{DatasetLayout.Hub}, and {tracks.Count} tracks: {string.Join(", ", kinds)}");
        Line("Tables", $"{SiteExport.Tables}/, {SizeOf(SiteExport.Tables)}");
        foreach (var warning in dataset.Manifest.Warnings)
        {
            Line("WARNING", warning);
        }

        Console.WriteLine("\nNext: copy the folder to a web host that answers range requests, under any path.");
        if (options.Email == BuildOptions.DefaultEmail)
        {
            Console.Error.WriteLine(
                $"warning: the hub's contact is {options.Email}, which reaches no one. "
                + "Before you publish, export again with a real --email.");
        }

        string SizeOf(string folder) => Size(
            files.Where(file => file.Key.StartsWith($"{folder}/", StringComparison.Ordinal)).Sum(file => file.Value));

        static void Line(string label, string text) => Console.WriteLine($"  {label,-11} {text}");
    }

    private static string Size(long bytes) => bytes < 1e6 ? $"{bytes / 1e3:N0} kB" : $"{bytes / 1e6:N1} MB";
}
