using System.Runtime.CompilerServices;
using PhyloEpi.Tracks.Formats.Calls;

namespace PhyloEpi.Tracks.Formats.Arrays;

/// <summary>Settles from all of a table's values whether they are betas, percentages or M-values, or none.</summary>
internal sealed class ValueEvidence(CallLayout layout)
{
    /// <summary>Signals would have to differ a billionfold to pass it.</summary>
    public const int LargestMValue = 30;

    public const string Expectation = "a beta or an M-value (signals need names such as 'A1 Methylated signal' and "
        + "'A1 Unmethylated signal')";

    /// <summary>A batch correction pushes a few betas this far out of their range.</summary>
    private const double Slack = 0.25;
    private const double Few = 0.05;

    /// <summary>Even an unmethylated probe has some background, but a sound probe's p-value is next to 0.</summary>
    private const double Tiny = 0.002;
    private const int EnoughValues = 20;

    private readonly Spread[] samples = [.. layout.Samples.Select(_ => new Spread())];

    public bool AreSomeOutside => samples.Any(sample => sample.Outside > 0);

    /// <summary>False if it is none of the three.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(int sample, double value)
    {
        var spread = samples[sample];
        spread.Count++;
        spread.Tiny += value < Tiny ? 1 : 0;
        spread.Outside += value is < 0 or > 1 ? 1 : 0;
        spread.Lowest = double.MinNative(spread.Lowest, value);
        spread.Highest = double.MaxNative(spread.Highest, value);
        return value is >= -LargestMValue and <= 100;
    }

    /// <summary>The one unit of all the samples.</summary>
    public LevelUnit Settle()
    {
        var all = new Spread
        {
            Count = samples.Sum(sample => sample.Count),
            Outside = samples.Sum(sample => sample.Outside),
            Lowest = samples.Min(sample => sample.Lowest),
            Highest = samples.Max(sample => sample.Highest),
        };
        if (layout.IsUnitStated)
        {
            return all.Allows(layout.Unit) ? layout.Unit : throw Error($"{all}, which the sheet's format rules out.");
        }

        var unit = all.Unit ?? throw Error($"{all}, so they are clearly neither betas, percentages nor M-values. Give "
            + "betas, or if they are of one of those kinds, put fraction, percent or m-values in the sheet's format "
            + "column.");
        foreach (var (sample, columns) in samples.Zip(layout.Samples).Where(pair => pair.First.Count >= EnoughValues))
        {
            var whose = columns.Label == "" ? "its values" : $"the values of {Wording.Quote(columns.Label)}";
            if (sample.Unit is { } own && own != unit)
            {
                throw Error($"{whose} run from {sample.Lowest:G3} to {sample.Highest:G3}, but the table's from "
                    + $"{all.Lowest:G3} to {all.Highest:G3}. Give all samples in one unit.");
            }

            if (unit == LevelUnit.Fraction && sample.Tiny > (1 - (4 * Few)) * sample.Count)
            {
                throw Error($"{whose} are nearly all below {Tiny}, as detection p-values are. Give the betas. Only if "
                    + "these truly are, put fraction in the sheet's format column.");
            }
        }

        return unit;
    }

    private InputException Error(string problem) => InputException.In(layout.ArrayTable!.Head.Path, problem);

    private sealed class Spread
    {
        public long Count { get; set; }

        public long Tiny { get; set; }

        /// <summary>Below 0 or above 1.</summary>
        public long Outside { get; set; }

        public double Lowest { get; set; } = double.PositiveInfinity;

        public double Highest { get; set; } = double.NegativeInfinity;

        /// <summary>Null if the values are typical of none. Most M-values and percentages are outside 0 to 1.</summary>
        public LevelUnit? Unit => this switch
        {
            _ when Allows(LevelUnit.Fraction) && Outside <= Few * Count => LevelUnit.Fraction,
            _ when Outside < Count / 2 => null,
            { Lowest: < -1 - Slack, Highest: > 1 + Slack and <= LargestMValue } => LevelUnit.MValue,
            { Lowest: >= 0, Highest: > LargestMValue } => LevelUnit.Percent,
            _ => null,
        };

        public bool Allows(LevelUnit unit) => unit switch
        {
            LevelUnit.Fraction => Lowest >= -Slack && Highest <= 1 + Slack,
            LevelUnit.Percent => Lowest >= 0,
            _ => Highest <= LargestMValue && (Lowest < 0 || Highest > 1 || Count < EnoughValues),
        };

        public override string ToString() =>
            $"its values run from {Lowest:G3} to {Highest:G3}, with {Outside:N0} of {Count:N0} outside 0 to 1";
    }
}
