using System.Security.Cryptography;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats;

namespace PhyloEpi.Tracks.Precompute.Parts;

/// <summary>A dataset's folder while a build holds it.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly FileStream held;
    private readonly ScratchFolder? scratch;

    private Workspace(string folder, bool isShared, ScratchFolder? scratch)
    {
        (Folder, this.scratch) = (folder, scratch);
        foreach (var subfolder in new[] { Drafts, Stamps, Checksums, Data })
        {
            CreateFolder(subfolder);
        }

        try
        {
            var (access, share) = isShared ? (FileAccess.Read, FileShare.Read) : (FileAccess.ReadWrite, FileShare.None);
            held = new FileStream(Path.Combine(folder, DatasetLayout.Work, "lock"), FileMode.OpenOrCreate, access, share);
        }
        catch (IOException error) when (File.Exists(Path.Combine(folder, DatasetLayout.Work, "lock")))
        {
            throw InputException.In(
                folder, $"another build is writing this dataset. Wait for it, or give another --out. ({error.Message})");
        }
    }

    public string Folder { get; }

    public string Data => Path.Combine(Folder, DatasetLayout.Data);

    public string Drafts => Path.Combine(Folder, DatasetLayout.Work, "drafts");

    public string Stamps => Path.Combine(Folder, DatasetLayout.Work, "stamps");

    private string Checksums => Path.Combine(Folder, DatasetLayout.Work, "checksums");

    /// <summary>Refuses a folder that holds anything but a dataset or the remains of a build.</summary>
    public static void CheckIsOurs(string folder)
    {
        if (File.Exists(folder))
        {
            throw InputException.In(folder, "this is a file, but --out names a folder. Give a new or empty one.");
        }

        if (Directory.Exists(folder) && !Directory.Exists(Path.Combine(folder, DatasetLayout.Work)) && PublishedIn(folder) is null
            && Directory.EnumerateFileSystemEntries(folder).FirstOrDefault() is { } found)
        {
            throw InputException.In(
                folder, $"this folder holds {Path.GetFileName(found)} and is not a dataset, so it is left as it is. Give a new "
                    + "or empty folder as --out.");
        }
    }

    /// <param name="isShared">For jobs that only add files to a draft, and so may run side by side.</param>
    /// <param name="scratch">The temporary folder that it lies in, if any.</param>
    public static Workspace Claim(string folder, bool isShared, ScratchFolder? scratch)
    {
        CheckIsOurs(folder);
        return new Workspace(folder, isShared, scratch);
    }

    public static Manifest? PublishedIn(string folder)
    {
        try
        {
            return ManifestFile.Read(folder);
        }
        catch (DatasetException)
        {
            return null;
        }
    }

    public DirectoryInfo CreateFolder(string path) => scratch?.CreateSubfolder(path) ?? Directory.CreateDirectory(path);

    /// <summary>
    /// An input with its checksum. As with make, a file of the same size and time is taken to be the same, and is not read
    /// again.
    /// </summary>
    public InputFile Describe(InputRole role, string path)
    {
        var stamp = InputStamp.Of(path);
        var memo = Path.Combine(Checksums, Digest.Of(RealPath.Of(path), stamp.Bytes, stamp.Written.Ticks));
        if (new FileInfo(memo) is not { Exists: true, Length: 2 * SHA256.HashSizeInBytes })
        {
            using var content = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 1 << 18);
            AtomicFile.Create(memo, aside => File.WriteAllText(aside, Convert.ToHexStringLower(SHA256.HashData(content))));
        }

        return new InputFile(role, Path.GetFileName(path), stamp.Bytes, File.ReadAllText(memo));
    }

    public void Dispose() => held.Dispose();
}
