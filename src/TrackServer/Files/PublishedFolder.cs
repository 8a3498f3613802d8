using System.Collections.Concurrent;
using PhyloEpi.Tracks.Datasets.Integrity;

namespace PhyloEpi.Tracks.TrackServer.Files;

/// <summary>Opens a dataset's files for sending. None is sent through a link, which could lead anywhere.</summary>
internal sealed class PublishedFolder(string folder)
{
    // Looking at each step of a path again would take a twentieth of a range request.
    private readonly ConcurrentDictionary<string, FileStamp> withoutLinks = [];

    /// <summary>Null if it is missing or lies behind a link.</summary>
    public PublishedFile? Open(string relativePath)
    {
        PublishedFile? file = null;
        try
        {
            var path = Path.Join(folder, relativePath);
            var handle = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            file = new PublishedFile(handle, relativePath);
            if (IsWithoutLinks(file))
            {
                return file;
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It counts as missing.
        }

        file?.Dispose();
        return null;
    }

    /// <summary>For after a rebuild, whose files have other names.</summary>
    public void Forget() => withoutLinks.Clear();

    private bool IsWithoutLinks(PublishedFile file)
    {
        if (withoutLinks.TryGetValue(file.RelativePath, out var known) && known == file.Stamp)
        {
            return true;
        }

        for (var step = file.RelativePath; step is { Length: > 0 }; step = Path.GetDirectoryName(step))
        {
            if (File.GetAttributes(Path.Join(folder, step)).HasFlag(FileAttributes.ReparsePoint))
            {
                return false;
            }
        }

        withoutLinks[file.RelativePath] = file.Stamp;
        return true;
    }
}
