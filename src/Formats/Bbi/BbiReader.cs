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
        indexOffset = source.Read(BbiLayout.IndexOffsetAt, sizeof(long)).Int64();
        inflatedLimit = source.Read(BbiLayout.InflatedLimitAt, sizeof(uint)).UInt32();
        ReadChromosomes(source.Read(BbiLayout.ChromosomeTreeOffsetAt, sizeof(long)).Int64());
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

    /// <summary>
    /// A bigWig's intervals that overlap the span, unclipped. A chromosome that the file lacks has none.
    /// </summary>
    public IEnumerable<WigValue> Values(string chromosome, Interval span) => Values(chromosome, span, _ => true);

    /// <summary>A bigBed's items that overlap the span. A chromosome that the file lacks has none.</summary>
    public IEnumerable<BedItem> Items(string chromosome, Interval span)
    {
        foreach (var (id, block) in Blocks(chromosome, span, _ => true))
        {
            while (!block.AtEnd)
            {
                var itemId = block.UInt32();
                var itemSpan = Checked(start: block.UInt32(), end: block.UInt32());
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
            var header = WigHeader.Read(block);
            if (!Enum.IsDefined(header.Kind))
            {
                throw source.Damaged($"a block has the unknown type {(int)header.Kind}");
            }

            for (var item = 0L; item < header.Items && header.ChromosomeId == id; item++)
            {
                var isFixedStep = header.Kind == WigBlockKind.FixedStep;
                var start = isFixedStep ? header.Start + (item * header.Step) : block.UInt32();
                var end = header.Kind == WigBlockKind.BedGraph ? block.UInt32() : start + header.Width;
                var value = new WigValue(Checked(start, end), block.Single());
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

    private IEnumerable<(uint Id, BbiCursor Block)> Blocks(
        string chromosome, Interval span, Func<Interval, bool> isWanted)
    {
        if (!chromosomes.TryGetValue(chromosome, out var found))
        {
            return [];
        }

        var firstPoint = BlockEntry.Point(found.Id, span.Start);
        var endPoint = BlockEntry.Point(found.Id, span.End);
        List<BlockEntry> blocks = [];
        var root = indexOffset + BbiLayout.BlockTreeHeaderSize;
        source.WalkTree(root, BbiLayout.BlockLeafSize, BbiLayout.BlockBranchSize, ReadLeaf, ReadBranch);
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
        var magic = header.UInt32();
        header.Skip(sizeof(uint));
        var keySize = header.UInt32();
        var valueSize = header.UInt32();
        var count = header.Int64();
        if (magic != BbiLayout.KeyTreeMagic || keySize > ushort.MaxValue || valueSize != sizeof(long))
        {
            throw source.Damaged("its list of chromosomes is not where the header says");
        }

        // UCSC's empty files have no root node.
        if (count != 0)
        {
            var root = offset + BbiLayout.KeyTreeHeaderSize;
            source.WalkTree(root, keySize + valueSize, keySize + sizeof(long), ReadLeaf, ReadBranch);
        }

        void ReadLeaf(BbiCursor node)
        {
            var name = Encoding.UTF8.GetString(node.Bytes((int)keySize).TrimEnd((byte)0));
            chromosomes[name] = (Id: node.UInt32(), Length: (int)Math.Min(node.UInt32(), int.MaxValue));
        }

        long? ReadBranch(BbiCursor node)
        {
            node.Skip((int)keySize);
            return node.Int64();
        }
    }

    private readonly record struct WigHeader(
        uint ChromosomeId, uint Start, uint End, uint Step, uint Width, WigBlockKind Kind, byte Reserved, ushort Items)
    {
        public static WigHeader Read(BbiCursor block) => new(
            ChromosomeId: block.UInt32(),
            Start: block.UInt32(),
            End: block.UInt32(),
            Step: block.UInt32(),
            Width: block.UInt32(),
            Kind: (WigBlockKind)block.Byte(),
            Reserved: block.Byte(),
            Items: block.UInt16());
    }
}
