using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute;

/// <summary>A dataset's reads by chromosome and rank, across the edges of its shards.</summary>
internal sealed class StoredReads
{
    private readonly Dataset dataset;

    // By chromosome, the rank at which each shard begins, and then the number of sites.
    private readonly int[][] firstRanks;

    public StoredReads(Dataset dataset, int threads)
    {
        this.dataset = dataset;
        firstRanks = [.. dataset.Genome.Chromosomes.Select(chromosome => FirstRanks(dataset.ShardsOf(chromosome)))];
        Source = new CountSource(dataset.Manifest.Samples, Array.ConvertAll(firstRanks, ranks => ranks[^1]), Read)
        {
            Threads = threads,
            SexChromosomes = dataset.Genome.Chromosomes
                .Where(chromosome => SexChromosomes.Includes(chromosome.Name))
                .Select(chromosome => chromosome.Index)
                .ToHashSet(),
        };
    }

    public CountSource Source { get; }

    public SiteRange RangeOf(Shard shard)
    {
        var first = firstRanks[shard.Chromosome.Index][shard.Number];
        return new SiteRange(shard.Chromosome.Index, first, first + shard.Sites);
    }

    public int[] Starts(Shard shard)
    {
        using var calls = dataset.OpenCalls(shard);
        return calls.Starts.ToArray();
    }

    private static int[] FirstRanks(IReadOnlyList<Shard> shards)
    {
        var ranks = new int[shards.Count + 1];
        foreach (var shard in shards)
        {
            ranks[shard.Number + 1] = ranks[shard.Number] + shard.Sites;
        }

        return ranks;
    }

    private static int ShardHolding(int[] ranks, int rank)
    {
        var found = Array.BinarySearch(ranks, rank);
        return found >= 0 ? found : ~found - 1;
    }

    private ReadCounts Read(SiteRange range)
    {
        var samples = dataset.Manifest.Samples;
        var reads = ReadCounts.Empty(samples, new int[range.Count]) with
        {
            Ends = dataset.SitesAreRegions ? new int[range.Count] : null,
        };
        var ranks = firstRanks[range.Chromosome];
        var shards = dataset.ShardsOf(dataset.Genome.Chromosomes[range.Chromosome]);
        for (var number = ShardHolding(ranks, range.First); ranks[number] < range.End; number++)
        {
            var first = Math.Max(range.First, ranks[number]);
            var end = Math.Min(range.End, ranks[number + 1]);
            var offset = first - range.First;
            using var calls = dataset.OpenCalls(shards[number], (first - ranks[number])..(end - ranks[number]));
            calls.Starts.CopyTo(reads.Starts.AsSpan(offset));
            calls.Ends.CopyTo(reads.Ends is { } ends ? ends.AsSpan(offset) : []);
            for (var sample = 0; sample < samples.Count; sample++)
            {
                calls.Methylated(sample).CopyTo(reads.Methylated[sample].AsSpan(offset));
                calls.Total(sample).CopyTo(reads.Total[sample].AsSpan(offset));
            }
        }

        return reads;
    }
}
