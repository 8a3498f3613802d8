using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using PhyloEpi.Tracks.Formats.Bbi.Deflate;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Bbi;

/// <summary>
/// What bigWig and bigBed share: the header, the chromosome tree, compressed blocks, their index and the zoom levels.
/// </summary>
internal sealed class BbiWriter : IDisposable
{
    private const int ZoomRecordsPerBlock = 1024;
    private const int AutoSqlOffset = BbiLayout.HeaderSize + (BbiLayout.MaxZoomLevels * BbiLayout.ZoomHeaderSize);
    private const ushort NameColumn = 3;

    private static readonly ZLibCompressionOptions Quick = new() { CompressionLevel = 4 };

    private readonly RowDeflater deflater = new();
    private readonly BinaryWriter output;
    private readonly BedSchema? schema;
    private readonly long summaryOffset;
    private readonly long chromosomeTreeOffset;
    private readonly long dataOffset;
    private readonly List<BlockEntry> dataBlocks = [];
    private int largestBlock;

    /// <param name="schema">The columns of a bigBed; null for a bigWig.</param>
    public BbiWriter(Stream stream, Genome genome, long expectedItems, BedSchema? schema)
    {
        // Blocks are copied from memory as they lie.
        if (!BitConverter.IsLittleEndian)
        {
            throw new PlatformNotSupportedException("Tracks can only be written on a little-endian machine.");
        }

        this.schema = schema;
        Order = TrackOrder.Of(genome);
        output = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        Zooms = new ZoomBuilder(expectedItems, genome);

        // igv.js and WashU's browser rely on this order of the parts.
        output.WriteZeros(AutoSqlOffset);
        output.Write(schema is null ? [] : Encoding.UTF8.GetBytes(schema.ToAutoSql() + '\0'));
        summaryOffset = Position;
        output.WriteZeros(BbiLayout.SummarySize);
        output.WriteZeros(HasNameIndex ? BbiLayout.ExtensionHeaderSize + BbiLayout.ExtraIndexSize : 0);
        chromosomeTreeOffset = Position;
        WriteChromosomeTree();
        dataOffset = Position;
        output.Write(0L);
    }

    public TrackOrder Order { get; }

    public ZoomBuilder Zooms { get; }

    public int BlockCount => dataBlocks.Count;

    private long Position => output.BaseStream.Position;

    private bool HasNameIndex => schema?.IsSearchable == true;

    private uint Magic => schema is null ? BbiLayout.BigWigMagic : BbiLayout.BigBedMagic;

    /// <summary>Refuses an item that no reader could find again.</summary>
    /// <param name="earliestPoint">Where the item may start at the earliest.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CheckItem(Chromosome chromosome, Interval span, ulong earliestPoint)
    {
        if (BlockEntry.Point(Order.IdOf(chromosome), span.Start) < earliestPoint
            || span.Length == 0
            || span.End > chromosome.Length)
        {
            Refuse(new Locus(chromosome, span));
        }

        static void Refuse(Locus item) =>
            throw new ArgumentException($"The track item {item} is empty, out of order or beyond its chromosome.");
    }

    /// <summary>For rows of which nothing is known.</summary>
    public void WriteDataBlock(int chromosome, int start, int end, ReadOnlySpan<byte> block)
    {
        var offset = Position;
        using (var stream = new ZLibStream(output.BaseStream, Quick, leaveOpen: true))
        {
            stream.Write(block);
        }

        dataBlocks.Add(
            Written(BlockEntry.Point(chromosome, start), BlockEntry.Point(chromosome, end), offset, block.Length));
    }

    /// <param name="block">With <see cref="RowDeflater.Slack"/> after its <paramref name="size"/>.</param>
    public void WriteDataBlock(int chromosome, Interval span, byte[] block, int size, ReadOnlySpan<Row> rows)
    {
        var offset = Position;
        output.Write(deflater.Deflate(block, size, rows));
        dataBlocks.Add(
            Written(BlockEntry.Point(chromosome, span.Start), BlockEntry.Point(chromosome, span.End), offset, size));
    }

    /// <param name="count">A bigBed's items or a bigWig's blocks.</param>
    /// <param name="names">Each searchable name with the number of its block.</param>
    public void Finish(long count, IReadOnlyList<(byte[] Name, int Block)> names)
    {
        if (dataBlocks.Count == 0)
        {
            throw new InvalidOperationException("A track needs an item: several browsers fail on an empty one.");
        }

        var indexOffset = Position;
        TreeWriter.WriteBlockTree(output, dataBlocks);
        var total = Zooms.Finish();
        var zoomLevels = Zooms.Levels().Select(level => WriteZoomLevel(level.Reduction, level.Records)).ToList();
        var nameTreeOffset = Position;
        if (HasNameIndex)
        {
            var sorted = names.OrderBy(name => name.Name, TrackOrder.ByBytes).ToArray();
            TreeWriter.WriteKeyTree(output, sorted, 2 * sizeof(long), block =>
            {
                output.Write(dataBlocks[block].Offset);
                output.Write(dataBlocks[block].Size);
            });
        }

        output.Write(Magic);
        WriteHeader(indexOffset, zoomLevels);
        WriteSummary(total);
        if (HasNameIndex)
        {
            WriteExtension(nameTreeOffset);
        }

        output.BaseStream.Position = dataOffset;
        output.Write(count);
        output.Flush();
    }

    public void Dispose() => output.Dispose();

    private void WriteChromosomeTree() => TreeWriter.WriteKeyTree(output, Order.ByName, 2 * sizeof(int), chromosome =>
    {
        output.Write(Order.IdOf(chromosome));
        output.Write(chromosome.Length);
    });

    private BlockEntry Written(ulong firstPoint, ulong endPoint, long offset, int inflatedSize)
    {
        largestBlock = Math.Max(largestBlock, inflatedSize);
        return new BlockEntry(firstPoint, endPoint, offset, Position - offset);
    }

    // Unlike a block of data, one of summaries may span chromosomes, as it does in UCSC's own files.
    private ZoomLevel WriteZoomLevel(int reduction, List<Summary> records)
    {
        var offset = Position;
        output.Write(records.Count);
        List<BlockEntry> blocks = [];
        var recordSize = Unsafe.SizeOf<ZoomRecord>();
        var bytes = new byte[(ZoomRecordsPerBlock * recordSize) + RowDeflater.Slack];
        Row[] rows = [new(Start: recordSize, recordSize, recordSize)];
        for (var first = 0; first < records.Count; first += ZoomRecordsPerBlock)
        {
            var count = Math.Min(ZoomRecordsPerBlock, records.Count - first);
            var block = MemoryMarshal.Cast<byte, ZoomRecord>(bytes.AsSpan())[..count];
            for (var index = 0; index < count; index++)
            {
                block[index] = ZoomRecord.Of(records[first + index]);
            }

            var blockOffset = Position;
            output.Write(deflater.Deflate(bytes, count * recordSize, rows));
            var firstPoint = BlockEntry.Point(block[0].Chromosome, block[0].Start);
            var endPoint = BlockEntry.Point(block[^1].Chromosome, block[^1].End);
            blocks.Add(Written(firstPoint, endPoint, blockOffset, count * recordSize));
        }

        var level = new ZoomLevel(reduction, offset, Position);
        TreeWriter.WriteBlockTree(output, blocks);
        return level;
    }

    private void WriteHeader(long indexOffset, List<ZoomLevel> zoomLevels)
    {
        output.BaseStream.Position = 0;
        output.Write(Magic);
        output.Write(BbiLayout.Version);
        output.Write((ushort)zoomLevels.Count);
        output.Write(chromosomeTreeOffset);
        output.Write(dataOffset);
        output.Write(indexOffset);
        output.Write((ushort)(schema?.Columns.Count ?? 0));
        output.Write((ushort)(schema is null ? 0 : BedSchema.StandardColumnCount));
        output.Write(schema is null ? 0L : AutoSqlOffset);
        output.Write(summaryOffset);
        output.Write(largestBlock);
        output.Write(HasNameIndex ? summaryOffset + BbiLayout.SummarySize : 0L);
        foreach (var level in zoomLevels)
        {
            output.Write(level.Reduction);
            output.Write(BbiLayout.Reserved);
            output.Write(level.DataOffset);
            output.Write(level.IndexOffset);
        }
    }

    private void WriteSummary(Summary total)
    {
        output.BaseStream.Position = summaryOffset;
        output.Write(total.Bases);
        output.Write((double)total.Min);
        output.Write((double)total.Max);
        output.Write(total.Sum);
        output.Write(total.SumOfSquares);
    }

    private void WriteExtension(long nameTreeOffset)
    {
        const ushort Indexes = 1;
        const ushort KeyTreeKind = 0;
        const ushort IndexedColumns = 1;
        var listOffset = Position + BbiLayout.ExtensionHeaderSize;
        output.Write((ushort)BbiLayout.ExtensionHeaderSize);
        output.Write(Indexes);
        output.Write(listOffset);
        output.BaseStream.Position = listOffset;
        output.Write(KeyTreeKind);
        output.Write(IndexedColumns);
        output.Write(nameTreeOffset);
        output.Write(BbiLayout.Reserved);
        output.Write(NameColumn);
    }

    private readonly record struct ZoomLevel(int Reduction, long DataOffset, long IndexOffset);

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct ZoomRecord(
        int Chromosome, int Start, int End, int Bases, float Min, float Max, float Sum, float SumOfSquares)
    {
        public static ZoomRecord Of(Summary bin) => new(
            bin.Chromosome, bin.Start, bin.End, (int)bin.Bases,
            bin.Min, bin.Max, (float)bin.Sum, (float)bin.SumOfSquares);
    }
}
