using System.Globalization;
using System.Text.Json;
using PhyloEpi.Tracks.Model.Evaluation;

namespace PhyloEpi.Tracks.Model.Tests.Evaluation;

public class SignificanceTests
{
    // SciPy's p-values underflow too, so in the far tail the closed forms for 1 and 2 degrees of freedom stand in.
    private const string Reference = """
        import json, math, sys
        from scipy import special, stats
        for table in json.loads(sys.argv[1]):
            statistic, p, freedom, _ = stats.chi2_contingency(table)
            far_tail = -statistic / 2 if freedom == 2 else math.log(2) + special.log_ndtr(-statistic ** 0.5)
            log_p = math.log(p) if p > 1e-300 else far_tail
            first, second = table[0]
            p = stats.binomtest(first, first + second).pvalue
            tail = special.logsumexp(stats.binom.logpmf(range(min(first, second) + 1), first + second, 0.5))
            print(statistic, log_p / math.log(10), math.log10(p) if p > 1e-300 else (tail + math.log(2)) / math.log(10))
        """;

    [Fact]
    public void PValuesEqualSciPysEvenWhereTheyUnderflow()
    {
        var random = new Random(1);
        long[][][] tables =
        [
            [[5, 5], [5, 5]], [[0, 7], [3, 1]], [[500_000, 500_900], [500_000, 499_000]],
            .. Enumerable.Range(0, 60).Select(round => RandomTable(random, 2 + (round % 2), 4L << (round / 4))),
        ];

        var output = Command.Run(Command.Python, "-c", Reference, JsonSerializer.Serialize(tables)).Succeeded();
        var lines = output.TrimEnd().Split('\n');

        Assert.Equal(tables.Length, lines.Length);
        Assert.Contains(tables, table =>
            Significance.ChiSquared(table)!.Log10P < -400 && Significance.Binomial(table[0][0], table[0][1]) < -400);
        foreach (var (table, line) in tables.Zip(lines))
        {
            var test = Significance.ChiSquared(table)!;
            double[] ours = [test.Statistic, test.Log10P, Significance.Binomial(table[0][0], table[0][1])!.Value];
            Assert.All(line.Split(' ').Zip(ours), pair =>
                Assert.Equal(double.Parse(pair.First, CultureInfo.InvariantCulture), pair.Second, 1e-7));
        }
    }

    [Fact]
    public void EmptyRowsAreLeftOutAndTooLittleIsNotTested()
    {
        Assert.Equal(Significance.ChiSquared([[9, 2], [3, 8]]), Significance.ChiSquared([[9, 2], [0, 0], [3, 8]]));
        Assert.True(Significance.ChiSquared([[9, 2], [3, 1]])!.HasSmallCounts);
        Assert.Null(Significance.ChiSquared([[9, 2], [0, 0]]));
        Assert.Null(Significance.ChiSquared([[9, 0], [3, 0]]));
        Assert.Null(Significance.Binomial(0, 0));
    }

    private static long[][] RandomTable(Random random, int rows, long below) =>
        [.. Enumerable.Range(0, rows).Select(_ => new[] { random.NextInt64(1, below), random.NextInt64(1, below) })];
}
