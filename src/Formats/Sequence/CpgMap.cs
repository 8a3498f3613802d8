using System.Numerics;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Sequence;

/// <summary>Where a chromosome has its Cs and Gs, in two bits a base. Positions off it hold neither.</summary>
public sealed class CpgMap
{
    internal const int WordBases = 1 << WordShift;

    private const int WordShift = 6;

    private readonly ulong[] words;

    /// <param name="words">For each 64 bases, a word with a bit for each C and then one with a bit for each G.</param>
    internal CpgMap(ulong[] words) => this.words = words;

    public bool IsC(int position) => HasBit(Cs(WordOf(position)), position);

    public bool IsG(int position) => HasBit(Gs(WordOf(position)), position);

    /// <summary>Whether a CpG has its C at this 0-based position.</summary>
    public bool IsCpg(int start) => IsC(start) && IsG(start + 1);

    /// <summary>The number of CpGs whose C is in the interval.</summary>
    public int Count(Interval span)
    {
        var count = 0;
        for (var word = WordOf(span.Start); word <= WordOf(span.End - 1); word++)
        {
            var beforeG = (Gs(word) >> 1) | (Gs(word + 1) << (WordBases - 1));
            count += BitOperations.PopCount(Cs(word) & beforeG & Covered(word, span));
        }

        return count;
    }

    internal static int WordsFor(int length) => 2 * ((length / WordBases) + 1);

    /// <summary>Takes the Cs and Gs of an interval out of a map's words.</summary>
    internal static void Erase(ulong[] words, Interval span)
    {
        for (var word = WordOf(span.Start); word <= WordOf(span.End - 1); word++)
        {
            var kept = ~Covered(word, span);
            words[2 * word] &= kept;
            words[(2 * word) + 1] &= kept;
        }
    }

    private static int WordOf(int position) => position >> WordShift;

    // Here and below, a shift counts modulo 64, which turns a position into its place in its word.
    private static bool HasBit(ulong word, int position) => ((word >> position) & 1) != 0;

    /// <summary>The bits of a word that stand for positions in the interval.</summary>
    private static ulong Covered(int word, Interval span)
    {
        var fromStart = word == WordOf(span.Start) ? ulong.MaxValue << span.Start : ulong.MaxValue;
        var toEnd = word == WordOf(span.End - 1) ? ulong.MaxValue >> -span.End : ulong.MaxValue;
        return fromStart & toEnd;
    }

    private ulong Cs(int word) => (uint)word < words.Length / 2 ? words[2 * word] : 0;

    private ulong Gs(int word) => (uint)word < words.Length / 2 ? words[(2 * word) + 1] : 0;
}
