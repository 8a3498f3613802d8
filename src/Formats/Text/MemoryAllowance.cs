namespace PhyloEpi.Tracks.Formats.Text;

/// <summary>
/// Holds what a reader keeps of a file, such as genes or sequence names, in proportion to the file's size on disk.
/// Real rows differ, and so take several bytes each however they are compressed.
/// </summary>
/// <param name="things">What is kept, in the plural.</param>
internal sealed class MemoryAllowance(string path, string things)
{
    private const long FreeBytes = 64 << 20;
    private const int BytesPerFileByte = 40;
    private const int BytesPerThing = 100;

    private long left = FreeBytes + (BytesPerFileByte * SizeOf(path));

    public void Keep(string name)
    {
        left -= BytesPerThing + (sizeof(char) * name.Length);
        if (left < 0)
        {
            throw InputException.In(
                path,
                $"its {things} would take more memory than the limit of {FreeBytes >> 20} MiB plus {BytesPerFileByte} "
                    + "times the file's size. Remove any repeated rows, or give the file uncompressed.");
        }
    }

    // Opened, because a link's own size is not that of its target.
    private static long SizeOf(string path)
    {
        using var file = InputFile.Open(path);
        return file.Length;
    }
}
