using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Sequence;

/// <summary>A genome's sequence, from 2bit or from FASTA (plain or gzip). Several threads may read it.</summary>
public abstract class ReferenceSequence : IDisposable
{
    private readonly Lazy<Genome> sequences;

    private protected ReferenceSequence(string path)
    {
        Path = path;
        sequences = new(() => ChromSizes.ToGenome(path, "the reference", ReadSizes()));
    }

    public string Path { get; }

    /// <summary>Whether browsers can read the file as it is, which an assembly hub needs.</summary>
    public bool IsTwoBit => this is TwoBitFile;

    /// <summary>
    /// Whether <see cref="Sequences"/> is known without reading the whole file: for 2bit, and FASTA with a .fai.
    /// </summary>
    public bool HasIndex => IsTwoBit || File.Exists(Path + ".fai");

    /// <summary>The names and lengths, in the file's order.</summary>
    public IReadOnlyList<Chromosome> Sequences => sequences.Value.Chromosomes;

    /// <summary>Looks only at the start of the file; the rest is read when first needed.</summary>
    public static ReferenceSequence Open(string path) =>
        InputFile.Magic(path) is TwoBitFile.Magic or TwoBitFile.SwappedMagic
            ? new TwoBitFile(path)
            : new FastaFile(path);

    /// <summary>The CpGs of a chromosome under any spelling of its name; null if the reference lacks it.</summary>
    public CpgMap? ReadCpgs(Chromosome chromosome) =>
        Find(chromosome) is { } sequence ? new CpgMap(ReadWords(sequence)) : null;

    /// <summary>The letters of each of the genome's chromosomes that it has. They are valid until the next.</summary>
    public abstract IEnumerable<(Chromosome Chromosome, ReadOnlyMemory<byte> Letters)> ReadLetters(Genome genome);

    /// <summary>Refuses a reference that is of another assembly than the genome.</summary>
    public void CheckAgainst(Genome genome)
    {
        // Every chromosome is looked up, since that is what checks its length.
        var found = genome.Chromosomes.Select(Find).OfType<Chromosome>().ToList();
        if (found.Count == 0)
        {
            var names = Wording.List(Sequences.Select(sequence => sequence.Name));
            throw InputException.In(Path, $"none of its sequences ({names}) is in {genome.Name}.");
        }
    }

    public void Dispose()
    {
        Close();
        GC.SuppressFinalize(this);
    }

    private protected abstract IReadOnlyList<(string Name, int Length)> ReadSizes();

    /// <summary>The bits that a <see cref="CpgMap"/> is made of.</summary>
    private protected abstract ulong[] ReadWords(Chromosome sequence);

    private protected abstract void Close();

    private protected Chromosome? Find(Chromosome chromosome) => sequences.Value.Find(chromosome.Name) switch
    {
        null => null,
        var sequence when sequence.Length == chromosome.Length => sequence,

        // hg19 has two mitochondrial sequences, and most references hold only one of them.
        _ when chromosome.Name is "chrM" or "chrMT" => null,
        var sequence => throw InputException.In(Path,
            $"{sequence.Name} has {sequence.Length:N0} bases here, but {chromosome.Length:N0} in the genome, "
            + "so the reference is of another assembly. Check --reference and --genome."),
    };
}
