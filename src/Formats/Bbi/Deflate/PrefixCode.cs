namespace PhyloEpi.Tracks.Formats.Bbi.Deflate;

/// <summary>Some bits, of which the lowest is sent first.</summary>
internal readonly record struct Bits(uint Value, int Count)
{
    public Bits Then(int value, int count) => new(Value | ((uint)value << Count), Count + count);
}

/// <summary>Huffman codes as deflate has them (RFC 1951, 3.2.2).</summary>
internal static class PrefixCode
{
    /// <summary>The length of a code for every symbol, even one that was never seen.</summary>
    public static int[] Lengths(ReadOnlySpan<int> counts, int longest)
    {
        // Rare symbols are taken for less rare until no code is too long.
        for (var floor = 1; ; floor *= 2)
        {
            var lengths = Depths(counts, floor);
            if (lengths.Max() <= longest)
            {
                return lengths;
            }
        }
    }

    public static Bits[] Of(int[] lengths)
    {
        var codes = new Bits[lengths.Length];
        var next = 0u;
        var longest = lengths.Max();
        for (var length = 1; length <= longest; length++, next <<= 1)
        {
            for (var symbol = 0; symbol < lengths.Length; symbol++)
            {
                if (lengths[symbol] == length)
                {
                    codes[symbol] = new Bits(Reversed(next, length), length);
                    next++;
                }
            }
        }

        return codes;
    }

    // The leaves come first, lightest first. Inner nodes are made in order of weight too, so no heap is needed.
    private static int[] Depths(ReadOnlySpan<int> counts, int floor)
    {
        var leaves = counts.Length;
        Span<long> sorted = stackalloc long[leaves];
        for (var symbol = 0; symbol < leaves; symbol++)
        {
            sorted[symbol] = ((long)Math.Max(counts[symbol], floor) << 32) | (uint)symbol;
        }

        sorted.Sort();
        Span<long> weights = stackalloc long[(2 * leaves) - 1];
        Span<int> parents = stackalloc int[weights.Length];
        for (var leaf = 0; leaf < leaves; leaf++)
        {
            weights[leaf] = sorted[leaf] >> 32;
        }

        var nextLeaf = 0;
        var nextInner = leaves;
        for (var node = leaves; node < weights.Length; node++)
        {
            for (var children = 0; children < 2; children++)
            {
                var takesLeaf = nextLeaf < leaves && (nextInner == node || weights[nextLeaf] <= weights[nextInner]);
                var child = takesLeaf ? nextLeaf++ : nextInner++;
                parents[child] = node;
                weights[node] += weights[child];
            }
        }

        Span<int> depths = stackalloc int[weights.Length];
        for (var node = weights.Length - 2; node >= 0; node--)
        {
            depths[node] = depths[parents[node]] + 1;
        }

        var bySymbol = new int[leaves];
        for (var leaf = 0; leaf < leaves; leaf++)
        {
            bySymbol[(int)sorted[leaf]] = depths[leaf];
        }

        return bySymbol;
    }

    private static uint Reversed(uint code, int length)
    {
        var reversed = 0u;
        for (var bit = 0; bit < length; bit++)
        {
            reversed = (reversed << 1) | ((code >> bit) & 1);
        }

        return reversed;
    }
}
