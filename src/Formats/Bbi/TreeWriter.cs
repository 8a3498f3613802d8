namespace PhyloEpi.Tracks.Formats.Bbi;

/// <summary>Writes the two kinds of tree in a BBI file: by key (B+) and by position (R).</summary>
internal static class TreeWriter
{
    private const int MaxFanOut = 256;

    /// <param name="entries">Keys with their fixed-size values, in any order.</param>
    public static void WriteKeyTree<T>(
        BinaryWriter output, IEnumerable<(byte[] Key, T Value)> entries, int valueSize, Action<T> writeValue)
    {
        // Readers search by bytes; any other order silently loses keys once the tree has two levels.
        var sorted = entries.OrderBy(entry => entry.Key, TrackOrder.ByBytes).ToArray();
        var keySize = sorted.Max(entry => entry.Key.Length);
        var fanOut = Math.Min(MaxFanOut, sorted.Length);
        output.Write(BbiLayout.KeyTreeMagic);
        output.Write(fanOut);
        output.Write(keySize);
        output.Write(valueSize);
        output.Write((long)sorted.Length);
        output.Write(0L);
        WriteNodes(output, sorted.Length, fanOut, keySize + valueSize, keySize + sizeof(long), WriteKey, item =>
            writeValue(sorted[item].Value));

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
        output.Write(BbiLayout.BlockTreeMagic);
        output.Write(MaxFanOut);
        output.Write((long)blocks.Count);
        WriteBounds(0, blocks.Count);
        output.Write(blocksEnd);
        output.Write(1);
        output.Write(0);
        WriteNodes(output, blocks.Count, MaxFanOut, BbiLayout.BlockLeafSize, BbiLayout.BlockBranchSize, WriteBounds, block =>
        {
            output.Write(blocks[block].Offset);
            output.Write(blocks[block].Size);
        });

        void WriteBounds(int first, int end)
        {
            WritePoint(blocks[first].FirstPoint);
            WritePoint(Enumerable.Range(first, end - first).Max(block => blocks[block].EndPoint));
        }

        void WritePoint(ulong point)
        {
            output.Write((uint)(point >> 32));
            output.Write((uint)point);
        }
    }

    public static void WriteZeros(this BinaryWriter output, int count) => output.Write(new byte[count]);

    // Level by level from the root. Nodes are padded to full size, which makes a child's offset plain arithmetic.
    private static void WriteNodes(
        BinaryWriter output, int items, int fanOut, int leafSize, int branchSize, Action<int, int> writeKeyOfItems,
        Action<int> writeValue)
    {
        var itemsPerEntry = 1L;
        while (itemsPerEntry * fanOut < items)
        {
            itemsPerEntry *= fanOut;
        }

        for (var isLeaf = false; !isLeaf; itemsPerEntry /= fanOut)
        {
            isLeaf = itemsPerEntry == 1;
            var entries = (int)((items + itemsPerEntry - 1) / itemsPerEntry);
            var nodes = (entries + fanOut - 1) / fanOut;
            var entrySize = isLeaf ? leafSize : branchSize;
            var nextLevel = output.BaseStream.Position + (nodes * NodeSize(entrySize));
            var childSize = NodeSize(itemsPerEntry == fanOut ? leafSize : branchSize);
            for (var entry = 0; entry < entries; entry++)
            {
                if (entry % fanOut == 0)
                {
                    output.Write(isLeaf);
                    output.Write((byte)0);
                    output.Write((ushort)Math.Min(fanOut, entries - entry));
                }

                writeKeyOfItems((int)(entry * itemsPerEntry), (int)Math.Min(items, (entry + 1) * itemsPerEntry));
                if (isLeaf)
                {
                    writeValue(entry);
                }
                else
                {
                    output.Write(nextLevel + (entry * childSize));
                }
            }

            output.WriteZeros(((nodes * fanOut) - entries) * entrySize);
        }

        long NodeSize(int entrySize) => BbiLayout.NodeHeaderSize + ((long)fanOut * entrySize);
    }
}
