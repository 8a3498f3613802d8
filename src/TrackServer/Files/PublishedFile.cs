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

    public PublishedFile(SafeFileHandle handle, string relativePath)
    {
        this.handle = handle;
        RelativePath = relativePath;
        Stamp = FileStamp.Of(handle);
    }

    public string RelativePath { get; }

    public FileStamp Stamp { get; }

    /// <summary>Fills the target, unless the file has changed since it was opened.</summary>
    public void Read(Span<byte> target, long start)
    {
        var size = RandomAccess.Read(handle, target, start);
        if (size != target.Length || File.GetLastWriteTimeUtc(handle) != Stamp.Written)
        {
            throw DatasetException.Changed(RelativePath);
        }
    }

    public void Dispose() => handle.Dispose();
}
