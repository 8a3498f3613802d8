using System.Buffers.Binary;

namespace PhyloEpi.Tracks.Formats.Bbi;

/// <summary>Reads numbers in a file's byte order. Running past the end means that the file is damaged.</summary>
internal sealed class BbiCursor(ReadOnlyMemory<byte> bytes, bool isBigEndian, Func<string, InputException> damaged)
{
    public bool AtEnd => bytes.IsEmpty;

    public ReadOnlySpan<byte> Bytes(int count)
    {
        if ((uint)count > bytes.Length)
        {
            throw damaged("a record is cut short");
        }

        var taken = bytes.Span[..count];
        bytes = bytes[count..];
        return taken;
    }

    public ReadOnlySpan<byte> BytesUpToNul()
    {
        var text = Bytes(bytes.Span.IndexOf((byte)0));
        Skip(1);
        return text;
    }

    public void Skip(int count) => Bytes(count);

    public byte Byte() => Bytes(1)[0];

    public ushort UInt16() => isBigEndian
        ? BinaryPrimitives.ReadUInt16BigEndian(Bytes(2))
        : BinaryPrimitives.ReadUInt16LittleEndian(Bytes(2));

    public uint UInt32() => isBigEndian
        ? BinaryPrimitives.ReadUInt32BigEndian(Bytes(4))
        : BinaryPrimitives.ReadUInt32LittleEndian(Bytes(4));

    public long Int64() => isBigEndian
        ? BinaryPrimitives.ReadInt64BigEndian(Bytes(8))
        : BinaryPrimitives.ReadInt64LittleEndian(Bytes(8));

    public float Single() => BitConverter.UInt32BitsToSingle(UInt32());

    public ulong Point() => BlockEntry.Point(UInt32(), UInt32());
}
