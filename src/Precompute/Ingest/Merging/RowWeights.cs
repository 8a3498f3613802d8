using System.Runtime.CompilerServices;
using PhyloEpi.Tracks.Precompute.Ingest.Spills;

namespace PhyloEpi.Tracks.Precompute.Ingest.Merging;

/// <summary>The reads of all samples at one position.</summary>
/// <param name="OfKnownC">From files in which every row is at a CpG's C.</param>
/// <param name="OfEitherBase">From files in which a row may be at the C or the G.</param>
/// <param name="OfLikelyC">The part of <paramref name="OfEitherBase"/> from files whose strands look merged.</param>
internal record struct RowWeight(int OfKnownC, int OfEitherBase, int OfLikelyC);

/// <summary>Adds up the reads behind some positions of a chromosome. It is reused from one to the next.</summary>
internal sealed class RowWeights
{
    /// <summary>A row counts for no more, so that one deep sample cannot outweigh several others.</summary>
    private const int MostReadsPerRow = 8;

    private readonly uint[] words = new uint[SpillBlock.MaxWords];
    private RowWeight[] weights = [];

    /// <summary>Valid until the next call.</summary>
    /// <param name="positions">0-based, and in order.</param>
    public ReadOnlySpan<RowWeight> At(ReadOnlySpan<int> positions, SampleReader[] samples)
    {
        if (weights.Length < positions.Length)
        {
            weights = new RowWeight[positions.Length];
        }

        Array.Clear(weights);
        foreach (var sample in samples)
        {
            Add(sample, positions);
        }

        return weights.AsSpan(0, positions.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(SampleReader sample, ReadOnlySpan<int> positions)
    {
        var keyShift = sample.File.KeyShift;
        var isOnC = sample.File.IsOnC;
        var looksMerged = !isOnC && sample.File.Probe.LooksMerged;
        var next = 0;
        foreach (var block in sample.Blocks)
        {
            if (next == positions.Length)
            {
                return;
            }

            block.Read(sample.File.Spill.Handle, words.AsSpan(0, block.Words));
            var keys = words.AsSpan(0, block.Count);
            var row = 0;
            while (row < keys.Length && next < positions.Length)
            {
                var position = SampleReader.PositionOf(keys[row], keyShift);
                if (position < positions[next])
                {
                    // Few positions are asked for, so most rows are passed many at a time.
                    var firstKey = (uint)((2L * positions[next]) - keyShift);
                    var passed = keys[row..].IndexOfAnyInRange(firstKey, uint.MaxValue);
                    row = passed < 0 ? keys.Length : row + Math.Max(1, passed);
                }
                else if (position > positions[next])
                {
                    next++;
                }
                else
                {
                    var reads = Math.Min(block.Unpack(words, row).Total, MostReadsPerRow);
                    weights[next].OfKnownC += isOnC ? reads : 0;
                    weights[next].OfEitherBase += isOnC ? 0 : reads;
                    weights[next].OfLikelyC += looksMerged ? reads : 0;
                    row++;
                }
            }
        }
    }
}
