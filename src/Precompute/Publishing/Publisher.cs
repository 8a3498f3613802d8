using System.Text;
using System.Text.RegularExpressions;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Precompute.Parts;

namespace PhyloEpi.Tracks.Precompute.Publishing;

/// <summary>Makes a finished build the dataset, and removes what neither it nor the build before needs.</summary>
internal static partial class Publisher
{
    public static Manifest Publish(Workspace workspace, Manifest manifest, string hubText)
    {
        var earlier = Workspace.PublishedIn(workspace.Folder);
        manifest = earlier is null ? manifest
            : earlier.BuildId == manifest.BuildId ? manifest with { Built = earlier.Built, EarlierParts = earlier.EarlierParts }
            : manifest with { EarlierParts = [.. earlier.Parts.Values.Except(manifest.Parts.Values)] };
        manifest = manifest with { Files = ListFiles(workspace, manifest, hubText) };

        // Both are on disk before either is renamed, so a full disk cannot leave the hub ahead of the manifest.
        var (hubPath, manifestPath) =
            (Path.Combine(workspace.Folder, DatasetLayout.Hub), Path.Combine(workspace.Folder, DatasetLayout.Manifest));
        Replace(workspace, manifestPath, ManifestFile.ToBytes(manifest), () =>
            Replace(workspace, hubPath, Encoding.ASCII.GetBytes(hubText), () => { }));

        Directory.Delete(workspace.Drafts, recursive: true);
        var kept = manifest.Parts.Values.Concat(manifest.EarlierParts).ToHashSet();
        foreach (var part in new DirectoryInfo(workspace.Data).GetDirectories()
            .Where(part => PartName().IsMatch(part.Name) && !kept.Contains(part.Name)))
        {
            File.Delete(Path.Combine(workspace.Stamps, part.Name));
            part.Delete(recursive: true);
        }

        return manifest;
    }

    private static SortedDictionary<string, FileChecksum> ListFiles(Workspace workspace, Manifest manifest, string hubText)
    {
        var files = new SortedDictionary<string, FileChecksum>(StringComparer.Ordinal)
        {
            [DatasetLayout.Hub] = FileChecksum.Of(Encoding.ASCII.GetBytes(hubText)),
        };
        var parts = manifest.Parts.Values.Concat(manifest.EarlierParts);
        foreach (var part in parts.Where(part => Directory.Exists(Path.Combine(workspace.Data, part))))
        {
            foreach (var file in Directory.GetFiles(Path.Combine(workspace.Data, part)))
            {
                files[$"{DatasetLayout.Data}/{part}/{Path.GetFileName(file)}"] = FileChecksum.OfFile(file);
            }
        }

        return files;
    }

    private static void Replace(Workspace workspace, string path, byte[] content, Action beforeRenaming)
    {
        if (File.Exists(path) && File.ReadAllBytes(path).AsSpan().SequenceEqual(content))
        {
            beforeRenaming();
            return;
        }

        AtomicFile.Create(path, WriteAside, workspace.CreateFolder(workspace.Drafts).FullName);

        void WriteAside(string aside)
        {
            using (var stream = new FileStream(aside, FileMode.CreateNew))
            {
                stream.Write(content);
                stream.Flush(flushToDisk: true);
            }

            // UCSC tells versions apart by size and by the time in whole seconds.
            if (File.GetLastWriteTimeUtc(path).AddSeconds(1) is var earliest && earliest > File.GetLastWriteTimeUtc(aside))
            {
                File.SetLastWriteTimeUtc(aside, earliest);
            }

            beforeRenaming();
        }
    }

    [GeneratedRegex("^[a-z-]+-[0-9a-f]{16}$")]
    private static partial Regex PartName();
}
