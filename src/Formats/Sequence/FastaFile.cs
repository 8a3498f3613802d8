using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Sequence;

/// <summary>FASTA, plain or gzip. Its bases are read in one pass, when they are first needed.</summary>
internal sealed class FastaFile : ReferenceSequence
{
    private readonly Lazy<FastaPacker> packed;

    public FastaFile(string path)
        : base(path)
    {
        using var text = InputFile.OpenText(path);
        Span<byte> start = stackalloc byte[256];
        var count = text.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        if (!start[..count].TrimStart(" \r\n"u8).StartsWith(">"u8))
        {
            throw InputException.In(path, "this is neither 2bit nor FASTA, which starts with '>'.");
        }

        packed = new(() => new FastaPacker(path));
    }

    public override IEnumerable<(Chromosome Chromosome, ReadOnlyMemory<byte> Letters)> ReadLetters(Genome genome)
    {
        using var file = new FastaLetters(Path);
        foreach (var sequence in file.Read(genome))
        {
            yield return sequence;
        }
    }

    private protected override IReadOnlyList<(string Name, int Length)> ReadSizes() => HasIndex
        ? [.. ChromSizes.Read(Path + ".fai", "").Chromosomes.Select(sequence => (sequence.Name, sequence.Length))]
        : [.. packed.Value.Sequences.Select(sequence => (sequence.Name, sequence.Length))];

    private protected override ulong[] ReadWords(Chromosome sequence)
    {
        var (name, length, offset) = packed.Value.Sequences.ElementAtOrDefault(sequence.Index);
        if (name != sequence.Name || length != sequence.Length)
        {
            throw InputException.In(
                Path, $"its .fai index is wrong about {sequence.Name}. Delete the index, or make it again.");
        }

        return packed.Value.Store.Read(offset, CpgMap.WordsFor(length));
    }

    private protected override void Close()
    {
        if (packed.IsValueCreated)
        {
            packed.Value.Dispose();
        }
    }
}
