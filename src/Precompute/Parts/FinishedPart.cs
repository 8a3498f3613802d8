using PhyloEpi.Tracks.Datasets;

namespace PhyloEpi.Tracks.Precompute.Parts;

/// <summary>The files of a part, and the name that they give it.</summary>
internal sealed class FinishedPart
{
    public FinishedPart(string role, string key, IDictionary<string, FileChecksum> files)
    {
        Key = key;
        Files = new SortedDictionary<string, FileChecksum>(files, StringComparer.Ordinal);
        Listing = string.Concat(Files.Select(file => $"{file.Key}\t{file.Value}\n"));

        // The key is not enough: another processor rounds otherwise, and one URL must never have two contents.
        Name = $"{role}-{Digest.Of(key, Listing)}";
    }

    public string Key { get; }

    public string Name { get; }

    public IReadOnlyDictionary<string, FileChecksum> Files { get; }

    /// <summary>A line for each file, with its checksum.</summary>
    public string Listing { get; }

    /// <summary>A damaged listing gives a name that no folder has, so it needs no check of its own.</summary>
    public static FinishedPart FromListing(string role, string key, IEnumerable<string> lines)
    {
        Dictionary<string, FileChecksum> files = [];
        foreach (var line in lines)
        {
            if (line.Split('\t') is [var file, var text] && FileChecksum.TryParse(text, out var checksum))
            {
                files[file] = checksum;
            }
        }

        return new FinishedPart(role, key, files);
    }
}
