using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Server.Tests.Storage;

/// <summary>Whatever becomes of a table's file, a read gives the values that were written, or a refusal.</summary>
public sealed class ColumnFileTests : IDisposable
{
    private const int Rows = (2 * 4096) + 117;

    private static readonly int[] Starts = [.. Enumerable.Range(0, Rows).Select(row => 10 * row)];
    private static readonly int[] Totals = [.. Enumerable.Range(0, Rows).Select(row => 7 + (row * row % 300))];
    private static readonly Sample[] NoSamples = [];

    private readonly TempFolder folder = new();
    private readonly string path;

    public ColumnFileTests()
    {
        path = folder["table.arrow"];
        using var stream = File.Create(path);
        Column.Write(stream,
        [
            Column.Labelled("chrom", new byte[Rows], ["chr1"]),
            Column.Of("start", Starts),
            Column.Of("methylated", new int[Rows]),
            Column.Of("total", Totals),
            Column.Of("name", Starts.Select(start => $"é{start}")),
        ]);
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(1 << 20)]
    public void AnyRowsAreThoseThatWereWritten(int budget)
    {
        var random = new Random(1);
        using var file = new ColumnFile(path, "table") { Budget = new MemoryBudget(budget) };
        for (var round = 0; round < 500; round++)
        {
            var first = random.Next(Rows);
            var rows = first..random.Next(first + 1, Rows + 1);
            Assert.Equal(Totals[rows], TotalsIn(file, rows));
        }

        Assert.Equal(budget > 0, file.Kept(column: 3) is not null);
    }

    [Theory]
    [InlineData(0, Rows)]
    [InlineData(300, 1000)]
    [InlineData(520, 30)]
    public void TheRowsAroundASpanHoldAllItsSites(int firstRow, int sites)
    {
        using var file = new ColumnFile(path, "table");
        var shard = new Shard(new Chromosome(0, "chr1", int.MaxValue), 0, sites, default) { FirstRow = firstRow };
        for (var start = 0; start < Starts[^1] + 20; start++)
        {
            var span = new Interval(start, start + 1 + (start % 13));
            var (first, end) = span.SitesOverlapping(Starts.AsSpan(firstRow, sites));
            var (from, count) = ShardFile.RowsAround(file, shard, span, Interval.SiteLength).GetOffsetAndLength(sites);
            Assert.True(first == end || (from <= first && end <= from + count));
        }
    }

    [Fact]
    public void ABlockThatChangesAfterItsFirstReadIsRefusedThoughSizeAndDateStay()
    {
        using var file = new ColumnFile(path, "table");
        Assert.Equal(Totals[300..310], TotalsIn(file, 300..310));

        var written = File.GetLastWriteTimeUtc(path);
        var bytes = File.ReadAllBytes(path);
        bytes[file.Layout.Columns[3].Values.Start + 100]++;
        File.WriteAllBytes(path, bytes);
        File.SetLastWriteTimeUtc(path, written);

        Assert.Contains("checksum", Assert.Throws<DatasetException>(() => TotalsIn(file, 300..310)).Message);
        Assert.Equal(Totals[^10..], TotalsIn(file, ^10..));
    }

    [Fact]
    public void NoChangedByteGivesOtherValues()
    {
        const int HeaderBytes = 1500;
        var original = File.ReadAllBytes(path);
        var random = new Random(2);
        var refusals = 0;
        for (var round = 0; round < 1500; round++)
        {
            // Most of the damage goes to the two ends, which describe the columns.
            var bytes = original.ToArray();
            int[] places =
                [random.Next(HeaderBytes), bytes.Length - 1 - random.Next(HeaderBytes), random.Next(bytes.Length)];
            bytes[places[round % places.Length]] = (byte)random.Next(256);
            File.WriteAllBytes(path, bytes);
            try
            {
                using var file = new ColumnFile(path, "table");
                Assert.Equal(Starts, file.Values<int>(1).ToArray());
                Assert.Equal(Totals[600..700], TotalsIn(file, 600..700));
                Assert.Equal("é50", file.Text(4, row: 5));
            }
            catch (DatasetException)
            {
                refusals++;
            }
        }

        Assert.InRange(refusals, 250, 1499);
    }

    private static int[] TotalsIn(ColumnFile file, Range rows)
    {
        using var calls = new CallShard(file.Share(), rows, NoSamples);
        return calls.Total(sample: 0).ToArray();
    }
}
