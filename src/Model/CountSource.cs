using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model;

/// <summary>A study's reads, addressed by chromosome and rank so that nothing depends on how they are stored.</summary>
/// <param name="SiteCounts">The number of sites on each chromosome.</param>
/// <param name="Read">Called from several threads at once.</param>
public sealed record CountSource(
    IReadOnlyList<Sample> Samples, IReadOnlyList<int> SiteCounts, Func<SiteRange, ReadCounts> Read)
{
    /// <summary>The reads that a level from a file without counts is worth when samples are compared.</summary>
    public const int NominalDepth = 20;

    /// <summary>A pass over a study reads so many sites at a time. Fewer would unpack the same blocks again.</summary>
    internal const int SitesPerRead = 16 * TileLength;

    /// <summary>Both models work on tiles of so many sites by rank, so nothing depends on threads or shards.</summary>
    internal const int TileLength = 1024;

    /// <summary>Each tile is read with so many neighbours on either side.</summary>
    internal const int Halo = 32;

    // The models are fitted to stretches of so many sites.
    private const int StretchLength = 128;

    // The autosomes stand for the study if they have at least one site in so many.
    private const int SitesPerAutosomalSite = 10;

    /// <summary>The numbers of X and Y, or of Z and W.</summary>
    public IReadOnlySet<int> SexChromosomes { get; init; } = new HashSet<int>();

    /// <summary>How many may read a sample of stretches.</summary>
    public int Threads { get; init; } = 1;

    public long SiteCount => SiteCounts.Sum(count => (long)count);

    /// <summary>Enough sites for any branch's parameters, and fewer where a large tree makes each site dear.</summary>
    internal static int FittingSites(LineageTree tree) => Math.Clamp(2_000_000 / tree.Count, 2048, 24_576);

    /// <summary>Reads that are already in memory.</summary>
    internal static CountSource Of(IReadOnlyList<ReadCounts> chromosomes) => new(
        chromosomes[0].Samples,
        [.. chromosomes.Select(reads => reads.SiteCount)],
        range => Cut(chromosomes[range.Chromosome], range.First..range.End));

    /// <summary>Cuts every chromosome into ranges of at most <paramref name="length"/> sites.</summary>
    public IEnumerable<SiteRange> Ranges(int length) =>
        from chromosome in Enumerable.Range(0, SiteCounts.Count)
        from index in Enumerable.Range(0, (SiteCounts[chromosome] + length - 1) / length)
        select new SiteRange(chromosome, index * length, Math.Min((index + 1) * length, SiteCounts[chromosome]));

    /// <summary>For each range, reads among which are its own from some row on. Neighbours share one read.</summary>
    /// <param name="ranges">On one chromosome, and roughly in order.</param>
    public IEnumerable<(ReadCounts Reads, int FirstRow)> ReadEach(SiteRange[] ranges)
    {
        for (var next = 0; next < ranges.Length;)
        {
            var all = ranges[next];
            var limit = all.First + SitesPerRead;
            var end = next + 1;
            for (; end < ranges.Length && ranges[end].First < limit; end++)
            {
                all = new(all.Chromosome, Math.Min(all.First, ranges[end].First), Math.Max(all.End, ranges[end].End));
            }

            var reads = Read(all);
            for (; next < end; next++)
            {
                yield return (reads, ranges[next].First - all.First);
            }
        }
    }

    /// <summary>The whole tiles that a range touches, each with its halo.</summary>
    internal IEnumerable<Tile> TilesOf(SiteRange range)
    {
        var sites = SiteCounts[range.Chromosome];
        var tiles =
            from number in Enumerable.Range(0, (range.End + TileLength - 1) / TileLength).Skip(range.First / TileLength)
            select range with { First = number * TileLength, End = Math.Min((number + 1) * TileLength, sites) };
        foreach (var together in tiles.Chunk(SitesPerRead / TileLength))
        {
            var all = WithHalo(together[0] with { End = together[^1].End });
            var reads = Read(all);
            foreach (var tile in together)
            {
                var padded = WithHalo(tile);
                var own = padded == all ? reads : Cut(reads, (padded.First - all.First)..(padded.End - all.First));
                yield return new Tile(tile, padded, own);
            }
        }
    }

    /// <summary>
    /// Stretches to learn noise from. On X and Y the sexes differ nearly everywhere, which says nothing about the rest.
    /// </summary>
    internal ReadCounts[] AutosomalSample(LineageTree tree) => AutosomalSample(FittingSites(tree));

    internal ReadCounts[] AutosomalSample(int sites)
    {
        var autosomes = this with
        {
            SiteCounts = [.. SiteCounts.Select((count, chromosome) => SexChromosomes.Contains(chromosome) ? 0 : count)],
        };
        var sampled = autosomes.SiteCount * SitesPerAutosomalSite >= SiteCount ? autosomes : this;
        return sampled.Stretches(sites);
    }

    /// <summary>Evenly spread stretches of about so many sites in all, or every site if there are fewer.</summary>
    internal ReadCounts[] Stretches(int sites, int length = StretchLength)
    {
        SiteRange[] all = [.. Ranges(length)];
        var taken = (int)Math.Min(all.Length, Math.Ceiling((double)all.Length * sites / Math.Max(SiteCount, 1)));
        return Work.Map(Arrays.Of(taken, index => all[(long)index * all.Length / taken]), Threads, Read);
    }

    private static ReadCounts Cut(ReadCounts reads, Range sites) => new(
        reads.Samples,
        reads.Starts[sites],
        Array.ConvertAll(reads.Methylated, row => row[sites]),
        Array.ConvertAll(reads.Total, row => row[sites]))
    {
        Ends = reads.Ends?[sites],
    };

    private SiteRange WithHalo(SiteRange range) => range with
    {
        First = Math.Max(0, range.First - Halo),
        End = Math.Min(range.End + Halo, SiteCounts[range.Chromosome]),
    };
}

/// <param name="Reads">Those of <paramref name="Padded"/>: its own sites and the halo.</param>
internal sealed record Tile(SiteRange Own, SiteRange Padded, ReadCounts Reads);

/// <summary>A chromosome's sites from one rank up to, but not including, another.</summary>
public readonly record struct SiteRange(int Chromosome, int First, int End)
{
    public int Count => End - First;
}
