using System.Buffers.Binary;
using System.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Bbi;

public readonly record struct WigValue(Interval Span, float Value);

/// <param name="Columns">The fourth column onward, joined by tabs.</param>
public readonly record struct BedItem(Interval Span, string Columns);

/// <summary>Reads a bigWig or bigBed from any writer. Several threads may query one reader.</summary>
public sealed class BbiReader : IDisposable
{
    private readonly BbiSource source;
    private readonly Dictionary<string, (uint Id, int Length)> chromosomes = new(StringComparer.Ordinal);
    private readonly long indexOffset;
    private readonly uint inflatedLimit;

    private BbiReader(BbiSource source)
    {
        this.source = source;
        var magic = source.ReadMagic();
        if (!BbiSource.IsMagic(magic))
        {
            throw source.Damaged("it does not begin as one");
        }

        IsBigWig = magic == BbiLayout.BigWigMagic;
        var header = source.Read(8, 24);
        var chromosomeTreeOffset = header.Int64();
        (_, indexOffset) = (header.Int64(), header.Int64());
        inflatedLimit = source.Read(52, sizeof(uint)).UInt32();
        ReadChromosomes(chromosomeTreeOffset);
        if (chromosomes.Count > 0 && source.Read(indexOffset, sizeof(uint)).UInt32() != BbiLayout.BlockTreeMagic)
        {
            throw source.Damaged("its index is not where the header says");
        }
    }

    public bool IsBigWig { get; }

    /// <summary>The file's own chromosome names and lengths, in its order.</summary>
    public IEnumerable<(string Name, int Length)> Chromosomes =>
        chromosomes.OrderBy(entry => entry.Value.Id).Select(entry => (entry.Key, entry.Value.Length));

    /// <summary>Whether a file that begins with these bytes is a bigWig or bigBed.</summary>
    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head.Length >= sizeof(uint)
        && (BbiSource.IsMagic(BinaryPrimitives.ReadUInt32LittleEndian(head))
            || BbiSource.IsMagic(BinaryPrimitives.ReadUInt32BigEndian(head)));

    /// <param name="displayName">What errors call the file; by default its path.</param>
    public static BbiReader Open(string path, string? displayName = null)
    {
        var source = new BbiSource(path, displayName ?? path);
        try
        {
            return new BbiReader(source);
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    /// <summary>A bigWig's intervals that overlap the span, unclipped. A chromosome that the file lacks has none.</summary>
    public IEnumerable<WigValue> Values(string chromosome, Interval span) => Values(chromosome, span, _ => true);

    /// <summary>A bigBed's items that overlap the span. A chromosome that the file lacks has none.</summary>
    public IEnumerable<BedItem> Items(string chromosome, Interval span)
    {
        foreach (var (id, block) in Blocks(chromosome, span, _ => true))
        {
            while (!block.AtEnd)
            {
                var (itemId, itemSpan) = (block.UInt32(), Checked(block.UInt32(), block.UInt32()));
                var columns = block.BytesUpToNul();
                if (itemId == id && itemSpan.Overlaps(span))
                {
                    yield return new BedItem(itemSpan, Encoding.UTF8.GetString(columns));
                }
            }
        }
    }

    public void Dispose() => source.Dispose();

    /// <param name="isWanted">Given the bases of a block, whether to read it.</param>
    internal IEnumerable<WigValue> Values(string chromosome, Interval span, Func<Interval, bool> isWanted)
    {
        foreach (var (id, block) in Blocks(chromosome, span, isWanted))
        {
            var (blockId, blockStart, _, step, width) =
                (block.UInt32(), block.UInt32(), block.UInt32(), block.UInt32(), block.UInt32());
            var (kind, _, count) = ((WigBlockKind)block.Byte(), block.Byte(), block.UInt16());
            if (!Enum.IsDefined(kind))
            {
                throw source.Damaged($"a block has the unknown type {(int)kind}");
            }

            for (var item = 0L; item < count && blockId == id; item++)
            {
                var start = kind == WigBlockKind.FixedStep ? blockStart + (item * step) : block.UInt32();
                var value = new WigValue(
                    Checked(start, kind == WigBlockKind.BedGraph ? block.UInt32() : start + width), block.Single());
                if (value.Span.Overlaps(span))
                {
                    yield return value;
                }
            }
        }
    }

    private Interval Checked(long start, long end) =>
        start <= end && end <= int.MaxValue
            ? new Interval((int)start, (int)end)
            : throw source.Damaged($"an item runs from {start} to {end}");

    private IEnumerable<(uint Id, BbiCursor Block)> Blocks(string chromosome, Interval span, Func<Interval, bool> isWanted)
    {
        if (!chromosomes.TryGetValue(chromosome, out var found))
        {
            return [];
        }

        var (firstPoint, endPoint) = (BlockEntry.Point(found.Id, span.Start), BlockEntry.Point(found.Id, span.End));
        List<BlockEntry> blocks = [];
        source.WalkTree(indexOffset + BbiLayout.BlockTreeHeaderSize, BbiLayout.BlockLeafSize, BbiLayout.BlockBranchSize,
            ReadLeaf, ReadBranch);
        return blocks.Select(block => (found.Id, source.ReadBlock(block, inflatedLimit)));

        bool Overlaps(BlockEntry entry) => entry.FirstPoint < endPoint && entry.EndPoint > firstPoint;

        // A block may begin or end on another chromosome, and a damaged one anywhere.
        Interval BasesOf(BlockEntry entry)
        {
            var start = Math.Max(entry.FirstPoint, firstPoint);
            return new Interval((int)start, (int)Math.Clamp(entry.EndPoint, start, endPoint));
        }

        void ReadLeaf(BbiCursor node)
        {
            var entry = new BlockEntry(node.Point(), node.Point(), node.Int64(), node.Int64());
            if (Overlaps(entry) && isWanted(BasesOf(entry)))
            {
                blocks.Add(entry);
            }
        }

        long? ReadBranch(BbiCursor node)
        {
            var entry = new BlockEntry(node.Point(), node.Point(), node.Int64(), Size: 0);
            return Overlaps(entry) ? entry.Offset : null;
        }
    }

    // The whole tree is walked rather than searched, because real files have unsorted keys.
    private void ReadChromosomes(long offset)
    {
        var header = source.Read(offset, BbiLayout.KeyTreeHeaderSize);
        var (magic, _, keySize, valueSize, count) =
            (header.UInt32(), header.UInt32(), header.UInt32(), header.UInt32(), header.Int64());
        if (magic != BbiLayout.KeyTreeMagic || keySize > ushort.MaxValue || valueSize != sizeof(long))
        {
            throw source.Damaged("its list of chromosomes is not where the header says");
        }

        // UCSC's empty files have no root node.
        if (count != 0)
        {
            source.WalkTree(offset + BbiLayout.KeyTreeHeaderSize, keySize + valueSize, keySize + sizeof(long), ReadLeaf, ReadBranch);
        }

        void ReadLeaf(BbiCursor node)
        {
            var name = Encoding.UTF8.GetString(node.Bytes((int)keySize).TrimEnd((byte)0));
            chromosomes[name] = (node.UInt32(), (int)Math.Min(node.UInt32(), int.MaxValue));
        }

        long? ReadBranch(BbiCursor node)
        {
            node.Bytes((int)keySize);
            return node.Int64();
        }
    }
}
