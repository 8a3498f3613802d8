namespace PhyloEpi.Tracks.Model;

/// <summary>A study's reads, addressed by chromosome and rank so that nothing depends on how they are stored.</summary>
/// <param name="SiteCounts">The number of sites on each chromosome.</param>
/// <param name="Read">Called from several threads at once.</param>
public sealed record CountSource(IReadOnlyList<Sample> Samples, IReadOnlyList<int> SiteCounts, Func<SiteRange, ReadCounts> Read)
{
    /// <summary>The reads that a level from a file without counts is taken to be worth.</summary>
    public const int NominalDepth = 20;

    private const int StretchLength = 128;

    public long SiteCount => SiteCounts.Sum(count => (long)count);

    /// <summary>Reads that are already in memory.</summary>
    internal static CountSource Of(IReadOnlyList<ReadCounts> chromosomes) =>
        new(chromosomes[0].Samples, [.. chromosomes.Select(reads => reads.SiteCount)], range =>
        {
            var (reads, sites) = (chromosomes[range.Chromosome], range.First..range.End);
            int[][] Cut(int[][] rows) => Array.ConvertAll(rows, row => row[sites]);
            return new ReadCounts(reads.Samples, reads.Starts[sites], Cut(reads.Methylated), Cut(reads.Total));
        });

    /// <summary>Cuts every chromosome into ranges of at most <paramref name="length"/> sites.</summary>
    public IEnumerable<SiteRange> Ranges(int length) =>
        from chromosome in Enumerable.Range(0, SiteCounts.Count)
        from index in Enumerable.Range(0, (SiteCounts[chromosome] + length - 1) / length)
        select new SiteRange(chromosome, index * length, Math.Min((index + 1) * length, SiteCounts[chromosome]));

    /// <summary>Evenly spread stretches of about so many sites in all, or every site if there are fewer.</summary>
    internal ReadCounts[] Stretches(int sites, int length = StretchLength)
    {
        SiteRange[] all = [.. Ranges(length)];
        var taken = (int)Math.Min(all.Length, Math.Ceiling((double)all.Length * sites / Math.Max(SiteCount, 1)));
        return [.. Enumerable.Range(0, taken).Select(index => Read(all[(long)index * all.Length / taken]))];
    }
}

/// <summary>The sites of a chromosome from rank <paramref name="First"/> up to but not including <paramref name="End"/>.</summary>
public readonly record struct SiteRange(int Chromosome, int First, int End)
{
    public int Count => End - First;
}
