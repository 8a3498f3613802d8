using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Precompute.Ingest.Placement;
using PhyloEpi.Tracks.Precompute.Ingest.Tables;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Ingest.Merging;

/// <summary>One thread's part of the merge: it turns chromosomes into shards, reusing its memory.</summary>
internal sealed class ChromosomeMerger
{
    private readonly Study study;
    private readonly ParsedFile[] files;
    private readonly int shardSites;
    private readonly ShardWriter writeShard;
    private readonly SiteFinder finder;
    private ReadCounts? fullShard;

    public ChromosomeMerger(Study study, ParsedFile[] files, int shardSites, ShardWriter writeShard)
    {
        this.study = study;
        this.files = files;
        this.shardSites = shardSites;
        this.writeShard = writeShard;
        Samples = [.. files.SelectMany(ReadersOf)];
        finder = new SiteFinder(Samples);
    }

    /// <summary>In the order of <see cref="Study.Samples"/>.</summary>
    public SampleReader[] Samples { get; }

    public long UnpairedSites => finder.UnpairedSites;

    /// <summary>The regions so far that share a base with an earlier one.</summary>
    public long OverlappingRegions { get; private set; }

    public void Merge(Chromosome chromosome)
    {
        foreach (var sample in Samples)
        {
            sample.Begin(chromosome);
        }

        if (study.HasRegions)
        {
            var regions = new RegionUnion(chromosome, files);
            OverlappingRegions += regions.Overlapping;
            WriteShards(chromosome, regions.Starts, regions);
            return;
        }

        var map = study.Reference?.ReadCpgs(chromosome);
        var isMissing = study.Reference is not null && map is null;
        if (!isMissing)
        {
            WriteShards(chromosome, finder.Find(chromosome, map), regions: null);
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

    private void WriteShards(Chromosome chromosome, ReadOnlySpan<int> starts, RegionUnion? regions)
    {
        var number = 0;
        for (var first = 0; first < starts.Length; first += Math.Min(shardSites, starts.Length))
        {
            var rows = first..(first + Math.Min(shardSites, starts.Length - first));
            var observed = ObservedPart(Fill(starts[rows], regions, rows));
            if (observed.SiteCount > 0)
            {
                writeShard(chromosome, number, observed);
                number++;
            }
        }
    }

    private ReadCounts Fill(ReadOnlySpan<int> starts, RegionUnion? regions, Range rows)
    {
        var shard = EmptyShard(starts.Length) with { Ends = regions?.Ends[rows] };
        starts.CopyTo(shard.Starts);
        for (var sample = 0; sample < Samples.Length; sample++)
        {
            var positions = regions is null ? starts : regions.PositionsIn(Samples[sample].File).AsSpan(rows);
            Samples[sample].Fill(positions, shard.Methylated[sample], shard.Total[sample]);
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
