using Microsoft.Win32.SafeHandles;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Integrity;

namespace PhyloEpi.Tracks.TrackServer.Files;

/// <summary>
/// An open file of a dataset. Its stamp and its bytes come from the one handle, so they agree even while a build
/// replaces it. Once its stamp is verified, so is all that is read from it.
/// </summary>
internal sealed class PublishedFile : IDisposable
{
    private readonly SafeFileHandle handle;

    private PublishedFile(SafeFileHandle handle, string relativePath)
    {
        this.handle = handle;
        RelativePath = relativePath;
        Stamp = FileStamp.Of(handle);
    }

    public string RelativePath { get; }

    public FileStamp Stamp { get; }

    /// <summary>Null if it is missing. No link below the folder is followed, since it could lead anywhere.</summary>
    public static PublishedFile? Open(string folder, string relativePath)
    {
        try
        {
            for (var step = relativePath; step is { Length: > 0 }; step = Path.GetDirectoryName(step))
            {
                if (File.GetAttributes(Path.Join(folder, step)).HasFlag(FileAttributes.ReparsePoint))
                {
                    return null;
                }
            }

            var handle = File.OpenHandle(Path.Join(folder, relativePath), share: FileShare.ReadWrite | FileShare.Delete);
            return new PublishedFile(handle, relativePath);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Fills the target, unless the file has changed since it was opened.</summary>
    public void Read(Span<byte> target, long start)
    {
        if (RandomAccess.Read(handle, target, start) != target.Length || FileStamp.Of(handle) != Stamp)
        {
            throw DatasetException.Changed(RelativePath);
        }
    }

    public void Dispose() => handle.Dispose();
}
