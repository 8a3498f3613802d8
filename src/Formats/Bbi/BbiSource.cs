using System.Buffers.Binary;
using System.IO.Compression;
using Microsoft.Win32.SafeHandles;

namespace PhyloEpi.Tracks.Formats.Bbi;

/// <summary>The bytes of a BBI file, with every offset and size checked before it is used.</summary>
internal sealed class BbiSource(string path, string displayName) : IDisposable
{
    private const int MaxBlockSize = 256 << 20;
    private const int MaxTreeDepth = 32;
    private const long MaxDeflateRatio = 1032;

    private readonly SafeFileHandle handle = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
    private bool isBigEndian;

    public long Length => RandomAccess.GetLength(handle);

    public static bool IsMagic(uint word) => word is BbiLayout.BigWigMagic or BbiLayout.BigBedMagic;

    /// <summary>Reads the first word, which also tells the byte order.</summary>
    public uint ReadMagic()
    {
        isBigEndian = IsMagic(BinaryPrimitives.ReverseEndianness(Read(0, sizeof(uint)).UInt32()));
        return Read(0, sizeof(uint)).UInt32();
    }

    public InputException Damaged(string problem) =>
        InputException.In(displayName, $"not a whole bigWig or bigBed file: {problem}. Download or write it again.");

    public BbiCursor Read(long offset, long size) => new(ReadBytes(offset, size), isBigEndian, Damaged);

    /// <param name="inflatedLimit">The header's bound on a block's size; 0 if blocks are not compressed.</param>
    public BbiCursor ReadBlock(BlockEntry block, uint inflatedLimit)
    {
        if (inflatedLimit == 0)
        {
            return Read(block.Offset, block.Size);
        }

        // Deflate can expand only so far, so a wild limit in the header costs no memory.
        var stored = ReadBytes(block.Offset, block.Size);
        var mostBytes = (int)Math.Min(Math.Min(inflatedLimit, MaxBlockSize), MaxDeflateRatio * stored.Length);
        var inflated = GC.AllocateUninitializedArray<byte>(mostBytes + 1);
        try
        {
            using var inflater = new ZLibStream(new MemoryStream(stored), CompressionMode.Decompress);
            var size = inflater.ReadAtLeast(inflated, inflated.Length, throwOnEndOfStream: false);
            return size < inflated.Length
                ? new BbiCursor(inflated.AsMemory(0, size), isBigEndian, Damaged)
                : throw Damaged($"the block at byte {block.Offset} is larger than the header allows");
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw Damaged($"the block at byte {block.Offset} cannot be inflated");
        }
    }

    /// <summary>Walks a tree, handing each leaf entry that it reaches to <paramref name="readLeaf"/>.</summary>
    /// <param name="readBranch">Reads an inner entry; gives its child's offset, or null to pass it by.</param>
    public void WalkTree(
        long root, long leafSize, long branchSize, Action<BbiCursor> readLeaf, Func<BbiCursor, long?> readBranch)
    {
        HashSet<long> visited = [];
        Visit(root, 0);

        void Visit(long offset, int depth)
        {
            if (depth > MaxTreeDepth || !visited.Add(offset))
            {
                throw Damaged("its index runs in a circle");
            }

            var header = Read(offset, BbiLayout.NodeHeaderSize);
            var isLeaf = header.Byte() != 0;
            header.Skip(1);
            var count = header.UInt16();
            var entries = Read(offset + BbiLayout.NodeHeaderSize, count * (isLeaf ? leafSize : branchSize));
            while (!entries.AtEnd)
            {
                if (isLeaf)
                {
                    readLeaf(entries);
                }
                else if (readBranch(entries) is { } child)
                {
                    Visit(child, depth + 1);
                }
            }
        }
    }

    public void Dispose() => handle.Dispose();

    private byte[] ReadBytes(long offset, long size)
    {
        if (offset < 0 || size is < 0 or > MaxBlockSize || offset > Length - size)
        {
            throw Damaged($"it refers to {size} bytes at byte {offset} but has {Length}, so it may be cut off");
        }

        var bytes = GC.AllocateUninitializedArray<byte>((int)size);
        for (var filled = 0; filled < size;)
        {
            var read = RandomAccess.Read(handle, bytes.AsSpan(filled), offset + filled);
            if (read == 0)
            {
                throw Damaged("it was cut off while being read");
            }

            filled += read;
        }

        return bytes;
    }
}
