namespace PhyloEpi.Tracks.Model.Changes.Errors;

/// <summary>Gives changes q-values, from the scores that the same search finds where nothing changes.</summary>
internal sealed class FalseDiscoveries
{
    // Above its best few scores, the null is continued by an exponential tail.
    private const int TailScores = 20;

    // The null lacks the effects that are too faint to be seen singly, and those that already passed for changes.
    private const double Caution = 1.3;

    private readonly float[] ascending;
    private readonly double scale;
    private readonly int tailCount;
    private readonly double tailStart;
    private readonly double tailLength;

    /// <param name="scale">The study's number of sites over the null's.</param>
    public FalseDiscoveries(IEnumerable<float> nullScores, double scale)
    {
        this.scale = scale;
        ascending = [.. nullScores.Order()];
        tailCount = Math.Min(TailScores, ascending.Length);
        tailStart = tailCount < ascending.Length ? ascending[^(tailCount + 1)] : ChangeFinder.MinScore;

        // The scores are log odds, whose tail falls by e for each unit at best.
        var excess = ascending[^tailCount..].Sum(score => score - tailStart);
        tailLength = Math.Max(1, excess / Math.Max(tailCount, 1));
    }

    /// <param name="strengths">Those of the study's changes, ascending.</param>
    /// <param name="scores">Of the same changes.</param>
    public double[] QValues(float[] strengths, float[] scores)
    {
        // There may be millions, so each q-value takes the place of its doubt.
        var values = DoubtsFrom(scores);
        var qValue = 1.0;
        var nullsBelow = 0;
        for (var rank = 0; rank < strengths.Length; rank++)
        {
            var strength = strengths[rank];
            while (nullsBelow < ascending.Length && ascending[nullsBelow] < strength)
            {
                nullsBelow++;
            }

            var nullsAbove = strength > tailStart
                ? (tailCount + 1) * Math.Exp((tailStart - strength) / tailLength)
                : ascending.Length - nullsBelow + 1;

            // The null has no real change to put on a wrong branch. The changes' own odds allow for that.
            var expectedFalse = Caution * scale * nullsAbove + values[rank];
            qValue = Math.Min(qValue, expectedFalse / (strengths.Length - rank));
            values[rank] = qValue;
        }

        return values;
    }

    // By rank, the summed chances that this change and the better ones are false.
    private static double[] DoubtsFrom(float[] scores)
    {
        var doubts = new double[scores.Length];
        var sum = 0.0;
        for (var rank = scores.Length - 1; rank >= 0; rank--)
        {
            sum += 1 / (1 + Math.Exp(scores[rank]));
            doubts[rank] = sum;
        }

        return doubts;
    }
}
