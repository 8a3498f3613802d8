using System.Runtime.CompilerServices;
using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Model;

namespace PhyloEpi.Tracks.Formats.Calls.Reading;

/// <summary>Takes one sample's reads from a row: from counts where there are any, else from the level.</summary>
internal sealed class CountReader(string path, CallLayout layout, Hydroxymethyl hydroxymethyl)
{
    /// <summary>Low enough that both strands, and a few replicates, add up without overflow.</summary>
    private const int MaxCount = 100_000_000;

    private readonly SampleColumns[] samples = [.. layout.Samples];
    private readonly int otherModified = layout.Column(Role.OtherModified);
    private readonly int effectiveTotal = layout.Column(Role.EffectiveTotal);
    private readonly int calledShare = layout.Column(Role.CalledShare);
    private readonly bool needsCorrection = layout.HasHydroxymethyl || layout.Column(Role.EffectiveTotal) >= 0;

    public LevelEvidence Levels { get; } = new(path, layout);

    public LevelCheck Check { get; } = new(layout.Head!);

    /// <summary>Whether some count of a region had decimals.</summary>
    public bool HasRounded { get; private set; }

    /// <summary>Undoes modbam2bed's score, which is cut down to a whole number.</summary>
    public static int CalledReads(double perThousand, double depth) =>
        (int)Math.Round((perThousand + 0.5) * depth / 1000);

    /// <summary>The total is 0 if the sample has no reads in this row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Methylated, int Total) Read(RowReader rows, int index)
    {
        var sample = samples[index];
        if (sample.Methylated < 0)
        {
            return sample.Ratio >= 0 ? FromRatio(rows, sample.Ratio) : FromLevel(rows, index);
        }

        var otherColumn = sample.Total >= 0 ? sample.Total : sample.Unmethylated;
        var methylated = rows.Integer(sample.Methylated);
        var other = rows.Integer(otherColumn);
        var total = sample.Total >= 0 ? other : methylated + other;
        if ((uint)methylated > MaxCount || (uint)other > MaxCount || methylated > total)
        {
            return FromUnusualCounts(rows, sample, otherColumn);
        }

        if (Check.IsDue(rows))
        {
            Check.Compare(rows, sample.Level, methylated, total);
        }

        return needsCorrection ? Corrected(rows, sample, methylated, total) : (methylated, total);
    }

    private static bool IsNoCount(ReadOnlySpan<byte> text) => Numbers.IsMissing(text) || text.SequenceEqual("-1"u8);

    private static int ReadCount(RowReader rows, int column)
    {
        var count = rows.Integer(column);
        return count is >= 0 and <= MaxCount ? count : throw NotACount(rows, column);
    }

    private static InputException NotACount(RowReader rows, int column) =>
        rows.Expected(column, $"a count of reads from 0 to {MaxCount:N0}");

    private static (int, int) FromRatio(RowReader rows, int column)
    {
        var text = rows[column].Trim((byte)'\'');
        var slash = text.IndexOf((byte)'/');
        if (slash >= 0)
        {
            var methylated = Numbers.Integer(text[..slash]);
            var total = Numbers.Integer(text[(slash + 1)..]);
            if (methylated >= 0 && methylated <= total && total <= MaxCount)
            {
                return (methylated, total);
            }
        }

        return IsNoCount(text) ? (0, 0) : throw rows.Expected(column, "methylated/total reads, such as 3/10");
    }

    private (int, int) FromUnusualCounts(RowReader rows, SampleColumns sample, int otherColumn)
    {
        if (IsNoCount(rows[sample.Methylated]) && (IsNoCount(rows[otherColumn]) || rows.Integer(otherColumn) == 0))
        {
            return (0, 0);
        }

        var methylated = ReadSum(rows, sample.Methylated);
        var total = ReadSum(rows, otherColumn) + (sample.Total < 0 ? methylated : 0);
        if (methylated > total)
        {
            throw rows.Error($"{methylated} methylated reads are more than the total of {total}.");
        }

        // The level is kept as nearly as the whole total allows.
        var whole = (int)(total + 0.5);
        return whole == 0 ? (0, 0) : ((int)((methylated / total * whole) + 0.5), whole);
    }

    /// <summary>A count, which for a region may have a decimal point. A comma might as well mark thousands.</summary>
    private double ReadSum(RowReader rows, int column)
    {
        var sum = layout.Rows == SiteUnit.Region && rows[column].Contains((byte)'.') ? rows.Real(column) : double.NaN;
        HasRounded |= sum % 1 > 0;
        return sum is >= 0 and <= MaxCount ? sum : ReadCount(rows, column);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int, int) FromLevel(RowReader rows, int index)
    {
        var sample = samples[index];
        var level = rows.Real(sample.Level);
        if (!Levels.Add(index, level))
        {
            var isMissing = level == LevelEvidence.NoValue || Numbers.IsMissing(rows[sample.Level]);
            return isMissing ? (0, 0) : throw rows.Expected(sample.Level, Levels.Expectation);
        }

        if (sample.Total < 0)
        {
            return (LevelEvidence.Millionths(level), ReadCounts.LevelScale);
        }

        var total = layout.Rows == SiteUnit.Region
            ? (int)(ReadSum(rows, sample.Total) + 0.5)
            : ReadCount(rows, sample.Total);
        total = calledShare < 0 ? total : Math.Min(total, CalledReads(ReadCount(rows, calledShare), total));
        var whole = layout.Unit == LevelUnit.Percent ? 100 : 1;
        var methylated = (int)((level * total / whole) + 0.5);
        if (Check.IsDue(rows) && layout.LevelsAreOfReads)
        {
            Check.CompareRounded(rows, sample.Level, level / whole, methylated, total);
        }

        return (methylated, total);
    }

    private (int, int) Corrected(RowReader rows, SampleColumns sample, int methylated, int total) => effectiveTotal >= 0
        ? WithoutTAllele(rows, methylated, total)
        : WithHydroxymethyl(rows, sample, methylated, total);

    /// <summary>The effective total is an estimate, which may fall below the methylated reads.</summary>
    private (int, int) WithoutTAllele(RowReader rows, int methylated, int total)
    {
        var effective = rows.Real(effectiveTotal);
        if (effective is not (>= 0 and <= MaxCount))
        {
            return Numbers.IsMissing(rows[effectiveTotal]) ? (0, 0) : throw NotACount(rows, effectiveTotal);
        }

        total = Math.Min(total, (int)(effective + 0.5));
        return (Math.Min(methylated, total), total);
    }

    private (int, int) WithHydroxymethyl(RowReader rows, SampleColumns sample, int methylated, int total)
    {
        // A total has these reads in it, but the sum of the methylated and the unmethylated ones does not.
        var modified = ReadCount(rows, otherModified);
        total += sample.Total < 0 ? modified : 0;
        if (methylated + modified > total)
        {
            throw rows.Error("the modified reads are more than the valid ones.");
        }

        return hydroxymethyl switch
        {
            Hydroxymethyl.Methylated => (methylated + modified, total),
            Hydroxymethyl.Excluded => (methylated, total - modified),
            _ => (methylated, total),
        };
    }
}
