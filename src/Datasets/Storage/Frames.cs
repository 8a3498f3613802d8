using System.Buffers;
using ZstdSharp;
using ZstdSharp.Unsafe;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>
/// A column as Zstandard frames, one for each block of rows. Other readers unpack them as one stream; we can unpack a
/// few. docs/datasets.md has the measurements behind the choices.
/// </summary>
internal static class Frames
{
    // Positions shrink by less, and every track reads them.
    private const double WorthPacking = 0.8;

    private const int ProbesOfBlock = 64;
    private const int ProbeBytes = 16;

    [ThreadStatic]
    private static Compressor? withSearch;

    [ThreadStatic]
    private static Compressor? withoutSearch;

    [ThreadStatic]
    private static Decompressor? unpacker;

    private static Compressor WithSearch => withSearch ??= new Compressor(level: 1);

    // Short repeats of numbers gain little over Huffman codes for their bytes, and take most of the time.
    private static Compressor WithoutSearch => withoutSearch ??= HuffmanOnly();

    /// <summary>Null if that would save too little.</summary>
    public static byte[]? OfNumbers(ReadOnlySpan<byte> values, int width, int blockRows) =>
        Pack(values, width * blockRows, block => HasLongRuns(block, width) ? WithSearch : WithoutSearch);

    public static byte[]? OfText(ReadOnlySpan<byte> characters, int blockBytes) =>
        Pack(characters, blockBytes, _ => WithSearch);

    /// <summary>Whether the frames hold just what fills the target.</summary>
    public static bool TryUnpack(ReadOnlySpan<byte> frames, Span<byte> target)
    {
        try
        {
            return (unpacker ??= new Decompressor()).TryUnwrap(frames, target, out var size) && size == target.Length;
        }
        catch (ZstdException)
        {
            return false;
        }
    }

    /// <summary>The bytes of the first frame, and those that it stands for. Null if there is none.</summary>
    public static unsafe (int Packed, int Unpacked)? First(ReadOnlySpan<byte> frames)
    {
        fixed (byte* first = frames)
        {
            var packed = Methods.ZSTD_findFrameCompressedSize(first, (nuint)frames.Length);
            var unpacked = Methods.ZSTD_getFrameContentSize(first, (nuint)frames.Length);
            return Methods.ZSTD_isError(packed) || unpacked is 0 or > int.MaxValue
                ? null
                : ((int)packed, (int)unpacked);
        }
    }

    private static byte[]? Pack(
        ReadOnlySpan<byte> bytes, int blockBytes, Func<ReadOnlySpan<byte>, Compressor> compressorFor)
    {
        var limit = (int)(WorthPacking * bytes.Length);
        var packed = ArrayPool<byte>.Shared.Rent(limit + Compressor.GetCompressBound(blockBytes));
        var size = 0;
        for (var start = 0; start < bytes.Length && size < limit; start += blockBytes)
        {
            var block = bytes.Slice(start, Math.Min(blockBytes, bytes.Length - start));
            size += compressorFor(block).Wrap(block, packed.AsSpan(size));
        }

        var frames = size < limit ? packed[..size] : null;
        ArrayPool<byte>.Shared.Return(packed);
        return frames;
    }

    // As where a sample covers few sites, or a gene many. A Huffman code takes a bit for each byte even then.
    private static bool HasLongRuns(ReadOnlySpan<byte> block, int width)
    {
        var step = Math.Max(1, block.Length / ProbesOfBlock);
        var runs = 0;
        for (var start = 0; start + width + ProbeBytes <= block.Length; start += step)
        {
            runs += block.Slice(start, ProbeBytes).SequenceEqual(block.Slice(start + width, ProbeBytes)) ? 1 : 0;
        }

        return runs > ProbesOfBlock / 2;
    }

    // The fastest level skips nearly all bytes in its search, and would leave them uncoded unless told otherwise.
    private static Compressor HuffmanOnly()
    {
        const ZSTD_cParameter LiteralCompression = ZSTD_cParameter.ZSTD_c_experimentalParam5;
        var compressor = new Compressor(Compressor.MinCompressionLevel);
        compressor.SetParameter(LiteralCompression, (int)ZSTD_paramSwitch_e.ZSTD_ps_enable);
        return compressor;
    }
}
