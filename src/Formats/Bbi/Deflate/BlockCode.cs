using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace PhyloEpi.Tracks.Formats.Bbi.Deflate;

/// <summary>The bits that stand for each <see cref="Token"/>, and the header that tells a reader so.</summary>
internal sealed class BlockCode
{
    /// <summary>With the header, the end of the block, and the room that the last write needs.</summary>
    public const int MostBytesBesideTokens = 512;

    public const int MostBytesOfToken = 6;

    private const int EndOfBlock = 256;
    private const int LongestCode = 15;
    private const int LongestHeaderCode = 7;

    // As far as the symbol of the longest copy.
    private const int StepSymbols = 276;

    private readonly Bits[] header;
    private readonly Bits[] steps = new Bits[Token.Steps];
    private readonly Distance[] distances = new Distance[Token.Distances];

    private BlockCode(Bits[] header, int[] stepLengths, int[] distanceLengths)
    {
        this.header = header;
        var symbols = PrefixCode.Of(stepLengths);
        symbols.AsSpan(..(EndOfBlock + 1)).CopyTo(steps);
        for (var length = Token.ShortestCopy; length <= Token.LongestCopy; length++)
        {
            var (symbol, extra) = SymbolOfCopy(length);
            steps[Token.Copy + length] = symbols[symbol].Then((int)extra.Value, extra.Count);
        }

        foreach (var (symbol, code) in PrefixCode.Of(distanceLengths).Take(Token.NoDistance).Index())
        {
            var extraBits = Math.Max(0, (symbol / 2) - 1);
            distances[symbol] = new Distance(code.Value, (ushort)code.Count, (ushort)(code.Count + extraBits));
        }
    }

    /// <summary>The code that every reader knows, for a block too small to repay one of its own.</summary>
    public static BlockCode Fixed { get; } = new(
        [LastBlock(kind: 1)],
        [.. Enumerable.Range(0, 288).Select(symbol => symbol switch { < 144 => 8, < 256 => 9, < 280 => 7, _ => 8 })],
        [.. Enumerable.Repeat(5, Token.Distances)]);

    private static ReadOnlySpan<byte> HeaderOrder => [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

    /// <summary>Good for tokens like these, and able to send any other.</summary>
    public static BlockCode For(ReadOnlySpan<int> tokens)
    {
        var byStep = new int[Token.Steps];
        var byDistance = new int[Token.Distances];
        foreach (var token in tokens)
        {
            byStep[Token.Step(token)]++;
            byDistance[Token.Distance(token)]++;
        }

        var bySymbol = new int[StepSymbols];
        byStep.AsSpan(..EndOfBlock).CopyTo(bySymbol);
        for (var length = Token.ShortestCopy; length <= Token.LongestCopy; length++)
        {
            bySymbol[SymbolOfCopy(length).Symbol] += byStep[Token.Copy + length];
        }

        var stepLengths = PrefixCode.Lengths(bySymbol, LongestCode);
        var distanceLengths = PrefixCode.Lengths(byDistance.AsSpan(..Token.NoDistance), LongestCode);
        return new BlockCode(HeaderFor([.. stepLengths, .. distanceLengths]), stepLengths, distanceLengths);
    }

    /// <summary>Writes the only block of a deflate stream, and returns its size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Write(ReadOnlySpan<int> tokens, Span<byte> target)
    {
        var sink = default(BitSink);
        foreach (var bits in header)
        {
            sink.Put(target, bits.Value, bits.Count);
        }

        var stepBits = steps.AsSpan(0, Token.Steps);
        var distanceBits = distances.AsSpan(0, Token.Distances);
        foreach (var token in tokens)
        {
            ref var step = ref stepBits[Token.Step(token)];
            ref var distance = ref distanceBits[Token.Distance(token)];
            var withExtra = distance.Code | ((ulong)Token.DistanceExtra(token) << distance.CodeBits);
            sink.Put(target, step.Value | (withExtra << step.Count), step.Count + distance.AllBits);
        }

        sink.Put(target, steps[EndOfBlock].Value, steps[EndOfBlock].Count);
        return sink.Bytes;
    }

    private static Bits LastBlock(int kind) => new Bits(1, 1).Then(kind, 2);

    private static (int Symbol, Bits Extra) SymbolOfCopy(int length)
    {
        var beyondShortest = length - Token.ShortestCopy;
        var extraBits = BitOperations.Log2((uint)beyondShortest | 4) - 2;
        var extra = new Bits((uint)(beyondShortest & ((1 << extraBits) - 1)), extraBits);
        return (EndOfBlock + 1 + (4 * extraBits) + (beyondShortest >> extraBits), extra);
    }

    // The lengths of the codes are sent in a code of their own (RFC 1951, 3.2.7).
    private static Bits[] HeaderFor(int[] lengths)
    {
        var counts = new int[HeaderOrder.Length];
        foreach (var length in lengths)
        {
            counts[length]++;
        }

        var codes = PrefixCode.Of(PrefixCode.Lengths(counts, LongestHeaderCode));
        return
        [
            LastBlock(kind: 2).Then(StepSymbols - 257, 5).Then(Token.NoDistance - 1, 5).Then(counts.Length - 4, 4),
            .. Array.ConvertAll(HeaderOrder.ToArray(), symbol => new Bits((uint)codes[symbol].Count, 3)),
            .. Array.ConvertAll(lengths, length => codes[length]),
        ];
    }

    private readonly record struct Distance(uint Code, ushort CodeBits, ushort AllBits);

    private struct BitSink
    {
        private ulong waiting;
        private int waitingBits;
        private int wholeBytes;

        public readonly int Bytes => wholeBytes + Math.Sign(waitingBits);

        // Writing eight bytes each time costs less than asking whether they are due.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Put(Span<byte> target, ulong bits, int count)
        {
            waiting |= bits << waitingBits;
            waitingBits += count;
            BinaryPrimitives.WriteUInt64LittleEndian(target.Slice(wholeBytes, sizeof(ulong)), waiting);
            wholeBytes += waitingBits >> 3;
            waiting >>= waitingBits & ~7;
            waitingBits &= 7;
        }
    }
}
