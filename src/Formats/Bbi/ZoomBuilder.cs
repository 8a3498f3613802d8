using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Bbi;

/// <summary>The values over some bases, each weighted by the bases that it covers.</summary>
internal record struct Summary(
    int Chromosome, int Start, int End, long Bases, float Min, float Max, double Sum, double SumOfSquares)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Summary Of(int chromosome, int start, int end, float value)
    {
        var bases = end - start;
        var sum = (double)value * bases;
        var sumOfSquares = (double)value * value * bases;
        return new Summary(chromosome, start, end, bases, Min: value, Max: value, sum, sumOfSquares);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Include(in Summary later)
    {
        End = later.End;
        Bases += later.Bases;
        Min = float.MinNative(Min, later.Min);
        Max = float.MaxNative(Max, later.Max);
        Sum += later.Sum;
        SumOfSquares += later.SumOfSquares;
    }
}

/// <summary>
/// Summarises a track as it is written, in bins whose width is a power of four. The bins widen whenever there are too
/// many: CpGs are so sparse that fine levels would outweigh the data.
/// </summary>
internal sealed class ZoomBuilder(long expectedItems, Genome genome)
{
    // A bin's width is 1 << shift.
    private const int FirstShift = 6;
    private const int ShiftStep = 2;
    private const int LastShift = 30;
    private const int ItemsPerRecord = 64;
    private const int SmallLevel = 256;
    private const int LargeLevel = 1 << 26;

    private readonly int recordBudget = BudgetFor(expectedItems, genome);
    private readonly int longestChromosome = genome.Chromosomes.Max(chromosome => chromosome.Length);

    // At its full size from the start: growing would leave as much again behind.
    private readonly List<Summary> records = new(BudgetFor(expectedItems, genome) + 1);
    private int shift = FirstShift;

    // The record that is being filled is not yet in the list.
    private Summary open;
    private int openBinEnd;

    private bool CanWiden => shift < LastShift && 1L << (shift + ShiftStep) <= longestChromosome;

    /// <summary>Takes intervals in order, none overlapping.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int chromosome, int start, int end, float value)
    {
        if (chromosome == open.Chromosome && end <= openBinEnd)
        {
            open.Include(Summary.Of(chromosome, start, end, value));
        }
        else
        {
            AddToLaterBins(chromosome, start, end, value);
        }
    }

    /// <summary>Ends the track, and returns the summary of all of it.</summary>
    public Summary Finish()
    {
        records.Add(open);
        var total = records[0];
        foreach (ref var record in CollectionsMarshal.AsSpan(records)[1..])
        {
            total.Include(record);
        }

        return total;
    }

    /// <summary>
    /// Finest first, each with at most a third of the last one's records, and valid until the next is asked for.
    /// </summary>
    public IEnumerable<(int Reduction, List<Summary> Records)> Levels()
    {
        for (var level = 0; level < BbiLayout.MaxZoomLevels; level++)
        {
            yield return (1 << shift, records);
            var third = records.Count / 3;
            while (records.Count > third)
            {
                if (!CanWiden)
                {
                    yield break;
                }

                Widen();
            }
        }
    }

    // No width merges the records of two sequences.
    private static int BudgetFor(long items, Genome genome) =>
        (int)Math.Clamp(items / ItemsPerRecord, SmallLevel, LargeLevel) + genome.Chromosomes.Count;

    private int EndOfBin(int position) => (int)Math.Min(int.MaxValue, ((long)(position >> shift) + 1) << shift);

    private void AddToLaterBins(int chromosome, int start, int end, float value)
    {
        while (start < end)
        {
            var piece = Summary.Of(chromosome, start, Math.Min(end, EndOfBin(start)), value);
            if (open.Bases > 0 && ShareBin(open, piece))
            {
                open.Include(piece);
            }
            else
            {
                Close();
                open = piece;
            }

            start = piece.End;
            openBinEnd = EndOfBin(open.Start);
        }
    }

    private void Close()
    {
        if (open.Bases > 0)
        {
            records.Add(open);
        }

        while (records.Count > recordBudget && CanWiden)
        {
            Widen();
        }
    }

    private bool ShareBin(in Summary left, in Summary right) =>
        left.Chromosome == right.Chromosome && left.Start >> shift == right.Start >> shift;

    private void Widen()
    {
        shift += ShiftStep;
        var all = CollectionsMarshal.AsSpan(records);
        var last = 0;
        foreach (ref var record in all[1..])
        {
            if (ShareBin(all[last], record))
            {
                all[last].Include(record);
            }
            else
            {
                last++;
                all[last] = record;
            }
        }

        CollectionsMarshal.SetCount(records, last + 1);
    }
}
