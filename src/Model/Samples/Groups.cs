namespace PhyloEpi.Tracks.Model.Samples;

/// <summary>Geometry of groups of samples, or of cell types, from their squared distances alone.</summary>
internal static class Groups
{
    /// <summary>The mean over pairs of different members; 0 if there is no such pair.</summary>
    public static double Between(this Distance distance, ReadOnlySpan<int> some, ReadOnlySpan<int> others)
    {
        var sum = 0.0;
        var pairs = 0;
        foreach (var one in some)
        {
            foreach (var other in others)
            {
                sum += distance(one, other);
                pairs += one == other ? 0 : 1;
            }
        }

        return sum / Math.Max(pairs, 1);
    }

    /// <summary>
    /// How far a differs from b in the way that c differs from d: the inner product of a − b and c − d. Whatever is
    /// peculiar to one of the four, such as its noise, cancels.
    /// </summary>
    public static double Agreement(this Distance distance, int[] a, int[] b, int[] c, int[] d) =>
        (distance.Between(a, d) + distance.Between(b, c) - distance.Between(a, c) - distance.Between(b, d)) / 2;
}
