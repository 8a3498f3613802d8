using System.Runtime.CompilerServices;
using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Calls.Reading;

/// <summary>The one parser of all text formats, which a <see cref="CallLayout"/> steers. It reads once.</summary>
internal sealed class CallParser(
    string path, CallLayout layout, Genome genome, Hydroxymethyl hydroxymethyl, ICallSink sink)
{
    private const int RowsPerOddEnd = 50;

    private readonly TextHead head = layout.Head!;
    private readonly int columnCount = layout.Roles.Length;
    private readonly int sampleCount = layout.Samples.Count;
    private readonly int chromosomeColumn = layout.Column(Role.Chrom);
    private readonly int startColumn = layout.Column(Role.Start);
    private readonly bool areRegions = layout.Rows == SiteUnit.Region;
    private readonly int endColumn = layout.Column(Role.End);
    private readonly int strandColumn = layout.Column(Role.Strand);
    private readonly int width = layout.Width ?? 0;
    private readonly bool minusIsOnG = layout.MinusIsOnG;
    private readonly CountReader counts = new(path, layout, hydroxymethyl);
    private readonly RowFilter filter = new(layout);
    private readonly CpgGroups? groups = layout.Column(Role.GroupSize) >= 0 ? new(layout) : null;
    private readonly ChromosomeLookup lookup = new(genome);
    private readonly long[] dropped = CallTally.NoDrops();
    private long rowsRead;
    private long oddEnds;
    private InputException? firstOddEnd;

    public CallTally ReadAll(Action<long>? bytesRead)
    {
        using var rows = head.OpenRows(path, bytesRead);
        ReadUpTo(rows, layout.LastLine);
        if (RowsPerOddEnd * oddEnds > rowsRead)
        {
            throw firstOddEnd!;
        }

        if (2 * dropped[(int)DropReason.UnknownSequence] > rowsRead * sampleCount)
        {
            throw InputException.In(path, ChromosomeLookup.MostlyUnknown(lookup.Unknown, genome));
        }

        return new CallTally(rowsRead * sampleCount, dropped, counts.Levels.IsPercent())
        {
            OddEnds = oddEnds,
            Notes = counts.HasRounded ? ["counts with decimals were rounded to whole ones."] : [],
            LooksInverted = areRegions && MarkerDirection.IsContradicted(layout),
            LooksLikeDepths = counts.Levels.LooksLikeDepths,
            HasManyMiscalls = filter.HasManyMiscalls,
            OtherModification = filter.OtherModification,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadUpTo(RowReader rows, long lastLine)
    {
        var hasFilter = filter.IsNeeded;
        while (rows.Line < lastLine && rows.Read())
        {
            if (rows.Count != columnCount && !HasItsColumns(rows))
            {
                continue;
            }

            // A remark that has the right number of columns shows by its first, which then names no chromosome.
            var chromosome = lookup.Find(rows, chromosomeColumn);
            if ((chromosome is null || chromosomeColumn > 0) && IsNotData(rows))
            {
                continue;
            }

            var position = ReadPosition(rows, chromosome);
            rowsRead++;
            if (chromosome is null)
            {
                dropped[(int)DropReason.UnknownSequence] += sampleCount;
            }
            else if (hasFilter && filter.Judge(rows) is { } reason)
            {
                dropped[(int)reason] += sampleCount;
            }
            else if (groups is not null)
            {
                AddGroup(rows, chromosome, position, groups);
            }
            else
            {
                if (areRegions)
                {
                    sink.BeginRow(RegionOf(rows, chromosome, position));
                }

                AddSamples(rows, chromosome, KeyOf(rows, position));
            }
        }

        counts.Check.ThrowIfManyDisagree();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ReadPosition(RowReader rows, Chromosome? chromosome)
    {
        var position = rows.Position(startColumn);
        if (position < 0 || (chromosome is not null && position > chromosome.Length))
        {
            throw BadPosition(rows, position, chromosome);
        }

        if (endColumn >= 0 && !areRegions && rows.Position(endColumn) - position != width)
        {
            CountOddEnd(rows, position);
        }

        return position;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint KeyOf(RowReader rows, int position)
    {
        if (strandColumn < 0)
        {
            return CallRow.KeyOf(position, isMinus: false);
        }

        // Plus and minus follow each other at random, so telling them apart must take no branch.
        var sign = rows.Word(strandColumn);
        var isSign = (sign == '+') | (sign == '-');
        var isMinus = isSign ? sign == '-' : ReadStrand(rows) == Strand.Minus;
        return CallRow.KeyOf(Math.Max(0, position - (isMinus & minusIsOnG ? 1 : 0)), isMinus);
    }

    /// <summary>The last tile of a chromosome may reach beyond it, and is cut back.</summary>
    private RowPlace RegionOf(RowReader rows, Chromosome chromosome, int start)
    {
        var end = rows.Position(endColumn);
        return end >= start
            ? new RowPlace(chromosome.Index, start, Math.Min(end, chromosome.Length), Probe: null)
            : throw rows.Expected(endColumn, $"an end of {start} or more");
    }

    private Strand ReadStrand(RowReader rows) =>
        GenomicFields.ParseStrand(rows[strandColumn]) ?? throw rows.Expected(strandColumn, "a strand");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddSamples(RowReader rows, Chromosome chromosome, uint key)
    {
        for (var sample = 0; sample < sampleCount; sample++)
        {
            var (methylated, total) = counts.Read(rows, sample);
            if (total > 0)
            {
                sink.Add(sample, chromosome, key, methylated, total);
            }
            else
            {
                dropped[(int)DropReason.NoReads]++;
            }
        }
    }

    /// <summary>A group counts as a row for each of its CpGs, and its counts are reads times CpGs.</summary>
    private void AddGroup(RowReader rows, Chromosome chromosome, int position, CpgGroups groups)
    {
        var offsets = groups.Offsets(rows);
        var (methylated, total) = counts.Read(rows, 0);
        if (methylated % offsets.Count != 0 || total % offsets.Count != 0 || offsets[^1] > chromosome.Length - position)
        {
            throw CpgGroups.Unclear(rows);
        }

        rowsRead += offsets.Count - 1;
        if (total == 0)
        {
            dropped[(int)DropReason.NoReads] += offsets.Count;
            return;
        }

        foreach (var offset in offsets)
        {
            var key = CallRow.KeyOf(position + offset, isMinus: false);
            sink.Add(0, chromosome, key, methylated / offsets.Count, total / offsets.Count);
        }
    }

    private bool IsNotData(RowReader rows) =>
        rows.IsRemark || (Numbers.Position(rows[startColumn]) < 0 && head.IsNotData(rows));

    /// <summary>
    /// For a row of unusual length: true if it only has empty cells to spare, false if it has no data.
    /// </summary>
    private bool HasItsColumns(RowReader rows)
    {
        var count = rows.Count;
        while (count > columnCount && rows[count - 1].IsEmpty)
        {
            count--;
        }

        if (count != columnCount && !IsNotData(rows))
        {
            var cause = rows.IsUnterminated ? " The file seems to be truncated." : "";
            throw rows.Error(
                $"{Wording.Quote(rows.WholeText)} has {count} columns, but the file's rows have {columnCount}.{cause}");
        }

        return count == columnCount;
    }

    private InputException BadPosition(RowReader rows, int position, Chromosome? chromosome) => position < 0
        ? rows.Expected(startColumn, "a position, in plain digits")
        : rows.Error(ChromosomeLookup.BeyondTheEnd(position, chromosome!, genome));

    /// <summary>Published files have a few rows that end late. Many, or shorter ones, mean mixed conventions.</summary>
    private void CountOddEnd(RowReader rows, int position)
    {
        InputException Error() =>
            rows.Expected(endColumn, $"{(long)position + width}, since most rows have end - start = {width}");

        if (rows.Position(endColumn) - position < width)
        {
            throw Error();
        }

        oddEnds++;
        firstOddEnd ??= Error();
    }
}
