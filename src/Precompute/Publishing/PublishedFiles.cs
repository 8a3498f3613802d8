using PhyloEpi.Tracks.Datasets;

namespace PhyloEpi.Tracks.Precompute.Publishing;

/// <summary>The manifest's list of files, each with the checksum that it had when it was written.</summary>
internal static class PublishedFiles
{
    public static SortedDictionary<string, FileChecksum> List(
        BuildRun run, Manifest manifest, Manifest? earlier, IReadOnlyDictionary<string, byte[]> entries)
    {
        SortedDictionary<string, FileChecksum> files = new(
            entries.ToDictionary(entry => entry.Key, entry => FileChecksum.Of(entry.Value)), StringComparer.Ordinal);
        foreach (var part in run.FinishedParts.Where(part => manifest.Parts.Values.Contains(part.Name)))
        {
            foreach (var (name, checksum) in part.Files)
            {
                files[DatasetLayout.PathOf(part.Name, name)] = checksum;
            }
        }

        foreach (var part in manifest.EarlierParts)
        {
            foreach (var (path, checksum) in StillWhole(run.Workspace.Data, part, earlier?.Files))
            {
                files[path] = checksum;
            }
        }

        return files;
    }

    /// <summary>
    /// A file of the build before that is lost or cut off cannot be mended, so it is published no more.
    /// </summary>
    /// <param name="listed">Null for a dataset from before the list, whose files are taken as they are.</param>
    private static IEnumerable<(string Path, FileChecksum Checksum)> StillWhole(
        string data, string part, IReadOnlyDictionary<string, FileChecksum>? listed)
    {
        var folder = new DirectoryInfo(Path.Combine(data, part));
        foreach (var file in folder.Exists ? folder.GetFiles() : [])
        {
            var path = DatasetLayout.PathOf(part, file.Name);
            var checksum = listed is null ? FileChecksum.OfFile(file.FullName) : listed.GetValueOrDefault(path);
            if (checksum?.Bytes == file.Length)
            {
                yield return (path, checksum);
            }
        }
    }
}
