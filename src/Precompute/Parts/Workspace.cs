using System.Security.Cryptography;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats;

namespace PhyloEpi.Tracks.Precompute.Parts;

/// <summary>A dataset's folder while a build holds it.</summary>
internal sealed class Workspace : IDisposable
{
    private const int BufferSize = 1 << 18;

    private readonly FileStream heldLock;
    private readonly ScratchFolder? scratch;

    private Workspace(string folder, bool isShared, ScratchFolder? scratch)
    {
        Folder = folder;
        IsShared = isShared;
        this.scratch = scratch;
        Store = new PartStore(this, isKept: scratch is null);
        CreateFolder(WorkPath(""));
        heldLock = TakeLock();
    }

    public string Folder { get; }

    /// <summary>Whether other jobs may be working in the folder too.</summary>
    public bool IsShared { get; }

    public PartStore Store { get; }

    public string Data => Path.Combine(Folder, DatasetLayout.Data);

    public string Drafts => WorkPath("drafts");

    public string Receipts => Path.Combine(Drafts, "receipts");

    public string Listings => WorkPath("listings");

    public string Stamps => WorkPath("stamps");

    private string Checksums => WorkPath("checksums");

    /// <summary>Refuses a folder that holds anything but a dataset or the remains of a build.</summary>
    public static void CheckIsOurs(string folder)
    {
        if (File.Exists(folder))
        {
            throw InputException.In(folder, "this is a file, but --out names a folder. Give a new or empty one.");
        }

        var hasBeenBuiltIn = Directory.Exists(Path.Combine(folder, DatasetLayout.Work));
        if (!Directory.Exists(folder) || hasBeenBuiltIn || PublishedIn(folder) is not null)
        {
            return;
        }

        if (Directory.EnumerateFileSystemEntries(folder).FirstOrDefault() is { } found)
        {
            throw InputException.In(folder, $"this folder holds {Path.GetFileName(found)} and is not a dataset, so it "
                + "is left as it is. Give a new or empty folder as --out.");
        }
    }

    /// <param name="isShared">For jobs that only add files to a draft, and so may run side by side.</param>
    /// <param name="scratch">The temporary folder that it lies in, if any.</param>
    public static Workspace Claim(string folder, bool isShared, ScratchFolder? scratch)
    {
        CheckIsOurs(folder);
        Workspace? workspace = null;
        try
        {
            workspace = new Workspace(folder, isShared, scratch);
            workspace.PrepareFolders();
            return workspace;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            workspace?.Dispose();
            if (Disk.IsReadOnly(error))
            {
                throw InputException.In(folder, "this place is read-only, so no dataset can be written here. Make it "
                    + $"writable, or give another --out. ({error.Message})");
            }

            throw;
        }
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
    /// An input with its checksum. As with make, a file of the same size and time is taken to be the same, and is not
    /// read again.
    /// </summary>
    public InputFile Describe(InputRole role, string path)
    {
        var stamp = InputStamp.Of(path);
        var memo = Path.Combine(Checksums, Digest.Of(RealPath.Of(path), stamp.Bytes, stamp.Written.Ticks));
        return new InputFile(role, Path.GetFileName(path), stamp.Bytes, Recall(memo) ?? HashAndRemember(path, memo));
    }

    public void Dispose()
    {
        try
        {
            Store.WaitForDisk();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The part stays without a stamp, so the build that publishes it checks and flushes it again.
        }

        heldLock.Dispose();
    }

    // The second line shows that the first is undamaged.
    private static string? Recall(string memo) =>
        File.Exists(memo) && File.ReadAllLines(memo) is [var sha256, var proof] && proof == Digest.Of(sha256)
            ? sha256
            : null;

    private static string HashAndRemember(string path, string memo)
    {
        using var content = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, BufferSize);
        var sha256 = Convert.ToHexStringLower(SHA256.HashData(content));
        AtomicFile.WriteText(memo, $"{sha256}\n{Digest.Of(sha256)}\n");
        return sha256;
    }

    private string WorkPath(string name) => Path.Combine(Folder, DatasetLayout.Work, name);

    private FileStream TakeLock()
    {
        try
        {
            return IsShared
                ? new FileStream(WorkPath("lock"), FileMode.OpenOrCreate, FileAccess.Read, FileShare.Read)
                : new FileStream(WorkPath("lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (Disk.IsLocked(error))
        {
            throw InputException.In(
                Folder, "another build is writing this dataset. Wait for it, or give another --out.");
        }
    }

    // Each is tried now, so that a read-only one does not end the build only when all the work is done.
    private void PrepareFolders()
    {
        foreach (var folder in new[] { Folder, Data, Drafts, Receipts, Listings, Stamps, Checksums })
        {
            var trial = AtomicFile.AsidePath(CreateFolder(folder).FullName);
            File.WriteAllBytes(trial, []);
            File.Delete(trial);
        }
    }
}
