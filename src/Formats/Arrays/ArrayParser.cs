using System.Runtime.CompilerServices;
using System.Text;
using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Arrays;

/// <summary>Reads an array's table once, and passes on each probe's values as written, in millionths.</summary>
internal sealed class ArrayParser(CallLayout layout, Genome genome, ICallSink sink)
{
    /// <summary>As minfi's guide has it.</summary>
    private const double HighestDetectionP = 0.01;

    /// <summary>Illumina adds it below the line, which steadies the beta of a dim probe.</summary>
    private const int SignalOffset = 100;

    private readonly ArrayTable table = layout.ArrayTable!;
    private readonly ArraySample[] samples = [.. layout.ArrayTable!.Samples];
    private readonly ValueEvidence values = new(layout);
    private readonly long[] dropped = CallTally.NoDrops();
    private long rowsRead;
    private long signalCount;
    private double signalSum;
    private bool hasSeenEnd;

    public CallTally ReadAll(Action<long>? bytesRead)
    {
        using var rows = table.Head.OpenRows(bytesRead);
        ReadUpTo(rows, layout.LastLine);
        if (table.Head.IsSeriesMatrix && !hasSeenEnd && rows.Line < layout.LastLine)
        {
            throw rows.Error("the line !series_matrix_table_end is missing. The file seems to be truncated.");
        }

        if (signalSum < 2 * SignalOffset * signalCount)
        {
            throw InputException.In(table.Head.Path, $"a probe's two signals add up to {signalSum / signalCount:F0} on "
                + "average, but an array's reach thousands. If they are logarithms or reads, give beta values.");
        }

        var absent = dropped[(int)DropReason.NotInManifest] / samples.Length;
        var others = dropped[(int)DropReason.ChProbe..(int)DropReason.NotInManifest].Sum() / samples.Length;
        var doubt = ManifestAdvice.OnOtherArray(table, genome, rowsRead - others, absent);
        var unit = values.Settle();
        return new CallTally(rowsRead * samples.Length, dropped, LevelsArePercent: unit == LevelUnit.Percent)
        {
            AreMValues = unit == LevelUnit.MValue,
            Notes = [table.Manifest.Assumption, .. doubt is null ? [] : new[] { doubt }, .. NotesOnValues(unit)],
        };
    }

    public void ReadUpTo(RowReader rows, long lastLine)
    {
        var head = table.Head;
        while (rows.Line < lastLine && rows.Read())
        {
            if (rows[0] is [(byte)'!', ..] || rows.IsRemark)
            {
                hasSeenEnd |= rows[0].StartsWith("!series_matrix_table_end"u8);
                continue;
            }

            CheckLength(rows, head.FirstRow.Cells.Length);
            rowsRead++;
            var id = rows[head.IdColumn];
            var place = ProbeId.Parse(id) is { } probe ? table.Manifest.Find(probe) : new(ProbeId.KindOfOther(id));
            if (place.Problem is { } reason)
            {
                dropped[(int)reason] += samples.Length;
                continue;
            }

            sink.BeginRow(new RowPlace(place.Chromosome, place.Position, place.Position, Encoding.ASCII.GetString(id)));
            AddSamples(rows, genome.Chromosomes[place.Chromosome], CallRow.KeyOf(place.Position, isMinus: false));
        }
    }

    private static void CheckLength(RowReader rows, int columns)
    {
        var count = rows.Count;
        while (count > columns && rows[count - 1].IsEmpty)
        {
            count--;
        }

        if (count != columns)
        {
            var cause = rows.IsUnterminated ? " The file seems to be truncated." : "";
            throw rows.Error($"the row has {count:N0} columns, but the file's rows have {columns:N0}.{cause}");
        }
    }

    private static bool HasFailed(RowReader rows, int column)
    {
        var text = rows[column];
        var pValue = text is [(byte)'<', .. var bound] ? Numbers.Real(bound) : rows.Real(column);
        return pValue is >= 0 and <= 1 || Numbers.IsMissing(text)
            ? pValue > HighestDetectionP
            : throw rows.Expected(column, "a detection p-value from 0 to 1");
    }

    /// <summary>NaN if it is missing. The M-value of a beta of 0 or 1 is infinite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Number(RowReader rows, int column)
    {
        var value = rows.Real(column);
        return !double.IsNaN(value) || Numbers.IsMissing(rows[column]) ? value : Infinity(rows, column);
    }

    private static double Infinity(RowReader rows, int column) => rows.Text(column).ToLowerInvariant() switch
    {
        "inf" => ValueEvidence.LargestMValue,
        "-inf" => -ValueEvidence.LargestMValue,
        _ => throw rows.Expected(column, "a number or NA"),
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSamples(RowReader rows, Chromosome chromosome, uint key)
    {
        for (var index = 0; index < samples.Length; index++)
        {
            var sample = samples[index];
            var value = sample.Value >= 0 ? Number(rows, sample.Value) : BetaOfSignals(rows, sample);
            if (double.IsNaN(value))
            {
                dropped[(int)DropReason.NoValue]++;
            }
            else if (sample.Detection >= 0 && HasFailed(rows, sample.Detection))
            {
                dropped[(int)DropReason.FailedDetection]++;
            }
            else if (values.Add(index, value))
            {
                var millionths = double.ConvertToIntegerNative<int>(Math.Round(value * ReadCounts.LevelScale));
                sink.Add(index, chromosome, key, millionths, ReadCounts.LevelScale);
            }
            else
            {
                throw rows.Expected(sample.Value, ValueEvidence.Expectation);
            }
        }
    }

    /// <summary>A signal may be negative once its background is subtracted.</summary>
    private double BetaOfSignals(RowReader rows, ArraySample sample)
    {
        var methylated = Math.Max(0, Number(rows, sample.Methylated));
        var both = methylated + Math.Max(0, Number(rows, sample.Unmethylated));
        if (!(both > 0))
        {
            return double.NaN;
        }

        signalCount++;
        signalSum += both;
        return methylated / (both + SignalOffset);
    }

    private IEnumerable<string> NotesOnValues(LevelUnit unit)
    {
        yield return unit switch
        {
            LevelUnit.MValue => "the values were read as M-values, and turned into betas as 2^M / (1 + 2^M).",
            LevelUnit.Percent => "the values were read as betas in percent.",
            _ when signalCount > 0 => $"betas were made from the signals, as M / (M + U + {SignalOffset}).",
            _ => "the values were read as betas.",
        };

        if (unit == LevelUnit.Fraction && values.AreSomeOutside)
        {
            yield return "a few betas lie just outside 0 to 1, as after a batch correction, and were cut back.";
        }

        if (samples.Any(sample => sample.Detection >= 0))
        {
            yield return $"a value whose detection p-value is above {HighestDetectionP} counts as missing.";
        }
    }
}
