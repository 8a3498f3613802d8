using System.Buffers;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using Apache.Arrow;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>A named column on its way into an Arrow file.</summary>
internal sealed record Column(string Name, IArrowArray Array)
{
    public const string ChecksumKey = "xxh3";

    public static Column Of(string name, int[] values) => new(name, Wrap(Int32Type.Default, values));

    public static Column Of(string name, float[] values) => new(name, Wrap(FloatType.Default, values));

    public static Column Of(string name, double[] values) => new(name, Wrap(DoubleType.Default, values));

    public static Column Of(string name, byte[] values) => new(name, Wrap(UInt8Type.Default, values));

    public static Column Of(string name, bool[] flags) => new(name, Wrap(UInt8Type.Default, flags));

    public static Column Of(string name, IEnumerable<string> texts) => new(name, Texts(texts));

    /// <summary>Codes of one or four bytes with their labels, which R and pandas show as a factor.</summary>
    public static Column Labelled<T>(string name, T[] codes, IEnumerable<string> labels)
        where T : unmanaged
    {
        IArrowType codeType = MemoryMarshal.AsBytes([default(T)]).Length == 1 ? Int8Type.Default : Int32Type.Default;
        var type = new DictionaryType(codeType, StringType.Default, ordered: false);
        return new(name, new DictionaryArray(type, Wrap(codeType, codes), Texts(labels)));
    }

    public static ulong Checksum(ReadOnlySpan<byte> values, ReadOnlySpan<byte> characters)
    {
        var hash = new XxHash3();
        hash.Append(values);
        hash.Append(characters);
        return hash.GetCurrentHashAsUInt64();
    }

    /// <summary>Writes one uncompressed record batch, each column with its checksum.</summary>
    public static void Write(Stream stream, IReadOnlyList<Column> columns)
    {
        var schema = new Schema(columns.Select(column => column.ToField()), metadata: null);
        using var writer = new ArrowFileWriter(stream, schema, leaveOpen: true);
        var rows = columns[0].Array.Length;
        writer.WriteRecordBatch(new RecordBatch(schema, columns.Select(column => column.Array), rows));
        writer.WriteEnd();
    }

    private Field ToField()
    {
        var checksum = ChecksumOf(Array.Data);
        return new Field(Name, Array.Data.DataType, nullable: false, [new(ChecksumKey, $"{checksum:x16}")]);
    }

    // It leaves out the padding, which differs between memory and file.
    private static ulong ChecksumOf(ArrayData data) => data.DataType switch
    {
        _ when data.Length == 0 => Checksum([], []),
        DictionaryType labelled => Checksum(FixedWidthValues(data, labelled.IndexType, data.Length), []),
        StringType => Checksum(
            FixedWidthValues(data, Int32Type.Default, data.Length + 1),
            data.Buffers[2].Span[..data.Buffers[1].Span.CastTo<int>()[data.Length]]),
        var type => Checksum(FixedWidthValues(data, type, data.Length), []),
    };

    private static ReadOnlySpan<byte> FixedWidthValues(ArrayData data, IArrowType type, int count) =>
        data.Buffers[1].Span[..(count * (((FixedWidthType)type).BitWidth / 8))];

    private static StringArray Texts(IEnumerable<string> texts) =>
        new StringArray.Builder().AppendRange(texts).Build();

    private static IArrowArray Wrap<T>(IArrowType type, T[] values)
        where T : unmanaged
    {
        ArrowBuffer[] buffers = [ArrowBuffer.Empty, new ArrowBuffer(new ArrayBytes<T>(values).Memory)];
        return ArrowArrayFactory.BuildArray(new ArrayData(type, values.Length, nullCount: 0, offset: 0, buffers));
    }

    private sealed class ArrayBytes<T>(T[] values) : MemoryManager<byte>
        where T : unmanaged
    {
        public override Span<byte> GetSpan() => MemoryMarshal.AsBytes(values.AsSpan());

        public override MemoryHandle Pin(int elementIndex = 0) =>
            throw new NotSupportedException("The writer only copies.");

        public override void Unpin()
        {
        }

        protected override void Dispose(bool disposing)
        {
        }
    }
}
