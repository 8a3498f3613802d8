using PhyloEpi.Tracks.Server.Tests.Fixtures;
using PhyloEpi.Tracks.V1;

namespace PhyloEpi.Tracks.Server.Tests.Tables;

/// <summary>Shards of many blocks, of which a query reads only some.</summary>
public sealed class LargeShardTests
{
    [Fact]
    public async Task ScatteredIntervalsGiveTheSitesAndLevelsOfAScan()
    {
        using var folder = new TempFolder();
        var dataset = AwkwardStudy.Build(folder, "toy", shardSites: 1 << 16, "--paper-only");
        await using var server = await RunningServer.StartAsync([dataset]);
        var random = new Random(11);

        // Enough rounds for the columns to be read by block at first, and later from memory.
        for (var round = 0; round < 600; round++)
        {
            var intervals = Enumerable.Range(0, random.Next(1, 4)).Select(_ => RandomInterval(random)).ToList();
            var expected = AwkwardStudy.Sites
                .Where(site => intervals.Any(one => site.Touches(one.Chrom, one.Start, one.End)));
            var found = await server.SitesAsync(
                new() { Dataset = "toy", Intervals = { intervals }, PageSize = random.Next(100, 3000) });
            Assert.Equal(
                expected.Select(site => (site.Start, (float)site.Level(4))),
                found.Select(site => (site.Start, site.Levels[4])));
        }
    }

    private static Interval RandomInterval(Random random)
    {
        var start = random.Next(AwkwardStudy.Chromosomes[0].Length);
        return new Interval { Chrom = "chr1", Start = start, End = start + (int)Math.Pow(10, 5 * random.NextDouble()) };
    }
}
