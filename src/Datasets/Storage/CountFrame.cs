using System.Buffers.Binary;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using ZstdSharp;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>
/// A Zstandard frame (RFC 8878) of 32-bit numbers that are nearly all below 256, as read counts are. In a run of those,
/// each is a byte followed by the three zeros of the one before. That step never varies and so takes no bits, but no
/// compressor looks for it. Only the low bytes are coded, which also takes a quarter of the time.
/// </summary>
/// <remarks>A run is two blocks. Raw blocks hold the rest: one before each run, and one at the end.</remarks>
internal static class CountFrame
{
    // A shorter run does not repay its headers.
    private const int ShortestRun = 8;
    private const int MostPlainLiterals = 4095;
    private const int PlainLiterals = 0b0100;
    private const int MostCounts = 16384;
    private const int CountsPerRawCount = 16;

    private const int HeaderBytes = 9;
    private const int BlockHeaderBytes = 3;
    private const int RawBlock = 0b000;
    private const int CompressedBlock = 0b100;
    private const int Last = 0b001;
    private const int FirstOfRunAt = 4;

    // The frame's size follows in four bytes. The library takes two for one of ours.
    private static ReadOnlySpan<byte> Magic => [0x28, 0xB5, 0x2F, 0xFD, 0xA0];

    // A block of one number, which sets the distance of later copies to 4.
    private static ReadOnlySpan<byte> FirstOfRun => [0x44, 0, 0, 0x08, 0, 1, 0x54, 1, 2, 0, 0b111];

    // The number of steps, and that each is a byte and then three from the same distance as before.
    private static ReadOnlySpan<byte> Steps => [0, 0, 0x54, 1, 0, 0, 1];

    /// <summary>Returns the size of the frame, or 0 if the numbers do not suit one.</summary>
    /// <param name="frame">With room for twice the numbers.</param>
    public static int TryPack(ReadOnlySpan<uint> counts, Compressor huffmanOnly, Span<byte> frame)
    {
        if (counts.Length > MostCounts)
        {
            return 0;
        }

        var size = WriteHeader(frame, counts.Length * sizeof(uint));
        var rawLeft = counts.Length / CountsPerRawCount;
        var done = 0;
        for (var start = 0; start < counts.Length && start - done <= rawLeft;)
        {
            var large = counts[start..].IndexOfAnyExceptInRange(0u, byte.MaxValue);
            var end = large < 0 ? counts.Length : start + large;

            // The run's first number is stored raw, for its zeros to be copied.
            var raw = MemoryMarshal.AsBytes(counts[done..(start + 1)]);
            var room = frame[(size + BlockHeaderBytes + raw.Length)..];
            var runBytes = end - start > ShortestRun + 1 ? TryPackRun(counts[(start + 1)..end], huffmanOnly, room) : 0;
            if (runBytes > 0)
            {
                size += WriteBlock(frame[size..], RawBlock, raw) + runBytes;
                rawLeft -= start - done;
                done = end;
            }

            start = end + 1;
        }

        return done > 0 && counts.Length - done <= rawLeft
            ? size + WriteBlock(frame[size..], RawBlock | Last, MemoryMarshal.AsBytes(counts[done..]))
            : 0;
    }

    public static bool Is(ReadOnlySpan<byte> frame, int unpackedBytes) =>
        unpackedBytes <= MostCounts * sizeof(uint) && frame.StartsWith(Magic);

    /// <summary>Gives what any decoder would, but has only the low bytes decoded.</summary>
    public static void Unpack(ReadOnlySpan<byte> frame, Decompressor unpacker, Span<byte> target)
    {
        for (frame = frame[HeaderBytes..]; ;)
        {
            var raw = TakeBlock(ref frame);
            raw.CopyTo(target);
            target = target[raw.Length..];
            if (frame.IsEmpty)
            {
                ArgumentOutOfRangeException.ThrowIfNotEqual(target.Length, 0);
                return;
            }

            var counts = MemoryMarshal.Cast<byte, uint>(target);
            counts[0] = TakeBlock(ref frame)[FirstOfRunAt - BlockHeaderBytes];
            var block = TakeBlock(ref frame);
            var rest = counts.Slice(1, BinaryPrimitives.ReadUInt16BigEndian(block[^Steps.Length..]) & short.MaxValue);
            UnpackLiterals(block[..^Steps.Length], unpacker, rest);
            target = target[((1 + rest.Length) * sizeof(uint))..];
        }
    }

    private static int TryPackRun(ReadOnlySpan<uint> run, Compressor huffmanOnly, Span<byte> target)
    {
        Span<byte> lowBytes = stackalloc byte[run.Length - 1];
        TensorPrimitives.ConvertTruncating(run[1..], lowBytes);
        var literals = LiteralsOf(target[..huffmanOnly.Wrap(lowBytes, target)]);
        if (literals.IsEmpty)
        {
            if (lowBytes.Length > MostPlainLiterals)
            {
                return 0;
            }

            BinaryPrimitives.WriteUInt16LittleEndian(target, (ushort)((lowBytes.Length << 4) | PlainLiterals));
            lowBytes.CopyTo(target[sizeof(ushort)..]);
            literals = target[..(sizeof(ushort) + lowBytes.Length)];
        }

        var block = target.Slice(FirstOfRun.Length + BlockHeaderBytes, literals.Length + Steps.Length);
        literals.CopyTo(block);
        Steps.CopyTo(block[literals.Length..]);
        BinaryPrimitives.WriteUInt16BigEndian(block[literals.Length..], (ushort)(0x8000 | lowBytes.Length));
        FirstOfRun.CopyTo(target);
        target[FirstOfRunAt] = (byte)run[0];
        return FirstOfRun.Length + WriteBlock(target[FirstOfRun.Length..], CompressedBlock, block);
    }

    // The library is given a frame of these literals alone. Its block ends in a 0, for no steps.
    private static void UnpackLiterals(ReadOnlySpan<byte> literals, Decompressor unpacker, Span<uint> counts)
    {
        if ((literals[0] & 0b1111) == PlainLiterals)
        {
            TensorPrimitives.ConvertTruncating(literals[sizeof(ushort)..], counts);
            return;
        }

        Span<byte> lowBytes = stackalloc byte[counts.Length];
        Span<byte> frame = stackalloc byte[HeaderBytes + BlockHeaderBytes + Math.Min(literals.Length, MostCounts) + 1];
        var block = frame[(HeaderBytes + BlockHeaderBytes)..];
        literals.CopyTo(block);
        WriteBlock(frame[WriteHeader(frame, lowBytes.Length)..], CompressedBlock | Last, block);
        unpacker.Unwrap(frame, lowBytes);
        TensorPrimitives.ConvertTruncating<byte, uint>(lowBytes, counts);
    }

    // Empty unless the library's frame is one compressed block without steps.
    private static ReadOnlySpan<byte> LiteralsOf(ReadOnlySpan<byte> frame)
    {
        var sizeBytes = 1 << (frame[Magic.Length - 1] >> 6);
        var block = frame[(Magic.Length + sizeBytes)..];
        return (block[0] & 0b111) == (CompressedBlock | Last) && block[^1] == 0 ? block[BlockHeaderBytes..^1] : [];
    }

    private static int WriteHeader(Span<byte> frame, int unpackedBytes)
    {
        Magic.CopyTo(frame);
        BinaryPrimitives.WriteInt32LittleEndian(frame[Magic.Length..], unpackedBytes);
        return HeaderBytes;
    }

    private static int WriteBlock(Span<byte> target, int kind, ReadOnlySpan<byte> content)
    {
        content.CopyTo(target[BlockHeaderBytes..]);
        BitConverter.GetBytes((content.Length << 3) | kind).AsSpan(..BlockHeaderBytes).CopyTo(target);
        return BlockHeaderBytes + content.Length;
    }

    private static ReadOnlySpan<byte> TakeBlock(scoped ref ReadOnlySpan<byte> frame)
    {
        var size = (frame[0] | (frame[1] << 8) | (frame[2] << 16)) >> 3;
        var content = frame.Slice(BlockHeaderBytes, size);
        frame = frame[(BlockHeaderBytes + size)..];
        return content;
    }
}
