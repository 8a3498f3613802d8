using System.Numerics;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Queries.Viewer;

/// <summary>
/// How a chromosome's sites are cut into tiles. At zoom 0 a tile's row is a site. Each further zoom joins
/// <see cref="ZoomStep"/> rows into one, so that any place takes at most <see cref="MostTiles"/> tiles.
/// </summary>
internal sealed class Tiling(Dataset dataset)
{
    public const int ZoomStep = 16;
    public const int MostTiles = 4;

    private const int TileBytes = 400_000;
    private const int BytesPerCellType = 5;
    private const int FewestRows = 256;
    private const int MostRows = 2048;

    // Bounds the memory of a wide tile of a large study.
    private const int SitesPerRead = 8192;

    public int Rows { get; } = RowsFor((BytesPerCellType * dataset.Tree.Count) + dataset.Manifest.Samples.Count);

    public int SiteCount(Chromosome chromosome) => dataset.ShardsOf(chromosome).Sum(shard => shard.Sites);

    /// <summary>All tiles of a chromosome. One without sites has none.</summary>
    public IEnumerable<Tile> TilesOf(Chromosome chromosome)
    {
        var sites = SiteCount(chromosome);
        for (var (zoom, sitesPerRow) = (0, 1); sites > 0; zoom++, sitesPerRow *= ZoomStep)
        {
            var sitesPerTile = Rows * sitesPerRow;
            var count = ((sites - 1) / sitesPerTile) + 1;
            for (var number = 0; number < count; number++)
            {
                var first = number * sitesPerTile;
                yield return new Tile(
                    chromosome, zoom, number, sitesPerRow, first, Math.Min(sitesPerTile, sites - first));
            }

            if (count <= MostTiles)
            {
                yield break;
            }
        }
    }

    /// <summary>The rows of shards that hold some consecutive sites of a chromosome.</summary>
    /// <returns>With each, how many of those sites come before it.</returns>
    public IEnumerable<(Shard Shard, Range Rows, int SitesBefore)> Reads(Chromosome chromosome, int first, int count)
    {
        var shardStart = 0;
        foreach (var shard in dataset.ShardsOf(chromosome))
        {
            var end = Math.Min(shard.Sites, first + count - shardStart);
            for (var row = Math.Max(0, first - shardStart); row < end; row += SitesPerRead)
            {
                yield return (shard, row..Math.Min(end, row + SitesPerRead), shardStart + row - first);
            }

            shardStart += shard.Sites;
        }
    }

    /// <summary>For each tile of zoom 0: where its first site starts, and the furthest end up to its last.</summary>
    public (List<int> Starts, List<int> Reaches) IndexOf(Chromosome chromosome)
    {
        List<int> starts = [];
        List<int> reaches = [];
        foreach (var (shard, rows, sitesBefore) in Reads(chromosome, 0, SiteCount(chromosome)))
        {
            using var sites = dataset.OpenSites(shard, rows);
            var siteStarts = sites.Starts;
            var ends = sites.Ends;
            for (var row = 0; row < siteStarts.Length; row++)
            {
                if ((sitesBefore + row) % Rows == 0)
                {
                    starts.Add(siteStarts[row]);
                    reaches.Add(reaches.LastOrDefault());
                }

                reaches[^1] = Math.Max(reaches[^1], ends[row]);
            }
        }

        return (starts, reaches);
    }

    /// <summary>The bases whose annotation a tile holds: up to the next tile, or to the chromosome's end.</summary>
    public Locus LocusOf(Tile tile)
    {
        var start = tile.Number == 0 ? 0 : StartOf(tile.Chromosome, tile.FirstSite);
        return new(tile.Chromosome, new Interval(start, StartOf(tile.Chromosome, tile.FirstSite + tile.Sites)));
    }

    private static int RowsFor(int bytesPerRow) =>
        1 << BitOperations.Log2((uint)Math.Clamp(TileBytes / bytesPerRow, FewestRows, MostRows));

    private int StartOf(Chromosome chromosome, int site)
    {
        foreach (var (shard, rows, _) in Reads(chromosome, site, 1))
        {
            using var sites = dataset.OpenSites(shard, rows);
            return sites.Starts[0];
        }

        return chromosome.Length;
    }
}

/// <param name="FirstSite">Counted from 0 on the chromosome.</param>
internal sealed record Tile(Chromosome Chromosome, int Zoom, int Number, int SitesPerRow, int FirstSite, int Sites)
{
    public int Rows => ((Sites - 1) / SitesPerRow) + 1;

    public string Name => $"{Chromosome.Index}-{Zoom}-{Number}";
}
