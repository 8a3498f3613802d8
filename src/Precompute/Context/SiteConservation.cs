using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Formats.Annotation;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Context;

/// <summary>
/// Conservation summed over each site and over the gap before it. Any region is a run of those, so its exact mean is
/// known under any thresholds without the file.
/// </summary>
internal sealed class SiteConservation : IDisposable
{
    // The gap before the site, then the site.
    private const int LociPerSite = 2;

    private readonly Dataset dataset;
    private readonly ConservationBigWig? bigWig;

    // A bedGraph has no index and no order, so it is summed for all shards in one pass.
    private readonly Dictionary<Shard, ReadOnlyMemory<ScoreSum>> fromBedGraph = [];
    private int unscoredSites;

    public SiteConservation(Dataset dataset, string path)
    {
        this.dataset = dataset;
        bigWig = ConservationBigWig.Open(path, dataset.Genome);
        if (bigWig is null)
        {
            SumBedGraph(path);
            Memory.Release();
        }
    }

    /// <summary>Among the shards added to so far.</summary>
    public int UnscoredSites => unscoredSites;

    /// <summary>Any thread may call this.</summary>
    public SiteContexts AddTo(SiteContexts contexts, Shard shard)
    {
        var scores = bigWig?.SumOver(LociOf([shard])) ?? fromBedGraph[shard];
        var gaps = new ScoreSum[shard.Sites];
        var sites = new ScoreSum[shard.Sites];
        for (var row = 0; row < shard.Sites; row++)
        {
            gaps[row] = scores.Span[LociPerSite * row];
            sites[row] = scores.Span[(LociPerSite * row) + 1];
        }

        Interlocked.Add(ref unscoredSites, sites.Count(site => site.Bases == 0));
        return contexts with { GapConservation = gaps, SiteConservation = sites };
    }

    public void Dispose() => bigWig?.Dispose();

    private void SumBedGraph(string path)
    {
        var scores = ConservationFile.SumBedGraph(path, dataset.Genome, LociOf(dataset.Shards)).AsMemory();
        foreach (var shard in dataset.Shards)
        {
            fromBedGraph[shard] = scores[..(LociPerSite * shard.Sites)];
            scores = scores[(LociPerSite * shard.Sites)..];
        }
    }

    private Locus[] LociOf(IReadOnlyList<Shard> shards)
    {
        var loci = new Locus[LociPerSite * shards.Sum(shard => shard.Sites)];
        var next = 0;
        foreach (var shard in shards)
        {
            using var calls = dataset.OpenCalls(shard);
            var shardBefore = dataset.ShardsOf(shard.Chromosome).ElementAtOrDefault(shard.Number - 1);
            var previous = shardBefore?.Span.End - Interval.SiteLength;
            foreach (var start in calls.Starts)
            {
                // No region can span a wider gap, so that one is left empty.
                var isNear = start - previous <= RegionRules.GapLimit;
                var gapStart = isNear ? previous!.Value + Interval.SiteLength : start;
                loci[next] = new Locus(shard.Chromosome, new Interval(gapStart, start));
                loci[next + 1] = new Locus(shard.Chromosome, Interval.OfSite(start));
                next += LociPerSite;
                previous = start;
            }
        }

        return loci;
    }
}
