using System.Numerics;

namespace PhyloEpi.Tracks.Model.Enrichment.Sets;

/// <summary>
/// Finds which motifs occur in stretches of sequence, on either strand. A vector holds a penalty for each of many
/// motifs, and one look-up covers four bases.
/// </summary>
public sealed class MotifScanner
{
    private const int WordBases = 4;
    private const int Unknown = Motif.Bases;
    private const int Letters = Motif.Bases + 1;
    private const int Words = Letters * Letters * Letters * Letters;
    private const int Strands = 2;

    private readonly Bundle[] bundles;

    public MotifScanner(IReadOnlyList<Motif> motifs)
    {
        var byLength = motifs.Index().OrderBy(motif => motif.Item.Counts.Length);
        bundles = [.. byLength.Chunk(Vector<byte>.Count / Strands).Select(alike => new Bundle(alike))];
    }

    /// <param name="sequences">Letters in either case. A few dozen at a time keep the tables in the cache.</param>
    /// <returns>For each sequence, the numbers of its motifs.</returns>
    public int[][] Scan(IReadOnlyList<ReadOnlyMemory<byte>> sequences)
    {
        int[][] words = [.. sequences.Select(sequence => WordsOf(sequence.Span))];
        var found = Arrays.Of(words.Length, _ => new List<int>());
        foreach (var bundle in bundles)
        {
            for (var sequence = 0; sequence < words.Length; sequence++)
            {
                bundle.Scan(words[sequence], sequences[sequence].Length, found[sequence]);
            }
        }

        return Array.ConvertAll(found, motifs => motifs.ToArray());
    }

    /// <summary>The word that begins at each position, and beyond the end as far as a motif can reach.</summary>
    private static int[] WordsOf(ReadOnlySpan<byte> letters)
    {
        var words = new int[letters.Length + Motif.MostPositions + WordBases];
        var word = Words - 1;
        for (var position = words.Length - 1; position >= 0; position--)
        {
            var letter = position < letters.Length ? CodeOf(letters[position]) : Unknown;
            word = ((word * Letters) + letter) % Words;
            words[position] = word;
        }

        return words;
    }

    private static int CodeOf(byte letter) => (char)letter switch
    {
        'A' or 'a' => 0,
        'C' or 'c' => 1,
        'G' or 'g' => 2,
        'T' or 't' => 3,
        _ => Unknown,
    };

    /// <summary>As many motifs as fit a vector, each with its two strands side by side.</summary>
    private sealed class Bundle
    {
        private readonly int[] motifs;
        private readonly byte[] limits;

        // By the word's place in the motif, and then by word.
        private readonly Vector<byte>[][] tables;

        public Bundle((int Index, Motif Item)[] members)
        {
            motifs = Array.ConvertAll(members, member => member.Index);
            var forward = members.Select(member => MotifPenalties.Of(member.Item));
            MotifPenalties[] lanes = [.. forward.SelectMany(own => new[] { own, own.OnOtherStrand() })];
            limits = Array.ConvertAll(lanes, lane => lane.Limit);
            var wordsInMotif = (lanes.Max(lane => lane.ByPosition.Length) + WordBases - 1) / WordBases;
            tables = Arrays.Of(wordsInMotif, place => Table(lanes, place * WordBases));
        }

        public void Scan(int[] words, int length, List<int> found)
        {
            // Four positions at a time give the processor four independent sums. Those beyond the end match nothing.
            var least = Vector<byte>.AllBitsSet;
            for (var position = 0; position < length; position += WordBases)
            {
                Vector<byte> first = default, second = default, third = default, fourth = default;
                var at = position;
                foreach (var table in tables)
                {
                    var next = words.AsSpan(at, WordBases);
                    first = Vector.AddSaturate(first, table[next[0]]);
                    second = Vector.AddSaturate(second, table[next[1]]);
                    third = Vector.AddSaturate(third, table[next[2]]);
                    fourth = Vector.AddSaturate(fourth, table[next[3]]);
                    at += WordBases;
                }

                least = Vector.Min(least, Vector.Min(Vector.Min(first, second), Vector.Min(third, fourth)));
            }

            for (var lane = 0; lane < limits.Length; lane += Strands)
            {
                if (Math.Min(least[lane], least[lane + 1]) <= limits[lane])
                {
                    found.Add(motifs[lane / Strands]);
                }
            }
        }

        private static Vector<byte>[] Table(MotifPenalties[] lanes, int firstPosition)
        {
            var byLetter = Arrays.Of(WordBases, offset =>
                Arrays.Of(Letters, letter => Penalties(lanes, firstPosition + offset, letter)));
            return Arrays.Of(Words, word =>
            {
                var sum = Vector<byte>.Zero;
                foreach (var position in byLetter)
                {
                    (word, var letter) = Math.DivRem(word, Letters);
                    sum = Vector.AddSaturate(sum, position[letter]);
                }

                return sum;
            });
        }

        private static Vector<byte> Penalties(MotifPenalties[] lanes, int position, int letter)
        {
            var penalties = new byte[Vector<byte>.Count];
            foreach (var (lane, motif) in lanes.Index().Where(lane => position < lane.Item.ByPosition.Length))
            {
                penalties[lane] = letter == Unknown ? byte.MaxValue : motif.ByPosition[position][letter];
            }

            return new Vector<byte>(penalties);
        }
    }
}
