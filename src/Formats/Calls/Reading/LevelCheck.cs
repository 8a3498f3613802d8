using System.Runtime.CompilerServices;
using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Calls.Reading;

/// <summary>
/// Compares levels with their counts in a sample of rows. That catches columns that mean something else than the format
/// says, such as a total in place of the unmethylated reads.
/// </summary>
internal sealed class LevelCheck(TextHead head)
{
    /// <summary>Some tools cut the percentage down to a whole number.</summary>
    private const double Tolerance = 0.0101;

    /// <summary>Beyond the file's head.</summary>
    private const int RowsPerCheck = 256;
    private const int AgreementsPerException = 10;

    private readonly long headEnd = head.Rows[^1].Line;
    private InputException? firstDisagreement;
    private long agreements;
    private long disagreements;

    public static bool IsNear(double fraction, double expected) => Math.Abs(fraction - expected) <= Tolerance;

    public static bool IsNearInEitherUnit(double level, double expected) =>
        IsNear(level / 100, expected) || IsNear(level, expected);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsDue(RowReader rows) =>
        (ulong)rows.Line % RowsPerCheck == 0 || rows.Line <= headEnd || rows.IsUnterminated;

    /// <summary>For a row with a level and both counts.</summary>
    public void Compare(RowReader rows, int levelColumn, int methylated, int total)
    {
        var level = levelColumn < 0 || total == 0 ? double.NaN : rows.Real(levelColumn);
        if (double.IsNaN(level) || IsNearInEitherUnit(level, (double)methylated / total))
        {
            agreements += methylated > 0 ? 1 : 0;
            return;
        }

        var reads = $"{methylated} methylated reads of {total}";
        Disagree(rows, $"the level {rows.Text(levelColumn)} does not agree with {reads}");
    }

    /// <summary>For a row whose methylated reads were rounded from its level.</summary>
    public void CompareRounded(RowReader rows, int levelColumn, double fraction, int methylated, int total)
    {
        if (IsNear(fraction, (double)methylated / Math.Max(total, 1)))
        {
            agreements += methylated > 0 ? 1 : 0;
            return;
        }

        Disagree(rows, $"the level {rows.Text(levelColumn)} is not that of any number of {total} reads");
    }

    public void ThrowIfManyDisagree()
    {
        if (AgreementsPerException * disagreements > agreements)
        {
            throw firstDisagreement!;
        }
    }

    private void Disagree(RowReader rows, string problem)
    {
        if (rows.IsUnterminated && disagreements == 0 && agreements > 0)
        {
            throw rows.Error($"{problem}, and the line has no end. The file seems to be truncated.");
        }

        disagreements++;
        firstDisagreement ??= rows.Error($"{problem}.");
    }
}
