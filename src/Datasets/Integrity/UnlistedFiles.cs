using System.Text;
using System.Text.Json;
using PhyloEpi.Tracks.Datasets.Storage;

namespace PhyloEpi.Tracks.Datasets.Integrity;

/// <summary>What can be told of the files of release 0.1.0, whose manifest has no checksums.</summary>
internal static class UnlistedFiles
{
    private const int BbiMagicBytes = 4;

    /// <summary>The files that the rest of the manifest implies. A report may have been left out of a copy.</summary>
    public static IEnumerable<string> Required(Dataset dataset)
    {
        string[] siteTables =
        [
            DatasetLayout.CallsPart, DatasetLayout.SitesPart, DatasetLayout.ContextPart, DatasetLayout.EstimatesPart,
        ];
        List<PartFile> files =
        [
            DatasetLayout.Model, DatasetLayout.CountModel, DatasetLayout.Genes, DatasetLayout.Islands,
            DatasetLayout.Regions, DatasetLayout.Changes, DatasetLayout.ChromSizes, DatasetLayout.Sequence,
            .. from part in siteTables from shard in dataset.Shards select new PartFile(part, shard.FileName),
        ];
        var manifest = dataset.Manifest;
        if (manifest.PathOf(DatasetLayout.Report) is { } report && File.Exists(Path.Join(dataset.Folder, report)))
        {
            files.Add(DatasetLayout.Report);
        }

        var tracks = manifest.Tracks.Select(track => track.Path);
        return [.. files.Select(manifest.PathOf).OfType<string>(), .. tracks, DatasetLayout.Hub];
    }

    /// <summary>Throws if the file does not have the size or the ending that it must have.</summary>
    public static void CheckWhole(Dataset dataset, string path)
    {
        try
        {
            var fullPath = Path.Join(dataset.Folder, path);
            using var file = new FileStream(
                fullPath, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            if (KnownSize(dataset.Manifest, path) is { } size)
            {
                if (file.Length != size)
                {
                    throw DatasetException.WrongSize(path, file.Length, size);
                }
            }
            else if (!EndsWell(dataset.Manifest, path, file))
            {
                throw DatasetException.Damaged(path, "it is cut short");
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw DatasetException.Unreadable(path, error);
        }
    }

    /// <summary>Only the tables carry checksums of their own.</summary>
    public static void CheckContent(Dataset dataset, string path)
    {
        if (Path.GetExtension(path) == ".arrow")
        {
            using var table = new ColumnFile(Path.Join(dataset.Folder, path), path);
            table.Verify();
        }
    }

    private static long? KnownSize(Manifest manifest, string path) => path == manifest.PathOf(DatasetLayout.Sequence)
        ? manifest.Inputs.FirstOrDefault(input => input.Role == InputRole.Reference)?.Bytes
        : manifest.Tracks.FirstOrDefault(track => track.Path == path)?.Bytes;

    private static bool EndsWell(Manifest manifest, string path, FileStream file) => Path.GetExtension(path) switch
    {
        _ when path == DatasetLayout.Hub => IsWholeHub(manifest, TextOf(file)),
        _ when path == manifest.PathOf(DatasetLayout.ChromSizes) =>
            TextOf(file).AsSpan().Count('\n') == manifest.Chromosomes.Count,
        _ when Path.GetFileName(path) == DatasetLayout.Report.Name => EndsWith(file, "</html>\n"u8),
        ".html" => EndsWith(file, ">\n"u8),
        ".sizes" => EndsWith(file, "\n"u8),
        ".arrow" => EndsWith(file, FileLayout.Magic),
        ".bw" or ".bb" => EndsWith(file, BytesAt(file, start: 0, BbiMagicBytes)),
        ".json" => IsJson(file),
        _ => file.Length > 0,
    };

    // The last track is one of a cell type, and its last setting names that.
    private static bool IsWholeHub(Manifest manifest, string hub) =>
        hub.Split('\n') is [.., var lastLine, ""]
        && lastLine.StartsWith("subGroups ", StringComparison.Ordinal)
        && manifest.Tracks.All(track => hub.Contains(track.Path, StringComparison.Ordinal));

    private static bool IsJson(FileStream file)
    {
        try
        {
            JsonDocument.Parse(file).Dispose();
            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private static bool EndsWith(FileStream file, ReadOnlySpan<byte> ending) =>
        file.Length > ending.Length && ending.SequenceEqual(BytesAt(file, file.Length - ending.Length, ending.Length));

    private static byte[] BytesAt(FileStream file, long start, int count)
    {
        var bytes = new byte[count];
        RandomAccess.Read(file.SafeFileHandle, bytes, start);
        return bytes;
    }

    private static string TextOf(FileStream file)
    {
        using var reader = new StreamReader(file, Encoding.UTF8, leaveOpen: true);
        return reader.ReadToEnd();
    }
}
