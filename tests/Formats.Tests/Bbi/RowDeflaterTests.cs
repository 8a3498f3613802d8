using System.IO.Compression;
using PhyloEpi.Tracks.Formats.Bbi.Deflate;

namespace PhyloEpi.Tracks.Formats.Tests.Bbi;

public sealed class RowDeflaterTests
{
    // One deflater for all, so that a code made for one block meets bytes that it has never seen.
    [Fact]
    public void ZlibInflatesAnyBlockWhetherOrNotItsRowsRepeat()
    {
        var random = new Random(1);
        var deflater = new RowDeflater();
        for (var round = 0; round < 600; round++)
        {
            var size = random.Next(1, 2 << random.Next(17));
            var block = new byte[size + RowDeflater.Slack];
            var lowest = round % 5 == 0 ? byte.MaxValue : random.Next(256);
            for (var index = 0; index < block.Length; index++)
            {
                block[index] = (byte)random.Next(lowest, 256);
            }

            var rows = MakeRows(random, block, size, shareRepeated: random.NextDouble() * 1.2);
            using var inflater = new ZLibStream(
                new MemoryStream(deflater.Deflate(block, size, rows).ToArray()), CompressionMode.Decompress);
            using var inflated = new MemoryStream();
            inflater.CopyTo(inflated);

            Assert.True(block.AsSpan(0, size).SequenceEqual(inflated.ToArray()), $"round {round}");
        }
    }

    [Fact]
    public void NoCodeIsLongerThanDeflateAllowsAndNoneIsUnused()
    {
        var lengths = PrefixCode.Lengths([.. Enumerable.Range(0, 30).Select(symbol => 1 << symbol), 0, 0], longest: 15);

        Assert.InRange(lengths.Max(), 10, 15);
        Assert.Equal(1 << 15, lengths.Sum(length => 1 << (15 - length)));
    }

    private static Row[] MakeRows(Random random, byte[] block, int size, double shareRepeated)
    {
        List<Row> rows = [];
        for (var start = random.Next(1, 40); start < size;)
        {
            var row = new Row(start, Distance(start), Distance(start));
            rows.Add(row);
            for (var end = Math.Min(size, start + random.Next(1, 150)); start < end; start++)
            {
                var distance = start / 7 % 3 == 0 ? row.OtherDistance : row.Distance;
                block[start] = random.NextDouble() < shareRepeated ? block[start - distance] : block[start];
            }
        }

        return [.. rows];

        int Distance(int start) => Math.Min(start, random.Next(1, 1 + (1 << random.Next(16))));
    }
}
