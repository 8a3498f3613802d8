using Microsoft.Win32.SafeHandles;

namespace PhyloEpi.Tracks.Datasets.Integrity;

/// <summary>A file's size and date, by which a change to it is noticed. A missing file has the default.</summary>
public readonly record struct FileStamp(long Length, DateTime Written)
{
    // The coarsest clock of a common file system.
    private static readonly TimeSpan ClockStep = TimeSpan.FromSeconds(2);

    /// <summary>Whether the file is so new that another write might leave its date as it is.</summary>
    internal bool IsFresh => (DateTime.UtcNow - Written).Duration() < ClockStep;

    /// <summary>For a link, that of the file that it leads to.</summary>
    public static FileStamp Of(string path)
    {
        var file = new FileInfo(path);
        try
        {
            if (IsLink(file))
            {
                // Opening follows links as every reader does, through linked folders too.
                using var target = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
                return Of(target);
            }

            return file.Exists ? new FileStamp(file.Length, file.LastWriteTimeUtc) : default;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return default;
        }
    }

    public static FileStamp Of(SafeFileHandle file) =>
        new(RandomAccess.GetLength(file), File.GetLastWriteTimeUtc(file));

    internal static bool IsLink(FileInfo file) => file.Exists && file.Attributes.HasFlag(FileAttributes.ReparsePoint);
}
