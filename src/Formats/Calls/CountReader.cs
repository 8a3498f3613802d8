using System.Runtime.CompilerServices;
using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Calls;

/// <summary>Takes one sample's reads from a row: from counts where there are any, else from the level.</summary>
internal sealed class CountReader(string path, CallLayout layout, Hydroxymethyl hydroxymethyl)
{
    /// <summary>Low enough that both strands, and a few replicates, add up without overflow.</summary>
    private const int MaxCount = 100_000_000;

    /// <summary>Beyond the file's head, the level is compared with the counts in one row of so many.</summary>
    private const int RowsPerCheck = 256;

    private readonly LevelEvidence levels = new(path, layout.Unit, layout.ColumnCount);
    private readonly long headEnd = layout.Head!.Rows[^1].Line;
    private InputException? firstDisagreement;
    private long agreements;
    private long disagreements;

    /// <summary>The total is 0 if the sample has no reads in this row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Methylated, int Total) Read(RowReader rows, SampleColumns sample)
    {
        if (sample.Methylated < 0)
        {
            return sample.Ratio >= 0 ? FromRatio(rows, sample.Ratio) : FromLevel(rows, sample);
        }

        var otherColumn = sample.Total >= 0 ? sample.Total : sample.Unmethylated;
        var (methylated, other) = (rows.Integer(sample.Methylated), rows.Integer(otherColumn));
        var total = sample.Total >= 0 ? other : methylated + other;
        if ((uint)methylated > MaxCount || (uint)other > MaxCount || methylated > total)
        {
            RefuseUnlessMissing(rows, sample.Methylated, otherColumn);
            return (0, 0);
        }

        if ((ulong)rows.Line % RowsPerCheck == 0 || rows.Line <= headEnd || rows.IsUnterminated)
        {
            Compare(rows, sample.Level, methylated, total);
        }

        if (layout.OtherModified >= 0)
        {
            var modified = ReadOtherModified(rows, total - methylated);
            methylated += hydroxymethyl == Hydroxymethyl.Methylated ? modified : 0;
            total -= hydroxymethyl == Hydroxymethyl.Excluded ? modified : 0;
        }

        return (methylated, total);
    }

    /// <summary>
    /// Catches columns that mean something else than the format says, such as a total in place of the unmethylated reads.
    /// </summary>
    public void CheckAgreement()
    {
        if (10 * disagreements > agreements)
        {
            throw firstDisagreement!;
        }
    }

    public bool LevelsArePercent() => levels.IsPercent(layout.IsUnitStated);

    private static void RefuseUnlessMissing(RowReader rows, int methylatedColumn, int otherColumn)
    {
        if (Numbers.IsMissing(rows[methylatedColumn]) && (Numbers.IsMissing(rows[otherColumn]) || rows.Integer(otherColumn) == 0))
        {
            return;
        }

        var (methylated, total) = (ReadCount(rows, methylatedColumn), ReadCount(rows, otherColumn));
        throw rows.Error($"{methylated} methylated reads are more than the total of {total}.");
    }

    private static int ReadCount(RowReader rows, int column) =>
        rows.Integer(column) is >= 0 and <= MaxCount and var count
            ? count
            : throw rows.Expected(column, $"a count of reads from 0 to {MaxCount:N0}");

    private static (int, int) FromRatio(RowReader rows, int column)
    {
        var text = rows[column].Trim((byte)'\'');
        var slash = text.IndexOf((byte)'/');
        var (methylated, total) = slash < 0 ? (-1, -1) : (Numbers.Integer(text[..slash]), Numbers.Integer(text[(slash + 1)..]));
        return methylated >= 0 && methylated <= total && total <= MaxCount ? (methylated, total)
            : Numbers.IsMissing(text) ? default
            : throw rows.Expected(column, "methylated/total reads, such as 3/10");
    }

    private (int, int) FromLevel(RowReader rows, SampleColumns sample)
    {
        var text = rows[sample.Level];
        var level = Numbers.Real(text);
        if (!levels.Add(sample.Level, level))
        {
            return Numbers.IsMissing(text) ? default : throw rows.Expected(sample.Level, levels.Expectation);
        }

        if (sample.Total < 0)
        {
            return (CallFile.Millionths(level), Model.ReadCounts.LevelScale);
        }

        var total = ReadCount(rows, sample.Total);
        return ((int)((level * total / (layout.Unit == LevelUnit.Percent ? 100 : 1)) + 0.5), total);
    }

    private int ReadOtherModified(RowReader rows, int room) => ReadCount(rows, layout.OtherModified) is var count && count <= room
        ? count
        : throw rows.Error("the modified reads are more than the valid ones.");

    private void Compare(RowReader rows, int levelColumn, int methylated, int total)
    {
        // Some tools cut the percentage down to a whole number.
        const double Tolerance = 0.0101;
        if (levelColumn < 0 || total == 0)
        {
            return;
        }

        var (level, expected) = (Numbers.Real(rows[levelColumn]), (double)methylated / total);
        if (double.IsNaN(level) || Math.Abs((level / 100) - expected) <= Tolerance || Math.Abs(level - expected) <= Tolerance)
        {
            agreements += methylated > 0 ? 1 : 0;
            return;
        }

        var problem = $"the level {rows.Text(levelColumn)} does not agree with {methylated} methylated reads of {total}";
        if (rows.IsUnterminated && disagreements == 0 && agreements > 0)
        {
            throw rows.Error($"{problem}, and the line has no end. The file seems to be truncated.");
        }

        if (!layout.IsNamed)
        {
            disagreements++;
            firstDisagreement ??= rows.Error($"{problem}, so the columns may not be those of {layout.Format}. Name them "
                + $"in a header (such as chrom, start, end, M, N), or, if the counts are right, put {layout.Format} in the "
                + "sheet's format column.");
        }
    }
}
