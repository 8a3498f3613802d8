using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets;

/// <summary>Calls regions from a dataset's sites, for builds and queries alike, so they cannot disagree.</summary>
public static class RegionScan
{
    /// <summary>The whole regions that overlap a locus, in order, filtered by repeats and conservation.</summary>
    public static IEnumerable<Region> Call(
        Dataset dataset, Locus locus, RegionRules rules, CancellationToken cancellation = default)
    {
        // Dense regions are runs of single CpGs.
        var shards = dataset.SitesAreRegions ? [] : dataset.ShardsOf(locus.Chromosome);
        var scan = new ChromosomeScan(dataset, locus.Chromosome, rules);
        foreach (var shard in shards.Skip(FirstShardToScan(dataset, shards, locus, rules)))
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var region in scan.Add(shard).Where(region => region.Locus.Span.Overlaps(locus.Span)))
            {
                yield return region;
            }

            var hasOpenRunInLocus = scan.OpenRunStart < locus.Span.End;
            if (shard.Span.End >= locus.Span.End && !hasOpenRunInLocus)
            {
                yield break;
            }
        }

        if (scan.Finish() is { } last && last.Locus.Span.Overlaps(locus.Span))
        {
            yield return last;
        }
    }

    // Goes back to a shard that has a wide gap before the locus: no region that matters can have begun earlier.
    private static int FirstShardToScan(Dataset dataset, IReadOnlyList<Shard> shards, Locus locus, RegionRules rules)
    {
        var first = Math.Max(0, shards.Count(shard => shard.Span.Start <= locus.Span.Start) - 1);
        for (; first > 0; first--)
        {
            using var sites = dataset.OpenSites(shards[first]);
            var starts = sites.Starts;
            for (var row = 1; row < starts.Length && starts[row - 1] + Interval.SiteLength <= locus.Span.Start; row++)
            {
                if (starts[row] - starts[row - 1] > rules.MaxGap)
                {
                    return first;
                }
            }
        }

        return first;
    }

    private sealed class ChromosomeScan(Dataset dataset, Chromosome chromosome, RegionRules rules)
    {
        private readonly RegionCaller caller = new(rules);
        private readonly bool hasConservation = dataset.Manifest.Has(InputRole.Conservation);
        private double rateSum;
        private ScoreSum conservation;

        // Over the bases since the open run's last site, repeats among them.
        private ScoreSum conservationSinceLastSite;

        public int? OpenRunStart => caller.OpenRunStart;

        public List<Region> Add(Shard shard)
        {
            using var sites = dataset.OpenSites(shard);
            using var context = dataset.OpenContext(shard);
            var starts = sites.Starts;
            var categories = sites.Categories;
            var rates = sites.Rates;
            var inRepeat = context.InRepeat;
            List<Region> regions = [];
            for (var row = 0; row < starts.Length; row++)
            {
                var own = hasConservation ? context.SiteConservation(row) : default;
                conservationSinceLastSite += hasConservation ? context.GapConservation(row) + own : default;
                if (inRepeat[row])
                {
                    continue;
                }

                var ended = caller.Add(starts[row], categories[row] == RateCategory.Fast);
                if (ended is { } run && Describe(run) is { } region)
                {
                    regions.Add(region);
                }

                var isFirst = caller.OpenRunStart == starts[row];
                rateSum = isFirst ? rates[row] : rateSum + rates[row];
                conservation = isFirst ? own : conservation + conservationSinceLastSite;
                conservationSinceLastSite = default;
            }

            return regions;
        }

        public Region? Finish() => caller.Finish() is { } run ? Describe(run) : null;

        private Region? Describe(SiteRun run)
        {
            if (hasConservation && !(conservation.Mean > 0))
            {
                return null;
            }

            var locus = new Locus(chromosome, run.Span);
            var gene = dataset.NamedGenes.Nearest(locus);
            return new Region(locus, run.Sites, run.FastSites, run.IsDynamic(rules))
            {
                MeanRate = (float)(rateSum / run.Sites),
                Conservation = (float)conservation.Mean,
                Gene = gene?.Name,
                GeneDistance = gene?.Locus.Span.GapTo(run.Span),
                Island = dataset.Islands.Overlapping(locus) is [var island, ..] ? island.Label : null,
            };
        }
    }
}
