using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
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

    private static readonly ZLibCompressionOptions Quick = new() { CompressionLevel = 1 };

    // Positions and floats shrink by a fifth at best, and trying took most of a bigWig's time.
    private static readonly ZLibCompressionOptions Stored = new() { CompressionLevel = 0 };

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
        Order = new TrackOrder(genome);
        output = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        Zooms = new ZoomBuilder(expectedItems, genome.Chromosomes.Max(chromosome => chromosome.Length));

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

    public void WriteDataBlock(int chromosome, int start, int end, ReadOnlySpan<byte> block) =>
        dataBlocks.Add(WriteBlock(chromosome, start, end, block, schema is null ? Stored : Quick));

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
            TreeWriter.WriteKeyTree(output, names, 2 * sizeof(long), block =>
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

    private void WriteChromosomeTree()
    {
        var byName = Order.Chromosomes.Select(chromosome => (Encoding.UTF8.GetBytes(chromosome.Name), chromosome));
        TreeWriter.WriteKeyTree(output, byName, 2 * sizeof(int), chromosome =>
        {
            output.Write(Order.IdOf(chromosome));
            output.Write(chromosome.Length);
        });
    }

    private BlockEntry WriteBlock(
        int chromosome, int start, int end, ReadOnlySpan<byte> block, ZLibCompressionOptions compression)
    {
        var offset = Position;
        using (var deflater = new ZLibStream(output.BaseStream, compression, leaveOpen: true))
        {
            deflater.Write(block);
        }

        largestBlock = Math.Max(largestBlock, block.Length);
        var size = Position - offset;
        return new BlockEntry(BlockEntry.Point(chromosome, start), BlockEntry.Point(chromosome, end), offset, size);
    }

    private ZoomLevel WriteZoomLevel(int reduction, List<Summary> records)
    {
        var offset = Position;
        output.Write(records.Count);
        List<BlockEntry> blocks = [];
        var block = new ZoomRecord[ZoomRecordsPerBlock];
        for (var next = 0; next < records.Count;)
        {
            var chromosome = records[next].Chromosome;
            var used = 0;
            while (next < records.Count && used < block.Length && records[next].Chromosome == chromosome)
            {
                block[used] = ZoomRecord.Of(records[next]);
                used++;
                next++;
            }

            var bytes = MemoryMarshal.AsBytes(block.AsSpan(0, used));
            blocks.Add(WriteBlock(chromosome, block[0].Start, block[used - 1].End, bytes, Quick));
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
