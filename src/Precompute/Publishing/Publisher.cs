using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Precompute.Hub;
using PhyloEpi.Tracks.Precompute.Parts;

namespace PhyloEpi.Tracks.Precompute.Publishing;

/// <summary>Makes a finished build the dataset, and removes what neither it nor the build before needs.</summary>
internal static class Publisher
{
    public static Dataset Publish(BuildRun run, Dataset dataset)
    {
        var workspace = run.Workspace;
        var earlier = Workspace.PublishedIn(workspace.Folder);
        var entries = EntryFiles.Of(dataset, run.Options.Email);

        var manifest = dataset.Manifest with { BuildId = BuildId(run, dataset.Manifest) };
        manifest = Succeeding(earlier, manifest);
        manifest = manifest with { Files = PublishedFiles.List(run, manifest, earlier, entries) };

        workspace.Store.WaitForDisk();
        Replace(workspace, entries, ManifestFile.ToBytes(manifest));

        Directory.Delete(workspace.Drafts, recursive: true);
        workspace.Store.RemoveAllBut(manifest.Parts.Values.Concat(manifest.EarlierParts).ToHashSet());
        return new Dataset(dataset.Folder, manifest);
    }

    private static string BuildId(BuildRun run, Manifest manifest) =>
        Digest.Of([.. manifest.Parts.Values, .. manifest.Inputs, run.Settings, run.Options.Email]);

    private static Manifest Succeeding(Manifest? earlier, Manifest manifest)
    {
        if (earlier is null)
        {
            return manifest;
        }

        // The same build again changes nothing for readers, and does not push out the one before it.
        if (earlier.BuildId == manifest.BuildId)
        {
            return manifest with { Built = earlier.Built, EarlierParts = earlier.EarlierParts };
        }

        return manifest with { EarlierParts = [.. earlier.Parts.Values.Except(manifest.Parts.Values)] };
    }

    private static void Replace(Workspace workspace, IReadOnlyDictionary<string, byte[]> entries, byte[] manifest)
    {
        // All are on disk before any is renamed, so a full disk cannot leave the hub ahead of the manifest.
        var nextEntries = entries.Select(entry => NextVersion.Write(workspace, entry.Key, entry.Value)).ToList();
        var nextManifest = NextVersion.Write(workspace, DatasetLayout.Manifest, manifest);
        nextEntries.ForEach(entry => entry?.PutInPlace());
        nextManifest?.PutInPlace();

        // Only then may parts go that the manifest before this one names.
        Disk.FlushFolder(workspace.Folder);
    }
}
