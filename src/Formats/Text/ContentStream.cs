using System.IO.Compression;

namespace PhyloEpi.Tracks.Formats.Text;

/// <summary>
/// A file's bytes, inflated if it is gzip. Unlike <see cref="GZipStream"/>, it fails on a file that was cut short.
/// </summary>
internal sealed class ContentStream : ForwardStream
{
    // From gzip's header, in which bgzip names itself.
    private const int FlagsAt = 3;
    private const int HasExtraField = 4;
    private const int ExtraFieldAt = 12;

    private readonly string path;
    private readonly Source source;
    private readonly GZipStream? inflater;
    private readonly bool isBgzip;
    private bool ended;

    public ContentStream(string path, Action<long>? bytesRead)
    {
        this.path = path;
        var file = InputFile.Open(path);
        Span<byte> header = stackalloc byte[BgzipEnd.Length];
        RandomAccess.Read(file.SafeFileHandle, header, 0);
        source = new Source(file, bytesRead);
        inflater = header is [0x1F, 0x8B, ..] ? new GZipStream(source, CompressionMode.Decompress) : null;
        isBgzip = (header[FlagsAt] & HasExtraField) != 0 && header[ExtraFieldAt..].StartsWith("BC"u8);
    }

    /// <summary>The empty member that closes every bgzip file.</summary>
    private static ReadOnlySpan<byte> BgzipEnd =>
        [0x1F, 0x8B, 8, 4, 0, 0, 0, 0, 0, 0xFF, 6, 0, 0x42, 0x43, 2, 0, 0x1B, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0];

    public override int Read(Span<byte> buffer)
    {
        if (ended || buffer.IsEmpty)
        {
            return 0;
        }

        try
        {
            var count = inflater?.Read(buffer) ?? source.Read(buffer);
            ended = count == 0;
            if (ended && inflater is not null && !EndsWhole(inflater))
            {
                throw new InvalidDataException();
            }

            return count;
        }
        catch (InvalidDataException)
        {
            throw InputException.In(path, "the gzip data is truncated or damaged. Copy or download the file again.");
        }
    }

    protected override void Dispose(bool disposing)
    {
        inflater?.Dispose();
        source.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>Feeds the inflater one more member, which comes out intact only after a complete one.</summary>
    private bool EndsWhole(GZipStream gzip)
    {
        var witness = "the end of the file"u8;
        var member = new MemoryStream();
        using (var deflater = new GZipStream(member, CompressionLevel.Fastest, leaveOpen: true))
        {
            deflater.Write(witness);
        }

        member.Position = 0;
        source.Sequel = member;
        Span<byte> output = stackalloc byte[witness.Length + 1];
        var length = gzip.ReadAtLeast(output, output.Length, throwOnEndOfStream: false);
        return output[..length].SequenceEqual(witness) && (!isBgzip || source.EndsWith(BgzipEnd));
    }

    private sealed class Source(FileStream file, Action<long>? bytesRead) : ForwardStream
    {
        private const int ReportBytes = 1 << 16;
        private long unreported;

        public Stream? Sequel { get; set; }

        public override int Read(Span<byte> buffer)
        {
            var count = file.Read(buffer);
            unreported += count;
            if (unreported >= (count == 0 ? 1 : ReportBytes))
            {
                bytesRead?.Invoke(unreported);
                unreported = 0;
            }

            return count == 0 && Sequel is not null ? Sequel.Read(buffer) : count;
        }

        public bool EndsWith(ReadOnlySpan<byte> expected)
        {
            Span<byte> tail = stackalloc byte[expected.Length];
            RandomAccess.Read(file.SafeFileHandle, tail, Math.Max(0, file.Length - tail.Length));
            return tail.SequenceEqual(expected);
        }

        protected override void Dispose(bool disposing)
        {
            file.Dispose();
            base.Dispose(disposing);
        }
    }
}
