using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Report;

/// <summary>
/// The paper's figure 3a: the categories in equal parts of each island, and in tiles on either side, pooled over the
/// islands. A site in any island is in no flank; one between two islands is in the flanks of both.
/// </summary>
/// <param name="Tiles">In each flank.</param>
/// <param name="Bins">From left to right, and then by category.</param>
internal sealed record IslandProfile(int Islands, int TileBases, int Tiles, long[][] Bins)
{
    // Out to 4 kb: the shores and the shelves.
    private const int BasesPerTile = 250;
    private const int FlankBins = 16;
    private const int FlankBases = FlankBins * BasesPerTile;
    private const int IslandBins = 10;

    public static IslandProfile Of(Census census)
    {
        var islands = census.Dataset.Islands.All.Count;
        var bins = census.Count(FlankBins + IslandBins + FlankBins, RateCategories.Names.Count, CountShard);
        return new IslandProfile(islands, BasesPerTile, FlankBins, bins);
    }

    private static void CountShard(Dataset dataset, Shard shard, long[][] counts)
    {
        using var sites = dataset.OpenSites(shard);
        using var context = dataset.OpenContext(shard);
        var starts = sites.Starts;
        var categories = sites.Categories;
        var inAnyIsland = context.InIsland;
        var reach = new Locus(shard.Chromosome, shard.Span).Padded(FlankBases);
        foreach (var island in dataset.Islands.Overlapping(reach))
        {
            var (first, end) = island.Locus.Padded(FlankBases).Span.SitesOverlapping(starts);
            for (var row = first; row < end; row++)
            {
                var bin = BinOf(Interval.OfSite(starts[row]), island.Locus.Span);
                var isIslandBin = bin is >= FlankBins and < FlankBins + IslandBins;
                if (isIslandBin == inAnyIsland[row])
                {
                    counts[bin][(int)categories[row]]++;
                }
            }
        }
    }

    private static int BinOf(Interval site, Interval island)
    {
        if (site.Overlaps(island))
        {
            long basesIn = Math.Max(0, site.Start - island.Start);
            return FlankBins + (int)(basesIn * IslandBins / island.Length);
        }

        var tilesAway = site.GapTo(island) / BasesPerTile;
        return site.Start < island.Start ? FlankBins - 1 - tilesAway : FlankBins + IslandBins + tilesAway;
    }
}
