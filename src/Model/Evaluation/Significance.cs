using MathNet.Numerics;

namespace PhyloEpi.Tracks.Model.Evaluation;

/// <param name="HasSmallCounts">An expected count is below 5, which makes the p-value rough.</param>
public sealed record ChiSquaredTest(double Statistic, int DegreesOfFreedom, double Log10P, bool HasSmallCounts);

/// <summary>
/// The paper's tests. P-values are logarithms, since over a genome they fall far below the smallest double.
/// </summary>
public static class Significance
{
    private const double SmallCount = 5;

    // A series that begins with 1 ends with a term that no longer changes the sum.
    private const double NegligibleTerm = 1e-17;
    private const double NearUnderflow = 1e-200;

    /// <summary>Pearson's test of independence, with Yates's correction for a 2 × 2 table, as in R and SciPy.</summary>
    /// <returns>Null unless two rows and two columns have counts. Empty ones are left out.</returns>
    public static ChiSquaredTest? ChiSquared(IEnumerable<long[]> table)
    {
        long[][] rows = [.. table.Where(row => row.Sum() > 0)];
        var width = rows.FirstOrDefault()?.Length ?? 0;
        int[] columns = [.. Enumerable.Range(0, width).Where(column => rows.Any(row => row[column] > 0))];
        if (rows.Length < 2 || columns.Length < 2)
        {
            return null;
        }

        var freedom = (rows.Length - 1) * (columns.Length - 1);
        var yates = freedom == 1 ? 0.5 : 0;
        double total = rows.Sum(row => row.Sum());
        var statistic = 0.0;
        var hasSmallCounts = false;
        foreach (var row in rows)
        {
            foreach (var column in columns)
            {
                var expected = row.Sum() * (rows.Sum(other => other[column]) / total);
                var deviation = Math.Max(0, Math.Abs(row[column] - expected) - yates);
                statistic += Math.Pow(deviation, 2) / expected;
                hasSmallCounts |= expected < SmallCount;
            }
        }

        var log10P = LogUpperGamma(freedom / 2.0, statistic / 2) / Math.Log(10);
        return new ChiSquaredTest(statistic, freedom, log10P, hasSmallCounts);
    }

    /// <summary>
    /// The exact two-sided test that two outcomes are equally likely: log10 of its p-value, or null with no counts.
    /// </summary>
    public static double? Binomial(long first, long second)
    {
        var fewer = Math.Min(first, second);
        var trials = first + second;
        var logLargestTerm = SpecialFunctions.GammaLn(trials + 1) - SpecialFunctions.GammaLn(fewer + 1)
            - SpecialFunctions.GammaLn(trials - fewer + 1) - (trials * Math.Log(2));

        // The tail, in units of its largest term.
        var tail = 1.0;
        var term = 1.0;
        for (var count = fewer; count > 0 && term > NegligibleTerm; count--)
        {
            term *= (double)count / (trials - count + 1);
            tail += term;
        }

        return trials == 0 ? null : Math.Min(0, (logLargestTerm + Math.Log(2 * tail)) / Math.Log(10));
    }

    // The regularised upper incomplete Gamma function; by its asymptotic series where the library's would underflow.
    private static double LogUpperGamma(double shape, double point)
    {
        var mass = SpecialFunctions.GammaUpperRegularized(shape, point);
        if (mass > NearUnderflow)
        {
            return Math.Log(mass);
        }

        var series = 1.0;
        var term = 1.0;
        for (var order = 1; Math.Abs(term) > NegligibleTerm; order++)
        {
            term *= (shape - order) / point;
            series += term;
        }

        return ((shape - 1) * Math.Log(point)) - point - SpecialFunctions.GammaLn(shape) + Math.Log(series);
    }
}
