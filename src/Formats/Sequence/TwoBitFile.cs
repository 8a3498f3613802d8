using System.Runtime.InteropServices;
using System.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Sequence;

/// <summary>UCSC's 2bit, in both versions and byte orders.</summary>
internal sealed class TwoBitFile(string path) : ReferenceSequence(path)
{
    public const uint Magic = 0x1A412743;
    public const uint SwappedMagic = 0x4327411A;

    private const int BasesPerByte = 4;
    private const int BytesPerWord = CpgMap.WordBases / BasesPerByte;
    private const int HalfWord = CpgMap.WordBases / 2;
    private const int BlockBytes = 1 << 12;

    // A run of N or of lower case is a start and a length.
    private const int BytesPerRun = 2 * sizeof(uint);

    // For each byte of four bases, a bit for each C in the low half of a word and for each G in the high half.
    private static readonly ulong[] Planes = [.. Enumerable.Range(0, 256).Select(PlanesOf)];

    // For each byte of four bases, their letters.
    private static readonly byte[] Letters =
        [.. Enumerable.Range(0, 256).SelectMany(_ => Enumerable.Range(0, BasesPerByte), LetterOf)];

    private readonly List<long> offsets = [];

    public override IEnumerable<(Chromosome Chromosome, ReadOnlyMemory<byte> Letters)> ReadLetters(Genome genome)
    {
        var letters = new byte[genome.Chromosomes.Max(chromosome => chromosome.Length) + BasesPerByte];
        foreach (var chromosome in genome.Chromosomes)
        {
            if (Find(chromosome) is { } sequence)
            {
                ReadLetters(sequence, letters);
                yield return (chromosome, letters.AsMemory(0, sequence.Length));
            }
        }
    }

    private protected override IReadOnlyList<(string Name, int Length)> ReadSizes()
    {
        using var file = new TwoBitCursor(Path);
        var names = ReadIndex(file);
        List<(string Name, int Length)> sizes = [];

        // Sequences that shared their bytes could make a small file stand for any number of bases.
        var unclaimedBytes = file.Remaining;
        foreach (var (name, offset) in names.Zip(offsets))
        {
            file.Seek(offset);
            var length = file.Number();
            var bytes = length / BasesPerByte;
            unclaimedBytes -= bytes;
            file.Require(length <= int.MaxValue && bytes <= file.Remaining && unclaimedBytes >= 0);
            sizes.Add((name, (int)length));
        }

        return sizes;
    }

    private protected override ulong[] ReadWords(Chromosome sequence)
    {
        using var file = new TwoBitCursor(Path);
        var gaps = SeekBases(file, sequence);
        var words = ReadBases(file, sequence.Length);

        // Writers store N as T, but the format does not promise it.
        foreach (var gap in gaps)
        {
            CpgMap.Erase(words, gap);
        }

        return words;
    }

    private protected override void Close()
    {
    }

    /// <summary>The runs of N. They do not overlap, so neither they nor their bases outnumber the sequence's.</summary>
    private static List<Interval> ReadGaps(TwoBitCursor file, int length)
    {
        var count = file.Number();
        file.Require(count <= length + 1L);
        long[] starts = [.. file.Numbers(count)];
        List<Interval> gaps = [];
        long gapBases = 0;
        foreach (var (start, size) in starts.Zip(file.Numbers(count)))
        {
            gapBases += size;
            file.Require(start + size <= length && gapBases <= length);
            gaps.Add(new Interval((int)start, (int)(start + size)));
        }

        return gaps;
    }

    private static ulong[] ReadBases(TwoBitCursor file, int length)
    {
        var words = new ulong[CpgMap.WordsFor(length)];
        var block = new byte[BlockBytes];
        var word = 0;
        var bytes = ((long)length + BasesPerByte - 1) / BasesPerByte;
        for (var left = bytes; left > 0; left -= block.Length)
        {
            var count = (int)Math.Min(left, block.Length);
            file.Fill(block.AsSpan(0, count));
            for (var at = 0; at < count; at += BytesPerWord)
            {
                var first = Unpack(block.AsSpan(at, BytesPerWord / 2));
                var second = Unpack(block.AsSpan(at + (BytesPerWord / 2), BytesPerWord / 2));
                words[word] = (uint)first | (second << HalfWord);
                words[word + 1] = (first >> HalfWord) | (second >> HalfWord << HalfWord);
                word += 2;
            }
        }

        var inLastWord = (1UL << (length % CpgMap.WordBases)) - 1;
        words[^2] &= inLastWord;
        words[^1] &= inLastWord;
        return words;
    }

    private static ulong Unpack(ReadOnlySpan<byte> packed)
    {
        var bits = 0UL;
        for (var index = 0; index < packed.Length; index++)
        {
            bits |= Planes[packed[index]] << (BasesPerByte * index);
        }

        return bits;
    }

    private static ulong PlanesOf(int packed)
    {
        var bits = 0UL;
        for (var place = 0; place < BasesPerByte; place++)
        {
            var letter = LetterOf(packed, place);
            bits |= letter == 'C' ? 1UL << place : 0;
            bits |= letter == 'G' ? 1UL << (HalfWord + place) : 0;
        }

        return bits;
    }

    // The first base is in the highest two bits.
    private static byte LetterOf(int packed, int place) =>
        "TCAG"u8[(packed >> (2 * (BasesPerByte - 1 - place))) & 0b11];

    /// <summary>Moves to a sequence's first base, and returns its runs of N.</summary>
    private List<Interval> SeekBases(TwoBitCursor file, Chromosome sequence)
    {
        file.Seek(offsets[sequence.Index] + sizeof(uint));
        var gaps = ReadGaps(file, sequence.Length);
        var lowerCaseRuns = file.Number();
        file.Skip((BytesPerRun * lowerCaseRuns) + sizeof(uint));
        return gaps;
    }

    private void ReadLetters(Chromosome sequence, byte[] letters)
    {
        using var file = new TwoBitCursor(Path);
        var gaps = SeekBases(file, sequence);
        var packed = file.Bytes((int)(((long)sequence.Length + BasesPerByte - 1) / BasesPerByte));
        var fours = MemoryMarshal.Cast<byte, uint>(letters.AsSpan());
        var foursByByte = MemoryMarshal.Cast<byte, uint>(Letters.AsSpan());
        for (var index = 0; index < packed.Length; index++)
        {
            fours[index] = foursByByte[packed[index]];
        }

        gaps.ForEach(gap => letters.AsSpan(gap.Start, gap.Length).Fill((byte)'N'));
    }

    /// <summary>Returns the sequences' names, and keeps their offsets.</summary>
    private List<string> ReadIndex(TwoBitCursor file)
    {
        var version = file.Number();
        var count = file.Number();
        file.Skip(sizeof(uint));
        if (version > 1)
        {
            throw InputException.In(Path, $"2bit version {version} is not known; versions 0 and 1 are.");
        }

        List<string> names = [];
        while (names.Count < count)
        {
            var nameLength = file.Bytes(1)[0];
            names.Add(Encoding.Latin1.GetString(file.Bytes(nameLength)));
            offsets.Add(version == 0 ? file.Number() : file.WideNumber());
        }

        return names;
    }
}
