using System.Runtime.InteropServices;
using Apache.Arrow;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>
/// Writes columns as one compressed record batch. Their checksums come first in the file, so they are packed
/// beforehand, and the codec that Arrow's writer calls only hands that over.
/// </summary>
internal static class ColumnWriter
{
    private const int TextBlockBytes = 1 << 17;

    private static readonly IpcOptions Options = new()
    {
        CompressionCodec = CompressionCodecType.Zstd,
        CompressionCodecFactory = new Codec(),
    };

    /// <param name="columns">Each is let go once it is packed, so a long table may make them one at a time.</param>
    public static void Write(Stream stream, IEnumerable<Column> columns)
    {
        (Field Field, IArrowArray Array)[] packed = [.. columns.Select(Pack)];
        var schema = new Schema(packed.Select(column => column.Field), metadata: null);
        using var writer = new ArrowFileWriter(stream, schema, leaveOpen: true, Options);
        writer.WriteRecordBatch(new RecordBatch(schema, packed.Select(column => column.Array), packed[0].Array.Length));
        writer.WriteEnd();
    }

    private static (Field Field, IArrowArray Array) Pack(Column column)
    {
        var width = column.Type is FixedWidthType type ? type.BitWidth / 8 : sizeof(int);
        var frames = Frames.Pack(column.Values.Span, width, column.BlockRows);
        var values = new Buffer(column.Values, frames, isLookedAt: column.Type is StringType);
        var characters = new Buffer(column.Characters, Frames.Pack(column.Characters.Span, width: 1, TextBlockBytes));
        ArrowBuffer[] buffers = column.Type is StringType
            ? [ArrowBuffer.Empty, new(values.Memory), new(characters.Memory)]
            : [ArrowBuffer.Empty, new(values.Memory)];
        var array = ArrowArrayFactory.BuildArray(new ArrayData(column.Type, column.Rows, 0, 0, buffers));
        if (column.Labels is { } labels)
        {
            var labelled = new DictionaryType(column.Type, StringType.Default, ordered: false);
            array = new DictionaryArray(labelled, array, Pack(Column.Of(column.Name, labels)).Array);
        }

        var checksum = column.Rows == 0 ? Column.Checksum([], []) : Column.Checksum(values.Stored, characters.Stored);
        KeyValuePair<string, string>[] metadata = [new(Column.ChecksumKey, $"{checksum:x16}")];
        return (new Field(column.Name, array.Data.DataType, nullable: false, metadata), array);
    }

    /// <param name="frames">Null if packing is not worth it. Arrow then marks the bytes as uncompressed.</param>
    /// <param name="isLookedAt">Arrow reads the edges of texts. Of other packed values it asks only the size.</param>
    private sealed class Buffer(ReadOnlyMemory<byte> values, byte[]? frames, bool isLookedAt = false) : CopiedBytes
    {
        private readonly int size = values.Length;
        private readonly ReadOnlyMemory<byte> bytes = frames is null || isLookedAt ? values : default;

        public override Memory<byte> Memory => CreateMemory(size);

        public ReadOnlySpan<byte> Stored => frames is null ? bytes.Span : frames;

        public override Span<byte> GetSpan() => MemoryMarshal.AsMemory(bytes).Span;
    }

    private sealed class Codec : ICompressionCodecFactory, ICompressionCodec
    {
        public ICompressionCodec CreateCodec(CompressionCodecType compressionCodecType) => this;

        public void Compress(ReadOnlyMemory<byte> source, Stream destination) => destination.Write(
            MemoryMarshal.TryGetMemoryManager<byte, Buffer>(source, out var buffer) ? buffer.Stored : source.Span);

        public int Decompress(ReadOnlyMemory<byte> source, Memory<byte> destination) =>
            throw new NotSupportedException();

        public void Dispose()
        {
        }
    }
}
