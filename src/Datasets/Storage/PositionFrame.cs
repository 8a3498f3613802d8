using System.Buffers;
using System.Runtime.InteropServices;
using ZstdSharp;
using ZstdSharp.Unsafe;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>
/// A Zstandard frame of ascending positions. Most differ from the one before in their low byte only, but the library's
/// quick levels pass over copies of three bytes. So it is told where they are.
/// </summary>
internal static class PositionFrame
{
    private const int SharedBytes = 3;

    public static unsafe int Pack(ReadOnlySpan<uint> positions, Span<byte> frame)
    {
        var steps = ArrayPool<ZSTD_Sequence>.Shared.Rent(positions.Length);
        var count = 0;
        for (int row = 1, done = 0; row < positions.Length; row++)
        {
            if (positions[row] >> 8 == positions[row - 1] >> 8)
            {
                var literals = (uint)(((row - done) * sizeof(uint)) + 1);
                steps[count++] = new() { litLength = literals, offset = sizeof(uint), matchLength = SharedBytes };
                done = row + 1;
            }
        }

        const ZSTD_cParameter ReusesDistances = ZSTD_cParameter.ZSTD_c_experimentalParam19;
        var context = Methods.ZSTD_createCCtx();
        Methods.ZSTD_CCtx_setParameter(context, ZSTD_cParameter.ZSTD_c_compressionLevel, 1);
        Methods.ZSTD_CCtx_setParameter(context, ZSTD_cParameter.ZSTD_c_minMatch, SharedBytes);
        Methods.ZSTD_CCtx_setParameter(context, ReusesDistances, (int)ZSTD_paramSwitch_e.ZSTD_ps_enable);
        var source = MemoryMarshal.AsBytes(positions);
        fixed (byte* from = source, to = frame)
        fixed (ZSTD_Sequence* firstStep = steps)
        {
            var size = Methods.ZSTD_compressSequences(
                context, to, (nuint)frame.Length, firstStep, (nuint)count, from, (nuint)source.Length);
            Methods.ZSTD_freeCCtx(context);
            ArrayPool<ZSTD_Sequence>.Shared.Return(steps);
            return (int)size.EnsureZstdSuccess();
        }
    }
}
