using System.Text;

namespace PhyloEpi.Tracks.Formats.Text;

/// <summary>Opens users' files: the one place that knows about compression and encodings.</summary>
internal static class InputFile
{
    private const int BufferBytes = 1 << 16;

    public static FileStream Open(string path)
    {
        if (!File.Exists(path))
        {
            var problem = Directory.Exists(path) ? "this is a folder. Name a file." : "there is no such file.";
            throw InputException.In(path, problem);
        }

        try
        {
            var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, BufferBytes);
            if (file.CanSeek)
            {
                return file;
            }

            file.Dispose();
            throw InputException.In(path, "a pipe can be read only once. Save its content as a file.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw InputException.In(path, $"cannot be opened. {failure.Message}");
        }
    }

    /// <summary>The first four bytes, little-endian; a shorter file is padded with zeros.</summary>
    public static uint Magic(string path)
    {
        using var file = Open(path);
        Span<byte> magic = stackalloc byte[sizeof(uint)];
        file.ReadAtLeast(magic, magic.Length, throwOnEndOfStream: false);
        return System.Buffers.Binary.BinaryPrimitives.ReadUInt32LittleEndian(magic);
    }

    public static bool IsBbi(string path) => Bbi.BbiReader.Recognises(BitConverter.GetBytes(Magic(path)));

    /// <summary>The file's text as UTF-8 without a byte-order mark, inflated if need be.</summary>
    /// <param name="bytesRead">Told how many more bytes of the file have been read.</param>
    public static Stream OpenText(string path, Action<long>? bytesRead = null)
    {
        Span<byte> start = stackalloc byte[64];
        using (var probe = new ContentStream(path, null))
        {
            start = start[..probe.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        }

        var (encoding, markLength) = EncodingOf(start, path);
        var content = new ContentStream(path, bytesRead);
        content.ReadExactly(start[..markLength]);
        return encoding == Encoding.UTF8 ? content : Encoding.CreateTranscodingStream(content, encoding, Encoding.UTF8);
    }

    /// <summary>The whole text of a small file, with \n for every line end.</summary>
    public static string ReadText(string path, int maxBytes)
    {
        using var content = OpenText(path);
        var text = new MemoryStream();
        var block = new byte[BufferBytes];
        for (var count = content.Read(block); count > 0; count = content.Read(block))
        {
            text.Write(block, 0, count);
            if (text.Length > maxBytes)
            {
                throw InputException.In(path, $"the text is longer than the limit of {maxBytes >> 20} MiB.");
            }
        }

        return Encoding.UTF8.GetString(text.GetBuffer(), 0, (int)text.Length).Replace("\r\n", "\n").Replace('\r', '\n');
    }

    /// <summary>Refuses a name whose bytes were not UTF-8, since the code page cannot be known.</summary>
    public static string? EncodingProblem(string text) => text.Contains('\uFFFD')
        ? $"{Wording.Quote(text)} is not in UTF-8. Save the file as UTF-8 (in Excel, \"CSV UTF-8\")."
        : null;

    private static (Encoding, int MarkLength) EncodingOf(ReadOnlySpan<byte> start, string path) => start switch
    {
        [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
        [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
        [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
        [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
        [> 0, 0, > 0, 0, ..] => (Encoding.Unicode, 0),
        [0, > 0, 0, > 0, ..] => (Encoding.BigEndianUnicode, 0),
        [0x42, 0x5A, 0x68, _, 0x31, 0x41, ..] => throw Packed(path, "bzip2"),
        [0xFD, 0x37, 0x7A, 0x58, ..] => throw Packed(path, "xz"),
        [0x28, 0xB5, 0x2F, 0xFD, ..] => throw Packed(path, "zstd"),
        [0x1F, 0x8B, ..] => throw Packed(path, "gzip twice over"),
        [0x50, 0x4B, 3, 4, ..] =>
            throw InputException.In(path, "this is a zip archive or a workbook. Unpack it, or save it as text."),
        [0x49, 0x44, 0x41, 0x54, _, 0, ..] => throw InputException.In(path, "this is a raw IDAT file. Make beta values "
            + "from it with sesame (openSesame) or minfi (preprocessNoob, getBeta), and give their table."),
        [0x42, 0x41, 0x4D, 1, ..] =>
            throw InputException.In(path, "this is a BAM file. Extract the methylation calls from it first."),
        _ when start.Contains((byte)0) =>
            throw InputException.In(path, "this is a binary file, of a kind that is not read here."),
        _ => (Encoding.UTF8, 0),
    };

    private static InputException Packed(string path, string program) =>
        InputException.In(path, $"this is compressed with {program}. Unpack it; only gzip and bgzip are read.");
}
