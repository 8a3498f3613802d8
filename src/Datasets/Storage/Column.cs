using System.Buffers;
using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Apache.Arrow.Types;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>A named column on its way into an Arrow file.</summary>
/// <param name="Type">Of a column with labels, that of its codes.</param>
/// <param name="Values">Of a column of texts, the offsets at which each begins and the last ends.</param>
internal sealed record Column(string Name, IArrowType Type, int Rows, ReadOnlyMemory<byte> Values)
{
    public const string ChecksumKey = "xxh3";

    /// <summary>Empty but for texts.</summary>
    public ReadOnlyMemory<byte> Characters { get; private init; }

    public IEnumerable<string>? Labels { get; private init; }

    /// <summary>So many rows are compressed together, and the least that a query must unpack.</summary>
    public int BlockRows { get; private init; } = 4096;

    public static Column Of(string name, int[] values) => Of(name, Int32Type.Default, values);

    public static Column Of(string name, float[] values) => Of(name, FloatType.Default, values);

    public static Column Of(string name, double[] values) => Of(name, DoubleType.Default, values);

    public static Column Of(string name, byte[] values) => Of(name, UInt8Type.Default, values);

    public static Column Of(string name, bool[] flags) => Of(name, UInt8Type.Default, flags);

    public static Column Of(string name, IEnumerable<string> texts)
    {
        var characters = new ArrayBufferWriter<byte>();
        List<int> edges = [0];
        foreach (var text in texts)
        {
            Encoding.UTF8.GetBytes(text, characters);
            edges.Add(characters.WrittenCount);
        }

        var column = Of(name, StringType.Default, edges.ToArray());
        return column with { Rows = edges.Count - 1, Characters = characters.WrittenMemory };
    }

    /// <summary>Codes of one or four bytes with their labels, which R and pandas show as a factor.</summary>
    public static Column Labelled<T>(string name, T[] codes, IEnumerable<string> labels)
        where T : unmanaged =>
        Of(name, Unsafe.SizeOf<T>() == 1 ? Int8Type.Default : Int32Type.Default, codes) with { Labels = labels };

    /// <summary>Of the bytes that are in the file, so that damaged ones are never unpacked.</summary>
    public static ulong Checksum(ReadOnlySpan<byte> values, ReadOnlySpan<byte> characters)
    {
        var hash = new XxHash3();
        hash.Append(values);
        hash.Append(characters);
        return hash.GetCurrentHashAsUInt64();
    }

    public static void Write(Stream stream, IEnumerable<Column> columns) => ColumnWriter.Write(stream, columns);

    /// <summary>For a column that few queries ask for: large blocks are quicker to pack and to unpack.</summary>
    public Column InLargeBlocks() => this with { BlockRows = 16384 };

    private static Column Of<T>(string name, IArrowType type, T[] values)
        where T : unmanaged => new(name, type, values.Length, new ArrayBytes<T>(values).Memory);

    private sealed class ArrayBytes<T>(T[] values) : CopiedBytes
        where T : unmanaged
    {
        public override Span<byte> GetSpan() => MemoryMarshal.AsBytes(values.AsSpan());
    }
}

/// <summary>Bytes that are only ever copied, and so need never be pinned.</summary>
internal abstract class CopiedBytes : MemoryManager<byte>
{
    public override MemoryHandle Pin(int elementIndex = 0) => throw new NotSupportedException();

    public override void Unpin()
    {
    }

    protected override void Dispose(bool disposing)
    {
    }
}
