using System.Buffers;
using System.Runtime.InteropServices;
using ZstdSharp;
using ZstdSharp.Unsafe;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>
/// A column as Zstandard frames, one for each block of rows. Other readers unpack them as one stream; we can unpack a
/// few. docs/datasets.md has the measurements behind the choices.
/// </summary>
internal static class Frames
{
    private const double WorthPacking = 0.9;

    [ThreadStatic]
    private static Compressor? usual;

    [ThreadStatic]
    private static Compressor? huffmanOnly;

    [ThreadStatic]
    private static Decompressor? unpacker;

    private static Compressor Usual => usual ??= new Compressor(level: 1);

    private static Compressor HuffmanOnly => huffmanOnly ??= WithoutSearch();

    /// <summary>Null if that would save too little.</summary>
    /// <param name="width">The bytes of one value.</param>
    public static byte[]? Pack(ReadOnlySpan<byte> values, int width, int blockRows)
    {
        var blockBytes = width * blockRows;
        var limit = (int)(WorthPacking * values.Length);
        var packed = ArrayPool<byte>.Shared.Rent(limit + (2 * Compressor.GetCompressBound(blockBytes)));
        var size = 0;
        for (var start = 0; start < values.Length && size < limit; start += blockBytes)
        {
            var block = values.Slice(start, Math.Min(blockBytes, values.Length - start));
            size += PackBlock(block, width, packed.AsSpan(size));
        }

        var frames = size < limit ? packed[..size] : null;
        ArrayPool<byte>.Shared.Return(packed);
        return frames;
    }

    /// <summary>Whether the frames hold just what fills the target.</summary>
    public static bool TryUnpack(ReadOnlySpan<byte> frames, Span<byte> target)
    {
        while (First(frames) is var (packed, unpacked)
            && unpacked <= target.Length
            && TryUnpackOne(frames[..packed], target[..unpacked]))
        {
            frames = frames[packed..];
            target = target[unpacked..];
        }

        return frames.IsEmpty && target.IsEmpty;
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

    private static int PackBlock(ReadOnlySpan<byte> block, int width, Span<byte> frame)
    {
        var words = width == sizeof(uint) ? MemoryMarshal.Cast<byte, uint>(block) : [];
        if (CountFrame.TryPack(words, HuffmanOnly, frame) is > 0 and var size)
        {
            return size;
        }

        return Ascend(words) ? PositionFrame.Pack(words, frame) : Usual.Wrap(block, frame);
    }

    // Mostly, since they begin anew on each of the sequences that share a file.
    private static bool Ascend(ReadOnlySpan<uint> words)
    {
        const int Probes = 64;
        var rises = 0;
        for (var row = 1; row < Math.Min(Probes, words.Length); row++)
        {
            rises += words[row] > words[row - 1] ? 1 : 0;
        }

        return rises > Probes * 3 / 4;
    }

    private static bool TryUnpackOne(ReadOnlySpan<byte> frame, Span<byte> target)
    {
        unpacker ??= new Decompressor();
        try
        {
            if (!CountFrame.Is(frame, target.Length))
            {
                return unpacker.TryUnwrap(frame, target, out _);
            }

            CountFrame.Unpack(frame, unpacker, target);
            return true;
        }
        catch (Exception error) when (error is ZstdException or ArgumentException or IndexOutOfRangeException)
        {
            return false;
        }
    }

    // The fastest level skips nearly all bytes in its search, and would leave them uncoded unless told otherwise.
    private static Compressor WithoutSearch()
    {
        const ZSTD_cParameter LiteralCompression = ZSTD_cParameter.ZSTD_c_experimentalParam5;
        var compressor = new Compressor(Compressor.MinCompressionLevel);
        compressor.SetParameter(LiteralCompression, (int)ZSTD_paramSwitch_e.ZSTD_ps_enable);
        return compressor;
    }
}
