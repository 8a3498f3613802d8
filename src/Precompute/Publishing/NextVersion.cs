using PhyloEpi.Tracks.Precompute.Parts;

namespace PhyloEpi.Tracks.Precompute.Publishing;

/// <summary>New content for the hub or the manifest, on disk but not yet in place.</summary>
internal sealed class NextVersion(string aside, string path)
{
    /// <summary>Null if the file has that content already.</summary>
    public static NextVersion? Write(Workspace workspace, string name, byte[] content)
    {
        var path = Path.Combine(workspace.Folder, name);
        if (File.Exists(path) && File.ReadAllBytes(path).AsSpan().SequenceEqual(content))
        {
            return null;
        }

        var aside = AtomicFile.AsidePath(workspace.Drafts);
        File.WriteAllBytes(aside, content);

        // UCSC tells versions apart by size and by the time in whole seconds.
        var earliest = File.GetLastWriteTimeUtc(path).AddSeconds(1);
        if (File.GetLastWriteTimeUtc(aside) < earliest)
        {
            File.SetLastWriteTimeUtc(aside, earliest);
        }

        Disk.FlushFile(aside);
        return new NextVersion(aside, path);
    }

    public void PutInPlace() => File.Move(aside, path, overwrite: true);
}
