using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;
using Google.Protobuf;

namespace PhyloEpi.Tracks.Queries;

/// <summary>Protobuf's wire format in a pooled buffer, with room that can be left now and filled later.</summary>
public sealed class WireWriter : IDisposable
{
    // A varint has seven bits of its number in each byte, and the eighth says that another byte follows.
    private const int BitsPerByte = 7;
    private const int MoreFollows = 1 << BitsPerByte;
    private const int LongestVarint = 5;

    private const int FirstCapacity = 32 << 10;

    // A length is written before it is known, so always in three bytes. Every parser takes such padding.
    private const int LengthSize = 3;

    private byte[] bytes = ArrayPool<byte>.Shared.Rent(FirstCapacity);

    public int Length { get; private set; }

    public Span<byte> Written => bytes.AsSpan(0, Length);

    public void Dispose()
    {
        ArrayPool<byte>.Shared.Return(bytes);
        bytes = [];
        Length = 0;
    }

    public void Fields(IMessage message) => message.WriteTo(Take(message.CalculateSize()));

    internal void Raw(ReadOnlySpan<byte> encoded) => encoded.CopyTo(Take(encoded.Length));

    /// <param name="number">Not negative.</param>
    internal void Integer(int field, int number)
    {
        Tag(field, WireFormat.WireType.Varint);
        Varint((uint)number);
    }

    internal void Float(int field, float number)
    {
        Tag(field, WireFormat.WireType.Fixed32);
        BinaryPrimitives.WriteSingleLittleEndian(Take(sizeof(float)), number);
    }

    internal void Text(int field, string text)
    {
        if (text.Length > 0)
        {
            var offset = Room(field, Encoding.UTF8.GetByteCount(text));
            Encoding.UTF8.GetBytes(text, bytes.AsSpan(offset));
        }
    }

    /// <summary>A text or packed list whose bytes are yet to be written. Returns where they go.</summary>
    internal int Room(int field, int size)
    {
        Tag(field, WireFormat.WireType.LengthDelimited);
        Varint((uint)size);
        Take(size);
        return Length - size;
    }

    /// <returns>What <see cref="EndMessage"/> needs.</returns>
    internal int BeginMessage(int field)
    {
        Tag(field, WireFormat.WireType.LengthDelimited);
        Take(LengthSize);
        return Length;
    }

    internal void EndMessage(int begun)
    {
        var size = Length - begun;
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(size, 1 << (BitsPerByte * LengthSize));
        bytes[begun - 3] = (byte)(size | MoreFollows);
        bytes[begun - 2] = (byte)((size >> BitsPerByte) | MoreFollows);
        bytes[begun - 1] = (byte)(size >> (2 * BitsPerByte));
    }

    private void Tag(int field, WireFormat.WireType type) => Varint(WireFormat.MakeTag(field, type));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Varint(uint number)
    {
        Reserve(LongestVarint);
        var target = bytes;
        var length = Length;
        for (; number >= MoreFollows; number >>= BitsPerByte)
        {
            target[length++] = (byte)(number | MoreFollows);
        }

        target[length] = (byte)number;
        Length = length + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Take(int size)
    {
        Reserve(size);
        Length += size;
        return bytes.AsSpan(Length - size, size);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve(int size)
    {
        if (Length + size > bytes.Length)
        {
            Grow(Length + size);
        }
    }

    private void Grow(int size)
    {
        var larger = ArrayPool<byte>.Shared.Rent(size);
        Written.CopyTo(larger);
        ArrayPool<byte>.Shared.Return(bytes);
        bytes = larger;
    }
}
