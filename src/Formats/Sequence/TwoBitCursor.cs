using System.Buffers.Binary;
using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Sequence;

/// <summary>Reads a 2bit file's numbers in its byte order, from after its magic and never beyond its end.</summary>
internal sealed class TwoBitCursor : IDisposable
{
    private readonly string path;
    private readonly FileStream file;
    private readonly long length;
    private readonly bool isSwapped;

    public TwoBitCursor(string path)
    {
        this.path = path;
        file = InputFile.Open(path);
        length = file.Length;
        isSwapped = Number() == TwoBitFile.SwappedMagic;
    }

    public long Remaining => length - file.Position;

    /// <summary>Refuses the file unless this holds.</summary>
    public void Require(bool isSound)
    {
        if (!isSound)
        {
            throw InputException.In(path, "the 2bit file is truncated or damaged. Copy or download it again.");
        }
    }

    public void Seek(long offset)
    {
        Require(offset >= 0 && offset <= length);
        file.Position = offset;
    }

    public void Skip(long bytes) => Seek(file.Position + bytes);

    public void Fill(Span<byte> bytes)
    {
        Require(bytes.Length <= Remaining);
        file.ReadExactly(bytes);
    }

    public byte[] Bytes(int count)
    {
        var bytes = new byte[count];
        Fill(bytes);
        return bytes;
    }

    public long Number()
    {
        var bytes = Bytes(sizeof(uint));
        return isSwapped ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);
    }

    public long WideNumber()
    {
        var bytes = Bytes(sizeof(long));
        return isSwapped ? BinaryPrimitives.ReadInt64BigEndian(bytes) : BinaryPrimitives.ReadInt64LittleEndian(bytes);
    }

    public IEnumerable<long> Numbers(long count)
    {
        for (long read = 0; read < count; read++)
        {
            yield return Number();
        }
    }

    public void Dispose() => file.Dispose();
}
