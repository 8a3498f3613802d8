namespace PhyloEpi.Tracks.Formats.Text;

/// <summary>Holds the next whole lines of a text, from <see cref="Margin"/> to <see cref="WholeLinesEnd"/>.</summary>
internal sealed class LineBuffer : IDisposable
{
    /// <summary>Spare bytes at both ends, so that wide loads near a line's edge stay inside the buffer.</summary>
    public const int Margin = 64;

    private const int FirstSize = 1 << 16;
    private const int MaxLineBytes = 4 << 20;

    private readonly string path;
    private readonly Stream text;
    private readonly InflationLimit? limit;
    private int filled = Margin;

    /// <param name="bytesRead">Told how many more bytes of the file have been read.</param>
    public LineBuffer(string path, Action<long>? bytesRead)
    {
        this.path = path;
        limit = new InflationLimit(path, bytesRead);
        text = InputFile.OpenText(path, limit.CountFileBytes);
    }

    public LineBuffer(string path, byte[] text)
    {
        this.path = path;
        this.text = new MemoryStream(text);
    }

    public byte[] Bytes { get; private set; } = new byte[Margin + FirstSize + Margin];

    public int WholeLinesEnd { get; private set; } = Margin;

    /// <summary>Whether it holds the text's last line, which had no line end and was given one.</summary>
    public bool IsUnterminated { get; private set; }

    /// <summary>Replaces the lines with the next ones; false at the end of the text.</summary>
    public bool Fill(long linesRead)
    {
        // The unfinished line moves to the front.
        Bytes.AsSpan(WholeLinesEnd..filled).CopyTo(Bytes.AsSpan(Margin));
        filled -= WholeLinesEnd - Margin;
        WholeLinesEnd = Margin;
        while (WholeLinesEnd == Margin)
        {
            if (filled == Bytes.Length - Margin)
            {
                Grow(linesRead + 1);
            }

            var room = Bytes.AsSpan(filled..^Margin);
            var count = text.ReadAtLeast(room, room.Length, throwOnEndOfStream: false);
            limit?.CountText(count, linesRead);
            filled += count;
            if (filled == Margin)
            {
                return false;
            }

            if (count == 0)
            {
                IsUnterminated = Bytes[filled - 1] != '\r';
                Bytes[filled] = (byte)'\n';
                filled++;
            }

            // A final \r may be the first half of \r\n, so its line waits for the next read.
            var settled = Bytes.AsSpan(Margin..(Bytes[filled - 1] == '\r' ? filled - 1 : filled));
            WholeLinesEnd = Margin + settled.LastIndexOfAny((byte)'\n', (byte)'\r') + 1;
        }

        return true;
    }

    public void Dispose() => text.Dispose();

    private void Grow(long line)
    {
        var size = filled - Margin;
        if (size >= MaxLineBytes)
        {
            throw InputException.At(path, line, $"the line is longer than the limit of {MaxLineBytes >> 20} MiB.");
        }

        var larger = new byte[Margin + (2 * size) + Margin];
        Bytes.CopyTo(larger, 0);
        Bytes = larger;
    }
}
