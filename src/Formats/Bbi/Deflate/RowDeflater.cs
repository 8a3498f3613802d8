using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PhyloEpi.Tracks.Formats.Bbi.Deflate;

/// <summary>Where a row of a block begins.</summary>
/// <param name="Kind">Any number that rows share if they differ in little but their positions.</param>
internal readonly record struct Row(int Start, int Kind);

/// <summary>
/// Makes zlib streams of a track's blocks. zlib spends its time searching for repeats, whose places are known here: a
/// row repeats parts of the row before it, and of the last row of its kind. docs/datasets.md says what that saves.
/// </summary>
internal sealed class RowDeflater
{
    /// <summary>A block's array must go on for so many bytes after it.</summary>
    public const int Slack = 64;

    // The bytes that are compared at once: one for each bit of a mask, but for a bit that marks their end.
    private const int Window = Token.LongestCopy;
    private const int KindBits = 10;
    private const int TokensWorthACode = 256;

    // A track's blocks are much alike, and a code takes as long to make as to use.
    private const int BlocksPerCode = 16;

    private readonly int[] lastOfKind = new int[1 << KindBits];
    private int[] tokens = [];
    private byte[] deflated = [];
    private BlockCode code = BlockCode.Fixed;
    private int blocksLeftToCode;
    private int tokensBehindCode;

    private static ReadOnlySpan<byte> ZlibHeader => [0x78, 0x01];

    /// <summary>The result is valid until the next call.</summary>
    /// <param name="rows">Ascending, and at least one.</param>
    public ReadOnlySpan<byte> Deflate(byte[] block, int size, ReadOnlySpan<Row> rows)
    {
        if (tokens.Length < size)
        {
            tokens = new int[2 * size];
            deflated = new byte[(tokens.Length * BlockCode.MostBytesOfToken) + BlockCode.MostBytesBesideTokens];
        }

        var found = tokens.AsSpan(0, Tokenise(block, size, rows));
        ZlibHeader.CopyTo(deflated);
        var end = ZlibHeader.Length + CodeFor(found).Write(found, deflated.AsSpan(ZlibHeader.Length));
        BinaryPrimitives.WriteUInt32BigEndian(deflated.AsSpan(end), Adler32.Of(block.AsSpan(0, size)));
        return deflated.AsSpan(0, end + sizeof(uint));
    }

    // One bit for each byte from `start` on, set where it is not the byte that lies `distance` before it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Differences(ReadOnlySpan<byte> block, int start, int distance, int size)
    {
        const int Half = Slack / 2;
        ulong same = Same(block, start, distance);
        if (size > Half)
        {
            same |= (ulong)Same(block, start + Half, distance) << Half;
        }

        return ~same;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static uint Same(ReadOnlySpan<byte> block, int start, int distance) => Vector256.Equals(
            Vector256.Create(block.Slice(start, Half)),
            Vector256.Create(block.Slice(start - distance, Half))).ExtractMostSignificantBits();
    }

    // A choice without a branch: the processor cannot foresee which bytes repeat.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int IfLess(int one, int other, int then, int otherwise) =>
        otherwise ^ ((otherwise ^ then) & ((one - other) >> 31));

    private BlockCode CodeFor(ReadOnlySpan<int> found)
    {
        if (found.Length < TokensWorthACode)
        {
            return BlockCode.Fixed;
        }

        if (blocksLeftToCode == 0 || found.Length > 2 * tokensBehindCode)
        {
            code = BlockCode.For(found);
            blocksLeftToCode = BlocksPerCode;
            tokensBehindCode = found.Length;
        }

        blocksLeftToCode--;
        return code;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Tokenise(ReadOnlySpan<byte> block, int size, ReadOnlySpan<Row> rows)
    {
        Span<int> found = tokens;
        var count = 0;
        for (var firstEnd = rows.Length > 1 ? rows[1].Start : size; count < firstEnd; count++)
        {
            found[count] = Token.OfByte + block[count];
        }

        for (var index = 1; index < rows.Length; index++)
        {
            var (start, kind) = rows[index];
            var end = index + 1 < rows.Length ? rows[index + 1].Start : size;
            var toPrevious = Math.Min(start - rows[index - 1].Start, Token.FurthestCopy);

            // What an earlier block left here is a poor guess, but the bytes are compared before they are copied.
            ref var last = ref lastOfKind[(uint)kind * 0x9E3779B1 >> (32 - KindBits)];
            var toKin = (uint)(start - last - 1) < Token.FurthestCopy ? start - last : toPrevious;
            last = start;
            for (; start < end; start += Window)
            {
                count = TokeniseWindow(block, start, Math.Min(Window, end - start), toPrevious, toKin, found, count);
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TokeniseWindow(
        ReadOnlySpan<byte> block, int start, int size, int toPrevious, int toKin, Span<int> found, int count)
    {
        var limit = 1UL << size;
        var fromPrevious = Differences(block, start, toPrevious, size) | limit;
        var fromKin = Differences(block, start, toKin, size) | limit;
        var copyOfPrevious = Token.OfCopy(toPrevious);
        var copyOfKin = Token.OfCopy(toKin);
        for (var done = 0; done < size; count++)
        {
            var likePrevious = BitOperations.TrailingZeroCount(fromPrevious >> done);
            var likeKin = BitOperations.TrailingZeroCount(fromKin >> done);
            var length = IfLess(likePrevious, likeKin, likeKin, likePrevious);
            var copy = IfLess(likePrevious, likeKin, copyOfKin, copyOfPrevious) + length;
            found[count] = IfLess(length, Token.ShortestCopy, Token.OfByte + block[start + done], copy);
            done += IfLess(length, Token.ShortestCopy, 1, length);
        }

        return count;
    }
}
