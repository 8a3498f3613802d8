using System.Numerics;

namespace PhyloEpi.Tracks.Model.Paper;

/// <summary>The distinct patterns of states over a tree's nodes, and how many sites show each.</summary>
public sealed class PatternCounts(int nodes)
{
    private const int BitsPerNode = 2;
    private const ulong NodeMask = 0b11;
    private const int NodesPerWord = 32;
    private const int FirstCapacity = 256;

    private readonly int words = (nodes + NodesPerWord - 1) / NodesPerWord;

    // Two bits a node, in an open-addressed table whose slots hold a pattern's number plus one.
    private ulong[] keys = [];
    private double[] weights = [];
    private int[] slots = [];

    public int Nodes => nodes;

    public int Count { get; private set; }

    public long Sites => (long)Math.Round(weights.Sum());

    /// <summary>Counts sites, given by node and then by site, and returns the number of each site's pattern.</summary>
    public int[] Add(IReadOnlyList<MethylationState[]> states)
    {
        var siteKeys = new ulong[states[0].Length * words];
        for (var node = 0; node < nodes; node++)
        {
            var column = states[node];
            var word = node / NodesPerWord;
            var shift = BitsPerNode * (node % NodesPerWord);
            foreach (var state in column)
            {
                siteKeys[word] |= (ulong)state << shift;
                word += words;
            }
        }

        var patterns = new int[states[0].Length];
        for (var site = 0; site < patterns.Length; site++)
        {
            patterns[site] = Add(siteKeys.AsSpan(site * words, words), 1);
        }

        return patterns;
    }

    public void Add(PatternCounts other)
    {
        for (var pattern = 0; pattern < other.Count; pattern++)
        {
            Add(other.Key(pattern), other.weights[pattern]);
        }
    }

    internal double Weight(int pattern) => weights[pattern];

    internal MethylationState State(int pattern, int node)
    {
        var word = keys[(pattern * words) + (node / NodesPerWord)];
        return (MethylationState)((word >> (BitsPerNode * (node % NodesPerWord))) & NodeMask);
    }

    internal void Unpack(int pattern, Span<MethylationState> states)
    {
        var word = 0UL;
        for (var node = 0; node < states.Length; node++)
        {
            if (node % NodesPerWord == 0)
            {
                word = keys[(pattern * words) + (node / NodesPerWord)];
            }

            states[node] = (MethylationState)(word & NodeMask);
            word >>= BitsPerNode;
        }
    }

    /// <summary>The patterns in an order that does not depend on how they were counted.</summary>
    internal int[] CanonicalOrder()
    {
        int[] order = [.. Enumerable.Range(0, Count)];
        if (words == 1)
        {
            Array.Sort(keys[..Count], order);
        }
        else
        {
            Array.Sort(order, (left, right) => Key(left).SequenceCompareTo(Key(right)));
        }

        return order;
    }

    /// <summary>
    /// About <paramref name="size"/> patterns whose weighted likelihood estimates that of all: the common ones as they
    /// are, and a share of the rare ones, chosen by hash, with their weights raised to match.
    /// </summary>
    internal PatternCounts Thinned(int size)
    {
        if (Count <= size)
        {
            return this;
        }

        var common = CommonWeight(size);
        var thinned = new PatternCounts(nodes);
        for (var pattern = 0; pattern < Count; pattern++)
        {
            var draw = (uint)Hash(Key(pattern)) / (double)uint.MaxValue;
            if (draw * common <= weights[pattern])
            {
                thinned.Add(Key(pattern), Math.Max(common, weights[pattern]));
            }
        }

        return thinned;
    }

    private static ulong Hash(ReadOnlySpan<ulong> key)
    {
        var hash = 0UL;
        foreach (var word in key)
        {
            hash = Mixer.Mix(hash + word + 1);
            hash ^= hash >> 32;
        }

        return hash;
    }

    /// <summary>The weight from which a pattern is always kept, if at most so many are to be kept on average.</summary>
    private double CommonWeight(int size)
    {
        const double Growth = 1.1;
        var patternsByWeight = weights.Take(Count).CountBy(weight => weight).OrderBy(group => group.Key).ToArray();
        var common = 1.0;
        while (patternsByWeight.Sum(group => group.Value * Math.Min(1, group.Key / common)) > size)
        {
            common *= Growth;
        }

        return common;
    }

    private ReadOnlySpan<ulong> Key(int pattern) => keys.AsSpan(pattern * words, words);

    private int Add(ReadOnlySpan<ulong> key, double weight)
    {
        if (Count == weights.Length)
        {
            Grow();
        }

        ref var slot = ref SlotOf(key);
        if (slot == 0)
        {
            key.CopyTo(keys.AsSpan(Count * words));
            Count++;
            slot = Count;
        }

        weights[slot - 1] += weight;
        return slot - 1;
    }

    private ref int SlotOf(ReadOnlySpan<ulong> key)
    {
        var index = (int)(Hash(key) >> (64 - BitOperations.Log2((uint)slots.Length)));
        while (slots[index] != 0 && !Key(slots[index] - 1).SequenceEqual(key))
        {
            index = (index + 1) & (slots.Length - 1);
        }

        return ref slots[index];
    }

    private void Grow()
    {
        var capacity = Math.Max(FirstCapacity, 2 * Count);
        Array.Resize(ref keys, capacity * words);
        Array.Resize(ref weights, capacity);
        slots = new int[2 * capacity];
        for (var pattern = 0; pattern < Count; pattern++)
        {
            SlotOf(Key(pattern)) = pattern + 1;
        }
    }
}
