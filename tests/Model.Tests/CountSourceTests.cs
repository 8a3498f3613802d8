namespace PhyloEpi.Tracks.Model.Tests;

/// <summary>Neighbours share one read of the store, and each must get its own sites from it.</summary>
public sealed class CountSourceTests
{
    private const int Sites = (2 * CountSource.SitesPerRead) + 1500;

    private static readonly ReadCounts All =
        CountStudies.Reads(CountStudies.SamplesAt(0), Sites, depth: 20, (_, site) => CountStudies.Baseline(site));

    [Theory]
    [InlineData(0, Sites)]
    [InlineData(1023, 1025)]
    [InlineData(1024, 2048)]
    [InlineData(5000, Sites - 1)]
    public void TilesCoverARangeOnceAndHoldTheReadsOfTheirHalos(int first, int end)
    {
        Tile[] tiles = [.. CountSource.Of([All]).TilesOf(new SiteRange(0, first, end))];

        Assert.InRange(first, tiles[0].Own.First, tiles[0].Own.End - 1);
        Assert.InRange(end, tiles[^1].Own.First + 1, tiles[^1].Own.End);
        Assert.Equal(tiles[..^1].Select(tile => tile.Own.End), tiles[1..].Select(tile => tile.Own.First));
        Assert.All(tiles, tile =>
        {
            const int Halo = CountSource.Halo;
            var padded = Math.Max(0, tile.Own.First - Halo)..Math.Min(Sites, tile.Own.End + Halo);
            Assert.Equal(0, tile.Own.First % CountSource.TileLength);
            Assert.Equal(All.Starts[padded], tile.Reads.Starts);
            Assert.Equal(All.Methylated[0][padded], tile.Reads.Methylated[0]);
        });
    }

    [Fact]
    public void RangesThatNestOrRunBackEachFindTheirOwnRows()
    {
        var random = new Random(1);
        SiteRange[] ranges =
        [
            .. from middle in Enumerable.Range(1, 300).Select(step => step * (Sites / 301))
               let reach = (int)Math.Pow(10, 4 * random.NextDouble())
               select new SiteRange(0, Math.Max(0, middle - reach), Math.Min(Sites, middle + reach)),
        ];

        var found = CountSource.Of([All]).ReadEach(ranges)
            .Select((own, index) => own.Reads.Starts[own.FirstRow..][..ranges[index].Count]);

        Assert.Equal(ranges.Select(range => All.Starts[range.First..range.End]), found);
    }
}
