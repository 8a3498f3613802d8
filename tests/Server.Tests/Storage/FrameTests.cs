using System.Runtime.InteropServices;
using PhyloEpi.Tracks.Datasets.Storage;
using ZstdSharp;

namespace PhyloEpi.Tracks.Server.Tests.Storage;

/// <summary>The frames that we lay out ourselves, unpacked by our short cut and by a decoder that knows none.</summary>
public sealed class FrameTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(0.001)]
    [InlineData(0.03)]
    [InlineData(0.2)]
    public void CountsComeBackWhereverTheLargeOnesLie(double shareOfLarge)
    {
        var random = new Random(1);
        for (var round = 0; round < 60; round++)
        {
            var depth = random.Next(1, 257);
            var counts = new int[random.Next(300, round % 2 == 0 ? 1000 : 40_000)];
            foreach (ref var count in counts.AsSpan())
            {
                var isLarge = random.NextDouble() < shareOfLarge;
                count = isLarge ? random.Next(256, 1 << random.Next(9, 31)) : random.Next(1 + random.Next(depth));
            }

            AssertComeBack(counts, blockRows: round % 3 == 0 ? 4096 : 16384);
        }
    }

    [Fact]
    public void SmallCountsTakeLittleMoreThanTheirLowBits()
    {
        var random = new Random(2);
        int[] counts = [.. Enumerable.Range(0, 20_000).Select(row => row % 5000 == 77 ? 300 : random.Next(32))];

        Assert.InRange(8.0 * AssertComeBack(counts, blockRows: 16384) / counts.Length, 5, 5.3);
    }

    [Fact]
    public void PositionsShrinkByHalf()
    {
        var random = new Random(3);
        var position = 100_000_000;
        int[] positions = [.. Enumerable.Range(0, 20_000).Select(_ => position += random.Next(2, 60))];

        Assert.InRange(AssertComeBack(positions, blockRows: 4096), positions.Length, 2 * positions.Length);
    }

    private static int AssertComeBack(int[] values, int blockRows)
    {
        var bytes = MemoryMarshal.AsBytes(values.AsSpan());
        var frames = Frames.Pack(bytes, sizeof(int), blockRows);
        var ours = new byte[bytes.Length];
        using var library = new Decompressor();

        Assert.True(Frames.TryUnpack(frames, ours));
        Assert.True(bytes.SequenceEqual(ours));
        Assert.True(bytes.SequenceEqual(library.Unwrap(frames)));
        return frames!.Length;
    }
}
