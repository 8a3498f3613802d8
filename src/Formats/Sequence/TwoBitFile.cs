using System.Buffers.Binary;
using System.Text;
using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Sequence;

/// <summary>UCSC's 2bit, in both versions and byte orders.</summary>
internal sealed class TwoBitFile(string path) : ReferenceSequence(path)
{
    public const uint Magic = 0x1A412743;
    public const uint SwappedMagic = 0x4327411A;

    /// <summary>For a byte of four bases, a bit for each C in the low half of a word and for each G in the high half.</summary>
    private static readonly ulong[] Planes = [.. Enumerable.Range(0, 256).Select(packed => Enumerable.Range(0, 4).Aggregate(
        0UL, (bits, place) => bits | (((packed >> (6 - (2 * place))) & 3) switch { 1 => 1UL, 3 => 1UL << 32, _ => 0UL } << place)))];

    private readonly List<long> offsets = [];

    private protected override IReadOnlyList<(string Name, int Length)> ReadSizes()
    {
        using var file = new Cursor(Path);
        var (version, count, _) = (file.Number(), file.Number(), file.Number());
        if (version > 1)
        {
            throw InputException.In(Path, $"2bit version {version} is not known; versions 0 and 1 are.");
        }

        var names = new List<string>();
        while (names.Count < count)
        {
            names.Add(Encoding.Latin1.GetString(file.Bytes(file.Bytes(1)[0])));
            offsets.Add(version == 0 ? file.Number() : file.WideNumber());
        }

        return [.. names.Select((name, index) =>
        {
            file.Seek(offsets[index]);
            var length = file.Number();
            return (name, length <= int.MaxValue && length / 4 <= file.Remaining ? (int)length : throw file.Damaged());
        })];
    }

    private protected override ulong[] ReadWords(Chromosome sequence)
    {
        using var file = new Cursor(Path);
        file.Seek(offsets[sequence.Index] + sizeof(uint));
        var (gapCount, gapsAt) = (file.Number(), file.Position);
        file.Seek(gapsAt + (8 * gapCount));
        var maskCount = file.Number();
        file.Seek(file.Position + (8 * maskCount) + sizeof(uint));

        const int BytesPerWord = CpgMap.WordBases / 4;
        var words = new ulong[CpgMap.WordsFor(sequence.Length)];
        var block = new byte[1 << 12];
        var word = 0;
        for (var left = (sequence.Length + 3L) / 4; left > 0; left -= block.Length)
        {
            var count = (int)Math.Min(left, block.Length);
            file.Fill(block.AsSpan(0, count));
            for (var at = 0; at < count; at += BytesPerWord)
            {
                var (low, high) = (Unpack(block.AsSpan(at, 8)), Unpack(block.AsSpan(at + 8, 8)));
                words[word++] = (uint)low | (high << 32);
                words[word++] = (low >> 32) | (high >> 32 << 32);
            }
        }

        var inLastWord = (1UL << (sequence.Length % CpgMap.WordBases)) - 1;
        words[^2] &= inLastWord;
        words[^1] &= inLastWord;

        // Writers store N as T, but the format does not promise it.
        file.Seek(gapsAt);
        long[] gapStarts = [.. Enumerable.Range(0, (int)gapCount).Select(_ => file.Number())];
        foreach (var start in gapStarts)
        {
            var end = start + file.Number();
            Erase(words, (int)start, end <= sequence.Length ? (int)end : throw file.Damaged());
        }

        return words;
    }

    private protected override void Close()
    {
    }

    private static ulong Unpack(ReadOnlySpan<byte> packed)
    {
        var bits = 0UL;
        for (var index = 0; index < packed.Length; index++)
        {
            bits |= Planes[packed[index]] << (4 * index);
        }

        return bits;
    }

    private static void Erase(ulong[] words, int start, int end)
    {
        for (var word = start >> 6; word <= (end - 1) >> 6; word++)
        {
            words[2 * word] &= ~CpgMap.Covered(word, start, end);
            words[(2 * word) + 1] &= ~CpgMap.Covered(word, start, end);
        }
    }

    /// <summary>Reads numbers in the file's byte order, and never beyond its end.</summary>
    private sealed class Cursor : IDisposable
    {
        private readonly string path;
        private readonly FileStream file;
        private readonly long length;
        private readonly bool isSwapped;

        public Cursor(string path)
        {
            this.path = path;
            file = InputFile.Open(path);
            length = file.Length;
            isSwapped = Number() == SwappedMagic;
        }

        public long Position => file.Position;

        public long Remaining => length - file.Position;

        public void Seek(long offset) => file.Position = offset >= 0 && offset <= length ? offset : throw Damaged();

        public void Fill(Span<byte> bytes) => file.ReadExactly(bytes.Length <= Remaining ? bytes : throw Damaged());

        public byte[] Bytes(int count)
        {
            var bytes = new byte[count];
            Fill(bytes);
            return bytes;
        }

        public long Number() =>
            isSwapped ? BinaryPrimitives.ReadUInt32BigEndian(Bytes(4)) : BinaryPrimitives.ReadUInt32LittleEndian(Bytes(4));

        public long WideNumber() =>
            isSwapped ? BinaryPrimitives.ReadInt64BigEndian(Bytes(8)) : BinaryPrimitives.ReadInt64LittleEndian(Bytes(8));

        public InputException Damaged() =>
            InputException.In(path, "the 2bit file is truncated or damaged. Copy or download it again.");

        public void Dispose() => file.Dispose();
    }
}
