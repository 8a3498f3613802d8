using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PhyloEpi.Tracks.Precompute.Ingest.Spills;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Ingest.Merging;

/// <summary>A position at which some sample has a row.</summary>
/// <param name="Bit">Twice the 0-based position, plus one if some file knows it to be a CpG's C.</param>
internal readonly record struct Mark(uint Bit)
{
    public int Position => (int)(Bit >> 1);

    public bool IsKnownC => (Bit & 1) != 0;
}

/// <summary>Gathers the positions of all samples' rows on a chromosome. It is reused from one to the next.</summary>
internal sealed class Marks
{
    private const int WordBits = 64;
    private const ulong KnownCBits = 0xAAAAAAAAAAAAAAAA;

    private readonly uint[] keys = new uint[SpillBlock.MaxCalls];
    private readonly List<Mark> marks = [];

    /// <summary>A set of <see cref="Mark.Bit"/>s. It is empty between chromosomes.</summary>
    private ulong[] words = [];

    /// <summary>Each position once, in order. Valid until the next call.</summary>
    public ReadOnlySpan<Mark> Of(Chromosome chromosome, SampleReader[] samples)
    {
        var wordCount = (chromosome.Length / (WordBits / 2)) + 1;
        if (words.Length < wordCount)
        {
            words = new ulong[wordCount];
        }

        foreach (var sample in samples)
        {
            Set(sample, chromosome);
        }

        Drain(words.AsSpan(0, wordCount));
        return CollectionsMarshal.AsSpan(marks);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Set(SampleReader sample, Chromosome chromosome)
    {
        var set = words;
        var keyShift = sample.File.KeyShift;
        var knownC = sample.File.IsOnC ? 1u : 0u;
        foreach (var block in sample.Blocks)
        {
            var blockKeys = keys.AsSpan(0, block.Count);
            block.Read(sample.File.Spill.Handle, blockKeys);
            foreach (var key in blockKeys)
            {
                var position = SampleReader.PositionOf(key, keyShift);
                if ((uint)position < chromosome.Length)
                {
                    var bit = (2 * (uint)position) + knownC;
                    set[bit / WordBits] |= 1UL << (int)(bit % WordBits);
                }
            }
        }
    }

    /// <summary>Moves the set into the list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Drain(Span<ulong> set)
    {
        marks.Clear();
        var word = 0;
        while (true)
        {
            var emptyWords = set[word..].IndexOfAnyExcept(0UL);
            if (emptyWords < 0)
            {
                return;
            }

            word += emptyWords;

            // A position with both of its bits is listed once, as a known C.
            var superseded = (set[word] & KnownCBits) >> 1;
            for (var bits = set[word] & ~superseded; bits != 0; bits &= bits - 1)
            {
                marks.Add(new Mark(((uint)word * WordBits) + (uint)BitOperations.TrailingZeroCount(bits)));
            }

            set[word] = 0;
            word++;
        }
    }
}
