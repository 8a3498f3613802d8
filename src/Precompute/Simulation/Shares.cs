namespace PhyloEpi.Tracks.Precompute.Simulation;

internal static class Shares
{
    /// <summary>Whole numbers in proportion to the weights, which add up to the total exactly.</summary>
    public static int[] Of(int total, IReadOnlyList<int> weights)
    {
        var allWeight = Math.Max(1, weights.Sum(weight => (long)weight));
        var shares = new int[weights.Count];
        var weightSoFar = 0L;
        var givenSoFar = 0;
        for (var index = 0; index < shares.Length; index++)
        {
            weightSoFar += weights[index];
            var due = (int)((Int128)total * weightSoFar / allWeight);
            shares[index] = due - givenSoFar;
            givenSoFar = due;
        }

        return shares;
    }
}
