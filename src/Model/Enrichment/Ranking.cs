using System.Collections;

namespace PhyloEpi.Tracks.Model.Enrichment;

/// <summary>Gives the tests of one contrast and one kind of set their q-values and their groups.</summary>
public static class Ranking
{
    // The correlation, over the changes, between being in one set and being in the other.
    private const double LeastCorrelation = 0.4;

    // Sets that hold nearly all changes have no correlation to speak of, and go by the share that they have in common.
    private const double LeastShared = 0.8;

    /// <param name="changes">All that were counted, ascending.</param>
    /// <param name="kinds">How many kinds of set share the contrast's false discovery rate, in equal parts.</param>
    /// <returns>The strongest first.</returns>
    public static SetTest[] Of(IEnumerable<SetTest> tests, int[] changes, int kinds)
    {
        SetTest[] ranked = [.. tests.OrderBy(test => test.PValue).ThenByDescending(test => test.Hits - test.Expected)];

        // Benjamini and Hochberg's.
        var qValue = 1.0;
        for (var rank = ranked.Length; rank > 0; rank--)
        {
            qValue = Math.Min(qValue, ranked[rank - 1].PValue * kinds * ranked.Length / rank);
            ranked[rank - 1] = ranked[rank - 1] with { QValue = qValue };
        }

        Group(ranked, changes);
        return ranked;
    }

    private static void Group(SetTest[] ranked, int[] changes)
    {
        List<(SetTest Test, BitArray Holds)> leaders = [];
        for (var rank = 0; rank < ranked.Length && ranked[rank].IsSignificant; rank++)
        {
            var test = ranked[rank];
            var members = Array.ConvertAll(test.Changes, change => Array.BinarySearch(changes, change));
            var leader = leaders.Find(other => AreAlike(
                members.Length, other.Test.Changes.Length, members.Count(other.Holds.Get), changes.Length)).Test;
            if (leader is null)
            {
                var holds = new BitArray(changes.Length);
                Array.ForEach(members, member => holds[member] = true);
                leaders.Add((test, holds));
            }

            ranked[rank] = test with { Group = (leader ?? test).Set };
        }
    }

    private static bool AreAlike(double inOne, double inOther, double inBoth, double all)
    {
        var covariance = (all * inBoth) - (inOne * inOther);
        var scale = Math.Sqrt(inOne * (all - inOne) * inOther * (all - inOther));
        return covariance > LeastCorrelation * scale || inBoth >= LeastShared * (inOne + inOther - inBoth);
    }
}
