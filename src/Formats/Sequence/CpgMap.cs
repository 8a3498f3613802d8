using System.Numerics;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Sequence;

/// <summary>Where one chromosome has its Cs and Gs, in two bits a base. Positions off the chromosome hold neither.</summary>
public sealed class CpgMap
{
    internal const int WordBases = 64;

    private readonly ulong[] words;

    /// <param name="words">For each 64 bases, a word with a bit for each C and then one with a bit for each G.</param>
    internal CpgMap(ulong[] words) => this.words = words;

    public bool IsC(int position) => (Word(position >> 6, 0) >> position & 1) != 0;

    public bool IsG(int position) => (Word(position >> 6, 1) >> position & 1) != 0;

    /// <summary>Whether a CpG has its C at this 0-based position.</summary>
    public bool IsCpg(int start) => IsC(start) && IsG(start + 1);

    /// <summary>The number of CpGs whose C is in the interval.</summary>
    public int Count(Interval span)
    {
        var count = 0;
        for (var word = span.Start >> 6; word <= (span.End - 1) >> 6; word++)
        {
            var starts = Word(word, 0) & ((Word(word, 1) >> 1) | (Word(word + 1, 1) << 63));
            count += BitOperations.PopCount(starts & Covered(word, span.Start, span.End));
        }

        return count;
    }

    internal static int WordsFor(int length) => 2 * ((length / WordBases) + 1);

    /// <summary>The bits of a word that stand for the positions from start up to end.</summary>
    internal static ulong Covered(int word, int start, int end) =>
        (word == start >> 6 ? ulong.MaxValue << start : ulong.MaxValue)
            & (word == (end - 1) >> 6 ? ulong.MaxValue >> -end : ulong.MaxValue);

    private ulong Word(int word, int plane) => (uint)word < words.Length / 2 ? words[(2 * word) + plane] : 0;
}
