using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Precompute.Ingest.Placement;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Ingest.Merging;

/// <summary>One thread's part of the merge: it turns chromosomes into shards, reusing its memory.</summary>
internal sealed class ChromosomeMerger
{
    private readonly Study study;
    private readonly int shardSites;
    private readonly ShardWriter writeShard;
    private readonly SiteFinder finder;
    private ReadCounts? fullShard;

    public ChromosomeMerger(Study study, ParsedFile[] files, int shardSites, ShardWriter writeShard)
    {
        this.study = study;
        this.shardSites = shardSites;
        this.writeShard = writeShard;
        Samples = [.. files.SelectMany(ReadersOf)];
        finder = new SiteFinder(Samples);
    }

    /// <summary>In the order of <see cref="Study.Samples"/>.</summary>
    public SampleReader[] Samples { get; }

    public long UnpairedSites => finder.UnpairedSites;

    public void Merge(Chromosome chromosome)
    {
        foreach (var sample in Samples)
        {
            sample.Begin(chromosome);
        }

        var map = study.Reference?.ReadCpgs(chromosome);
        var isMissing = study.Reference is not null && map is null;
        if (!isMissing)
        {
            WriteShards(chromosome, finder.Find(chromosome, map));
        }

        foreach (var sample in Samples)
        {
            sample.DropRest(isMissing ? DropReason.NotInReference : DropReason.NotOnCpg);
        }
    }

    private static ReadCounts ObservedPart(ReadCounts counts)
    {
        // Nearly every site is covered by one of the first few samples, so the list shrinks fast.
        var all = Enumerable.Range(0, counts.SiteCount);
        List<int> unobserved = [.. all];
        foreach (var total in counts.Total)
        {
            unobserved.RemoveAll(site => total[site] > 0);
        }

        return unobserved is []
            ? counts
            : SiteSubset.Of(counts, [.. all.Where(site => unobserved.BinarySearch(site) < 0)]);
    }

    private IEnumerable<SampleReader> ReadersOf(ParsedFile file) =>
        file.Layout.Samples.Select((_, sample) => new SampleReader(file, sample, study.Options.MinDepth));

    private void WriteShards(Chromosome chromosome, ReadOnlySpan<int> sites)
    {
        var number = 0;
        while (!sites.IsEmpty)
        {
            var length = Math.Min(shardSites, sites.Length);
            var observed = ObservedPart(Fill(sites[..length]));
            sites = sites[length..];
            if (observed.SiteCount > 0)
            {
                writeShard(chromosome, number, observed);
                number++;
            }
        }
    }

    private ReadCounts Fill(ReadOnlySpan<int> sites)
    {
        var shard = EmptyShard(sites.Length);
        sites.CopyTo(shard.Starts);
        for (var sample = 0; sample < Samples.Length; sample++)
        {
            Samples[sample].Fill(sites, shard.Methylated[sample], shard.Total[sample]);
        }

        return shard;
    }

    private ReadCounts EmptyShard(int length)
    {
        if (length == shardSites && fullShard is not null)
        {
            return fullShard;
        }

        int[][] Columns() => Array.ConvertAll(Samples, _ => GC.AllocateUninitializedArray<int>(length));
        var shard = new ReadCounts(study.Samples, new int[length], Columns(), Columns());
        fullShard = length == shardSites ? shard : fullShard;
        return shard;
    }
}
