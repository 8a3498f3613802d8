using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PhyloEpi.Tracks.Formats.Bbi.Deflate;

/// <summary>Where a row of a block begins, or a part of one, and what it resembles.</summary>
/// <param name="Distance">So many bytes earlier, the same are likely. At most <paramref name="Start"/>.</param>
/// <param name="OtherDistance">For the bytes that are not found there.</param>
internal readonly record struct Row(int Start, int Distance, int OtherDistance);

/// <summary>
/// Makes zlib streams of a track's blocks. zlib spends its time searching for repeats, whose places are known here.
/// docs/datasets.md says what that saves.
/// </summary>
internal sealed class RowDeflater
{
    /// <summary>A block's array must go on for so many bytes after it.</summary>
    public const int Slack = 64;

    // The bytes that are compared at once, each a bit of a mask.
    private const int Window = Token.LongestCopy;
    private const int TokensWorthACode = 256;

    // A code takes as long to make as to use, so it serves until it has gone stale, as when positions gain a digit.
    private const int BlocksPerCode = 16;
    private const double Stale = 1.02;

    private int[] tokens = [];
    private byte[] deflated = [];
    private BlockCode code = BlockCode.Fixed;
    private int blocksLeftToCode;
    private double freshBytesPerToken;

    private static ReadOnlySpan<byte> ZlibHeader => [0x78, 0x01];

    /// <summary>The result is valid until the next call.</summary>
    /// <param name="rows">Ascending. What comes before the first is sent as it is.</param>
    public ReadOnlySpan<byte> Deflate(byte[] block, int size, ReadOnlySpan<Row> rows)
    {
        if (tokens.Length < size)
        {
            tokens = new int[2 * size];
            deflated = new byte[(tokens.Length * BlockCode.MostBytesOfToken) + BlockCode.MostBytesBesideTokens];
        }

        var found = tokens.AsSpan(0, Tokenise(block, size, rows));
        ZlibHeader.CopyTo(deflated);
        var end = ZlibHeader.Length + Write(found, deflated.AsSpan(ZlibHeader.Length));
        BinaryPrimitives.WriteUInt32BigEndian(deflated.AsSpan(end), Adler32.Of(block.AsSpan(0, size)));
        return deflated.AsSpan(0, end + sizeof(uint));
    }

    // One bit for each byte from `start` on, set where it is the byte that lies `distance` before it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Repeats(ReadOnlySpan<byte> block, int start, int distance)
    {
        var own = block.Slice(start, Slack);
        var earlier = block.Slice(start - distance, Slack);
        return Same(own, earlier) | ((ulong)Same(own[(Slack / 2)..], earlier[(Slack / 2)..]) << (Slack / 2));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static uint Same(ReadOnlySpan<byte> one, ReadOnlySpan<byte> other) =>
            Vector256.Equals(Vector256.Create(one), Vector256.Create(other)).ExtractMostSignificantBits();
    }

    // Those that lie in runs of at least three, the shortest copy.
    private static ulong InRuns(ulong bits)
    {
        var firsts = bits & (bits >> 1) & (bits >> 2);
        return firsts | (firsts << 1) | (firsts << 2);
    }

    private static ulong AfterFirstOfRun(ulong bits) => bits & (bits << 1);

    private int Write(ReadOnlySpan<int> found, Span<byte> target)
    {
        if (found.Length < TokensWorthACode)
        {
            return BlockCode.Fixed.Write(found, target);
        }

        var isFresh = blocksLeftToCode == 0;
        code = isFresh ? BlockCode.For(found) : code;
        var size = code.Write(found, target);
        var bytesPerToken = (double)size / found.Length;
        if (isFresh)
        {
            (blocksLeftToCode, freshBytesPerToken) = (BlocksPerCode, bytesPerToken);
        }

        blocksLeftToCode = bytesPerToken > Stale * freshBytesPerToken ? 0 : blocksLeftToCode - 1;
        return size;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Tokenise(ReadOnlySpan<byte> block, int size, ReadOnlySpan<Row> rows)
    {
        Span<int> found = tokens;
        var count = 0;
        for (var firstStart = rows.IsEmpty ? size : rows[0].Start; count < firstStart; count++)
        {
            found[count] = Token.OfByte + block[count];
        }

        for (var index = 0; index < rows.Length; index++)
        {
            var row = rows[index];
            var end = index + 1 < rows.Length ? rows[index + 1].Start : size;
            for (var start = row.Start; start < end; start += Window)
            {
                count = TokeniseWindow(block, start, Math.Min(Window, end - start), row, found, count);
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TokeniseWindow(
        ReadOnlySpan<byte> block, int start, int size, Row row, Span<int> found, int count)
    {
        var window = (1UL << size) - 1;
        var copied = InRuns(Repeats(block, start, row.Distance) & window);
        var copiedOtherwise = row.OtherDistance == row.Distance
            ? 0
            : InRuns(Repeats(block, start, row.OtherDistance) & window & ~copied);
        var beginnings = ~(AfterFirstOfRun(copied) | AfterFirstOfRun(copiedOtherwise)) & ((window << 1) | 1);
        var usualCopy = Token.OfCopy(row.Distance);
        var toOtherCopy = Token.OfCopy(row.OtherDistance) - usualCopy;
        var bytes = block.Slice(start, Slack);

        // Masks choose the token, since the processor cannot foresee which bytes repeat.
        for (var first = 0; (beginnings &= beginnings - 1) != 0; count++)
        {
            var end = BitOperations.TrailingZeroCount(beginnings);
            var copy = usualCopy + (toOtherCopy & -(int)((copiedOtherwise >> first) & 1)) + (end - first);
            var isCopy = (first + 1 - end) >> 31;
            found[count] = (copy & isCopy) | ((Token.OfByte + bytes[first & (Slack - 1)]) & ~isCopy);
            first = end;
        }

        return count;
    }
}
