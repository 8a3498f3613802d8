namespace PhyloEpi.Tracks.Formats.Bbi;

/// <summary>Writes the two kinds of tree in a BBI file: by key (B+) and by position (R).</summary>
internal static class TreeWriter
{
    private const int MaxFanOut = 256;
    private const int BlocksPerEntry = 1;

    /// <param name="sorted">
    /// Keys with their fixed-size values. Readers search by bytes, so any other order silently loses keys once the tree
    /// has two levels.
    /// </param>
    public static void WriteKeyTree<T>(
        BinaryWriter output, (byte[] Key, T Value)[] sorted, int valueSize, Action<T> writeValue)
    {
        var keySize = sorted.Max(entry => entry.Key.Length);
        var fanOut = Math.Min(MaxFanOut, sorted.Length);
        output.Write(BbiLayout.KeyTreeMagic);
        output.Write(fanOut);
        output.Write(keySize);
        output.Write(valueSize);
        output.Write((long)sorted.Length);
        output.Write(0L);
        var shape = new Shape(sorted.Length, fanOut, keySize + valueSize, keySize + sizeof(long));
        WriteNodes(output, shape, WriteKey, item => writeValue(sorted[item].Value));

        void WriteKey(int first, int end)
        {
            output.Write(sorted[first].Key);
            output.WriteZeros(keySize - sorted[first].Key.Length);
        }
    }

    /// <param name="blocks">In file order, and ending where this tree begins.</param>
    public static void WriteBlockTree(BinaryWriter output, List<BlockEntry> blocks)
    {
        var blocksEnd = output.BaseStream.Position;
        var fanOut = Math.Clamp(blocks.Count, 2, MaxFanOut);
        output.Write(BbiLayout.BlockTreeMagic);
        output.Write(fanOut);
        output.Write((long)blocks.Count);
        WriteBounds(0, blocks.Count);
        output.Write(blocksEnd);
        output.Write(BlocksPerEntry);
        output.Write(BbiLayout.Reserved);
        var shape = new Shape(blocks.Count, fanOut, BbiLayout.BlockLeafSize, BbiLayout.BlockBranchSize);
        WriteNodes(output, shape, WriteBounds, WritePlace);

        void WritePlace(int block)
        {
            output.Write(blocks[block].Offset);
            output.Write(blocks[block].Size);
        }

        void WriteBounds(int first, int end)
        {
            WritePoint(blocks[first].FirstPoint);
            var furthest = 0UL;
            for (var block = first; block < end; block++)
            {
                furthest = Math.Max(furthest, blocks[block].EndPoint);
            }

            WritePoint(furthest);
        }

        void WritePoint(ulong point)
        {
            output.Write((uint)(point >> 32));
            output.Write((uint)point);
        }
    }

    public static void WriteZeros(this BinaryWriter output, int count) => output.Write(new byte[count]);

    // Level by level from the root. Nodes are padded to full size, which makes a child's offset plain arithmetic.
    private static void WriteNodes(BinaryWriter output, Shape shape, Action<int, int> writeKey, Action<int> writeValue)
    {
        var itemsPerEntry = 1L;
        while (itemsPerEntry * shape.FanOut < shape.Items)
        {
            itemsPerEntry *= shape.FanOut;
        }

        while (itemsPerEntry > 1)
        {
            WriteLevel(output, shape, itemsPerEntry, writeKey, writeValue);
            itemsPerEntry /= shape.FanOut;
        }

        WriteLevel(output, shape, itemsPerEntry: 1, writeKey, writeValue);
    }

    /// <param name="writeKey">Gets the first item below an entry, and the one after the last.</param>
    private static void WriteLevel(
        BinaryWriter output, Shape shape, long itemsPerEntry, Action<int, int> writeKey, Action<int> writeValue)
    {
        var isLeaf = itemsPerEntry == 1;
        var entries = (int)((shape.Items + itemsPerEntry - 1) / itemsPerEntry);
        var nodes = (entries + shape.FanOut - 1) / shape.FanOut;
        var nextLevel = output.BaseStream.Position + (nodes * shape.NodeSize(isLeaf));
        var childSize = shape.NodeSize(isLeaf: itemsPerEntry == shape.FanOut);
        for (var entry = 0; entry < entries; entry++)
        {
            if (entry % shape.FanOut == 0)
            {
                output.Write(isLeaf);
                output.Write((byte)BbiLayout.Reserved);
                output.Write((ushort)Math.Min(shape.FanOut, entries - entry));
            }

            writeKey((int)(entry * itemsPerEntry), (int)Math.Min(shape.Items, (entry + 1) * itemsPerEntry));
            if (isLeaf)
            {
                writeValue(entry);
            }
            else
            {
                output.Write(nextLevel + (entry * childSize));
            }
        }

        var unusedEntries = (nodes * shape.FanOut) - entries;
        output.WriteZeros(unusedEntries * shape.EntrySize(isLeaf));
    }

    private sealed record Shape(int Items, int FanOut, int LeafSize, int BranchSize)
    {
        public int EntrySize(bool isLeaf) => isLeaf ? LeafSize : BranchSize;

        public long NodeSize(bool isLeaf) => BbiLayout.NodeHeaderSize + ((long)FanOut * EntrySize(isLeaf));
    }
}
