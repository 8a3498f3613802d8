using System.Runtime.CompilerServices;
using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Precompute.Ingest.Placement;
using PhyloEpi.Tracks.Precompute.Ingest.Spills;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Ingest.Merging;

/// <summary>Lays one sample's calls onto the sites, shard after shard, and counts what becomes of them.</summary>
internal sealed class SampleReader(ParsedFile file, int sample, int minDepth)
{
    private readonly CallRow[] calls = new CallRow[SpillBlock.MaxCalls];
    private readonly SampleColumns columns = file.Layout.Samples[sample];
    private ReadOnlyMemory<SpillBlock> blocks;
    private int next;
    private int count;

    public ParsedFile File => file;

    /// <summary>The chromosome's blocks that have not been begun.</summary>
    public ReadOnlySpan<SpillBlock> Blocks => blocks.Span;

    public long Kept { get; private set; }

    public long Merged { get; private set; }

    /// <summary>By <see cref="DropReason"/>.</summary>
    public long[] Dropped { get; } = new long[file.Tally.Dropped.Length];

    /// <summary>A call's 0-based position.</summary>
    /// <param name="keyShift">See <see cref="ParsedFile.KeyShift"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int PositionOf(uint key, int keyShift) => (int)(((long)key + keyShift) >> 1);

    public void Begin(Chromosome chromosome)
    {
        blocks = file.Spill.Blocks(chromosome.Index, sample);
        next = 0;
        count = 0;
    }

    /// <summary>Takes the calls up to the last site's G. The sites must follow those of the call before.</summary>
    public void Fill(ReadOnlySpan<int> sites, Span<int> methylated, Span<int> total)
    {
        methylated.Clear();
        total.Clear();
        var placed = AddCalls(sites, methylated, total);
        var covered = total.Length - total.Count(0);
        if (!columns.HasCounts)
        {
            AverageLevels(methylated, total);
        }

        if (columns.Request.IsInverted)
        {
            Invert(methylated, total);
        }

        var shallow = columns.HasCounts && minDepth > 1 ? ClearShallow(methylated, total) : 0;
        Dropped[(int)DropReason.BelowMinimumDepth] += shallow;
        Merged += placed - covered;
        Kept += covered - shallow;
    }

    /// <summary>Counts the chromosome's remaining calls as dropped.</summary>
    public void DropRest(DropReason reason)
    {
        Dropped[(int)reason] += count - next;
        foreach (var block in Blocks)
        {
            Dropped[(int)reason] += block.Count;
        }
    }

    private static void Invert(Span<int> methylated, ReadOnlySpan<int> total)
    {
        for (var site = 0; site < total.Length; site++)
        {
            methylated[site] = total[site] - methylated[site];
        }
    }

    /// <summary>Returns how many calls fell on a site.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AddCalls(ReadOnlySpan<int> sites, Span<int> methylated, Span<int> total)
    {
        var keyShift = file.KeyShift;
        var reach = file.IsOnC ? 0 : 1;
        var end = sites[^1] + reach;
        var site = 0;
        var placed = 0;
        var missed = 0;
        while ((next < count || ReadBlock()) && PositionOf(calls[next].Key, keyShift) <= end)
        {
            var taken = 0;
            foreach (var call in calls.AsSpan(next, count - next))
            {
                var position = PositionOf(call.Key, keyShift);
                if (position > end)
                {
                    break;
                }

                // The usual step, of one site or none, takes no branch.
                taken++;
                site += sites[site] + reach < position ? 1 : 0;
                while (sites[site] + reach < position)
                {
                    site++;
                }

                if (position < sites[site])
                {
                    missed++;
                    continue;
                }

                methylated[site] += call.Methylated;
                total[site] += call.Total;
            }

            next += taken;
            placed += taken;
        }

        Dropped[(int)DropReason.NotOnCpg] += missed;
        return placed - missed;
    }

    private bool ReadBlock()
    {
        if (Blocks is not [var block, ..])
        {
            return false;
        }

        block.Read(file.Spill.Handle, calls);
        blocks = blocks[1..];
        next = 0;
        count = block.Count;
        return true;
    }

    /// <summary>Without counts, a site's level is the mean of its strands' levels.</summary>
    private void AverageLevels(Span<int> methylated, Span<int> total)
    {
        var scale = file.Tally.LevelsArePercent ? 100 : 1;
        for (var site = 0; site < total.Length; site++)
        {
            if (total[site] > 0)
            {
                var divisor = scale * (total[site] / ReadCounts.LevelScale);
                methylated[site] = (methylated[site] + (divisor / 2)) / divisor;
                total[site] = ReadCounts.LevelScale;
            }
        }
    }

    private int ClearShallow(Span<int> methylated, Span<int> total)
    {
        var cleared = 0;
        for (var site = 0; site < total.Length; site++)
        {
            if (total[site] > 0 && total[site] < minDepth)
            {
                methylated[site] = 0;
                total[site] = 0;
                cleared++;
            }
        }

        return cleared;
    }
}
