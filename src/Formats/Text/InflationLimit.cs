namespace PhyloEpi.Tracks.Formats.Text;

/// <summary>
/// Keeps the work on a compressed file in proportion to its size. Every real row has a position of its own, which takes
/// a few bytes however well it is packed; only blank and repeated lines come near these limits.
/// </summary>
/// <param name="bytesRead">Told how many more bytes of the file have been read.</param>
internal sealed class InflationLimit(string path, Action<long>? bytesRead)
{
    private const int LinesPerByte = 2;
    private const int TextPerByte = 250;

    /// <summary>More than the empty rows that a spreadsheet can leave below a table.</summary>
    private const int FreeLines = 2_000_000;
    private const int FreeText = 32 << 20;

    private long fileBytes;
    private long textBytes;

    public void CountFileBytes(long count)
    {
        fileBytes += count;
        bytesRead?.Invoke(count);
    }

    /// <param name="lines">All that have been read so far.</param>
    public void CountText(int bytes, long lines)
    {
        textBytes += bytes;
        if (lines > FreeLines + (LinesPerByte * fileBytes) || textBytes > FreeText + (TextPerByte * fileBytes))
        {
            throw InputException.At(path, lines, $"the file unpacks to more than the limit of {LinesPerByte} lines or "
                + $"{TextPerByte} bytes for each of its bytes, so most of it is blank or repeated. If it is meant so, "
                + "unpack it first.");
        }
    }
}
