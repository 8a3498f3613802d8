using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats;

/// <summary>The size and date of a user's file.</summary>
public readonly record struct InputStamp(long Bytes, DateTime Written)
{
    /// <summary>Opens the file, as <see cref="FileInfo"/> would describe a link and not its target.</summary>
    public static InputStamp Of(string path)
    {
        using var file = InputFile.Open(path);
        return new InputStamp(file.Length, File.GetLastWriteTimeUtc(file.SafeFileHandle));
    }
}
