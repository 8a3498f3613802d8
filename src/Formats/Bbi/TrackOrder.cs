using System.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Bbi;

/// <summary>
/// The order of chromosomes in a bigWig or bigBed: by the bytes of their names, so chr10 comes before chr2. UCSC takes
/// a chromosome's id for its rank in this order when it looks an item up by name.
/// </summary>
public sealed class TrackOrder
{
    private readonly int[] idsByIndex;

    public TrackOrder(Genome genome)
    {
        Chromosomes = [.. genome.Chromosomes.OrderBy(chromosome => Encoding.UTF8.GetBytes(chromosome.Name), ByBytes)];
        idsByIndex = new int[Chromosomes.Count];
        foreach (var (id, chromosome) in Chromosomes.Index())
        {
            idsByIndex[chromosome.Index] = id;
        }
    }

    public IReadOnlyList<Chromosome> Chromosomes { get; }

    internal static Comparer<byte[]> ByBytes { get; } =
        Comparer<byte[]>.Create((left, right) => left.AsSpan().SequenceCompareTo(right));

    public int IdOf(Chromosome chromosome) => idsByIndex[chromosome.Index];
}
