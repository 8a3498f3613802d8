using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>The shards that a manifest lists, each with its place in its file. All are in genome order.</summary>
internal sealed class ShardList
{
    public ShardList(Genome genome, IReadOnlyList<ChromosomeEntry> entries)
    {
        List<List<Shard>> files = [];
        foreach (var chromosome in genome.Chromosomes)
        {
            foreach (var (number, entry) in entries[chromosome.Index].Shards.Index())
            {
                if (!entry.SharesFile)
                {
                    files.Add([]);
                }

                files[^1].Add(new Shard(chromosome, number, entry.Sites, new Interval(entry.Start, entry.End)));
            }
        }

        ByFile = [.. files.Select(Placed)];
        All = [.. ByFile.SelectMany(shards => shards)];
        ByChromosome = new Shard[entries.Count][];
        for (int chromosome = 0, first = 0; chromosome < entries.Count; chromosome++)
        {
            ByChromosome[chromosome] = All[first..(first + entries[chromosome].Shards.Count)];
            first += ByChromosome[chromosome].Length;
        }
    }

    public Shard[] All { get; }

    public Shard[][] ByFile { get; }

    public Shard[][] ByChromosome { get; }

    private static Shard[] Placed(List<Shard> shards)
    {
        var first = shards[0];
        var name = Shard.FileNameOf(first.Chromosome, first.Number);
        var file = new FileOfSites(name, shards.Sum(shard => shard.Sites), first.Span.Start);
        var placed = new Shard[shards.Count];
        for (int index = 0, row = 0; index < placed.Length; index++)
        {
            placed[index] = shards[index] with { File = file, FirstRow = row };
            row += placed[index].Sites;
        }

        return placed;
    }
}
