using System.Runtime.CompilerServices;
using System.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Bbi;

/// <summary>
/// The order of chromosomes in a bigWig or bigBed: by the bytes of their names, so chr10 comes before chr2. UCSC takes
/// a chromosome's id for its rank in this order when it looks an item up by name.
/// </summary>
public sealed class TrackOrder
{
    // Sorting a draft assembly's names takes longer than writing one of its tracks.
    private static readonly ConditionalWeakTable<Genome, TrackOrder> Known = [];

    private readonly int[] idsByIndex;

    private TrackOrder(Genome genome)
    {
        ByName = [.. genome.Chromosomes
            .Select(chromosome => (Name: Encoding.UTF8.GetBytes(chromosome.Name), chromosome))
            .OrderBy(entry => entry.Name, ByBytes)];
        Chromosomes = Array.ConvertAll(ByName, entry => entry.Chromosome);
        idsByIndex = new int[Chromosomes.Count];
        foreach (var (id, chromosome) in Chromosomes.Index())
        {
            idsByIndex[chromosome.Index] = id;
        }
    }

    public IReadOnlyList<Chromosome> Chromosomes { get; }

    internal static Comparer<byte[]> ByBytes { get; } =
        Comparer<byte[]>.Create((left, right) => left.AsSpan().SequenceCompareTo(right));

    internal (byte[] Name, Chromosome Chromosome)[] ByName { get; }

    public static TrackOrder Of(Genome genome) => Known.GetValue(genome, _ => new TrackOrder(genome));

    public int IdOf(Chromosome chromosome) => idsByIndex[chromosome.Index];
}
