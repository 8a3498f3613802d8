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

    /// <summary>Gives the q-value of any one of the study's strengths.</summary>
    public Func<float, double> QValuesAmong(IEnumerable<(float Strength, float Score)> found)
    {
        float[] strengths = [.. found.Select(change => change.Strength)];
        float[] scores = [.. found.Select(change => change.Score)];
        Array.Sort(strengths, scores);
        var qValues = QValues(strengths, DoubtsFrom(scores));
        return strength => qValues[Array.BinarySearch(strengths, strength)];
    }

    // The scores are in ascending order.
    private double[] QValues(float[] scores, double[] doubtsFrom)
    {
        var qValues = new double[scores.Length];
        var qValue = 1.0;
        var nullsBelow = 0;
        for (var rank = 0; rank < scores.Length; rank++)
        {
            var score = scores[rank];
            while (nullsBelow < ascending.Length && ascending[nullsBelow] < score)
            {
                nullsBelow++;
            }

            var nullsAbove = score > tailStart
                ? (tailCount + 1) * Math.Exp((tailStart - score) / tailLength)
                : ascending.Length - nullsBelow + 1;

            // The null has no real change to put on a wrong branch. The changes' own odds allow for that.
            var expectedFalse = Caution * scale * nullsAbove + doubtsFrom[rank];
            qValue = Math.Min(qValue, expectedFalse / (scores.Length - rank));
            qValues[rank] = qValue;
        }

        return qValues;
    }

    // By rank, the summed chances that this change and the better ones are false.
    private static double[] DoubtsFrom(float[] scores)
    {
        var doubts = new double[scores.Length + 1];
        for (var rank = scores.Length - 1; rank >= 0; rank--)
        {
            doubts[rank] = doubts[rank + 1] + 1 / (1 + Math.Exp(scores[rank]));
        }

        return doubts;
    }
}
