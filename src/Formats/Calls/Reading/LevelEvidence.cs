using System.Runtime.CompilerServices;
using PhyloEpi.Tracks.Model;

namespace PhyloEpi.Tracks.Formats.Calls.Reading;

/// <summary>Settles from all of a file's levels whether they are percentages, fractions, or no levels at all.</summary>
internal sealed class LevelEvidence(string path, CallLayout layout)
{
    /// <summary>As wgbs_tools and others mark a site without reads.</summary>
    public const double NoValue = -1;

    /// <summary>So many levels above 0 with none above 1 do not happen by chance in percentages.</summary>
    private const int EnoughRows = 10;

    // By sample, since the columns of a table may come from different tools.
    private readonly Histogram[] samples = [.. layout.Samples.Select(_ => new Histogram())];
    private readonly double highest = layout.Unit == LevelUnit.Fraction ? 1 : 100;

    public string Expectation => layout.Unit == LevelUnit.Fraction ? "a fraction from 0 to 1" : "a level from 0 to 100";

    /// <inheritdoc cref="CallTally.LooksLikeDepths"/>
    public bool LooksLikeDepths =>
        samples.Where((_, index) => !layout.Samples[index].HasCounts).Any(sample => sample.LooksLikeDepths);

    public static int Millionths(double level) =>
        double.ConvertToIntegerNative<int>((level * ReadCounts.LevelScale) + 0.5);

    /// <summary>False if no level can have that value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(int sample, double level)
    {
        if (level >= 0 && level <= highest)
        {
            samples[sample].Add(level);
            return true;
        }

        samples[sample].NoValues += level == NoValue ? 1 : 0;
        return false;
    }

    /// <summary>The one unit of all of a file's columns.</summary>
    public bool IsPercent()
    {
        if (samples.Any(sample => sample.IsPlusOrMinusOne))
        {
            throw InputException.In(path, "its values are all 1 or -1. Here -1 is no value, so if it stands for "
                + "unmethylated, write 0 in its place.");
        }

        var high = samples.Sum(sample => sample.AboveOne);
        var low = samples.Sum(sample => sample.UpToOne);
        var looksFraction = high == 0 && low >= EnoughRows;
        var looksPercent = high >= 2 && 4 * high >= low;
        var ofFractions = Array.FindIndex(samples, sample => sample.AboveOne == 0 && sample.UpToOne >= EnoughRows);
        return layout.Unit switch
        {
            LevelUnit.Fraction => false,
            _ when looksPercent && ofFractions >= 0 && !layout.IsUnitStated => throw InputException.In(path,
                $"column {layout.Samples[ofFractions].Level + 1} holds fractions, and others percentages. Give all in "
                + "one unit."),
            LevelUnit.Percent when layout.IsUnitStated || !looksFraction => true,
            LevelUnit.Unknown when looksFraction || looksPercent || high + low == 0 => looksPercent,
            _ => throw Undecided(high, low),
        };
    }

    private InputException Undecided(long high, long low)
    {
        var remedy = (high, low) switch
        {
            (0, >= EnoughRows) => "They look like fractions, which the format's are not. If they are, put fraction",
            (0, _) => "Put percent or fraction",
            _ => "If they are fractions, correct those above 1. If not, put percent",
        };
        return InputException.In(path, $"cannot tell whether the levels are percentages or fractions: {high:N0} are "
            + $"above 1 and {low:N0} are above 0 and at most 1. {remedy} in the sheet's format column.");
    }

    private sealed class Histogram
    {
        private const int WholeValues = 101;

        /// <summary>For each whole value from 0 to 100 its count, and then that of the values up to the next.</summary>
        private readonly long[] counts = new long[2 * WholeValues];

        public long NoValues { get; set; }

        public long UpToOne => JustAbove(0) + Exactly(1);

        public long AboveOne => All - Exactly(0) - UpToOne;

        public bool IsPlusOrMinusOne => NoValues >= EnoughRows && All >= EnoughRows && Exactly(1) == All;

        /// <summary>
        /// Whole numbers that are seldom high, and either seldom 0 or often 1 to 2. Percentages of a few dozen reads
        /// are often 0 and seldom 1 or 2, also in a sample that has lost its methylation.
        /// </summary>
        public bool LooksLikeDepths
        {
            get
            {
                const int EnoughValues = 100;
                const int High = 75;
                const double Seldom = 0.05;
                const double Often = 0.25;
                var areWhole = Enumerable.Range(0, WholeValues).Sum(Exactly) == All;
                var seldomHigh = Enumerable.Range(High, WholeValues - High).Sum(Exactly) < Seldom * All;
                var oftenTiny = Exactly(1) + Exactly(2) >= Often * (All - Exactly(0));
                return AboveOne >= EnoughValues && areWhole && seldomHigh && (Exactly(0) < Seldom * All || oftenTiny);
            }
        }

        private long All => counts.Sum();

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double level) =>
            counts[double.ConvertToIntegerNative<int>(Math.Floor(level) + Math.Ceiling(level))]++;

        private long Exactly(int value) => counts[2 * value];

        private long JustAbove(int value) => counts[(2 * value) + 1];
    }
}
