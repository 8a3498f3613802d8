namespace PhyloEpi.Tracks.Model.Samples;

internal static class Spread
{
    /// <summary>At most so many of the items, at even steps.</summary>
    public static int[] Evenly(int[] items, int count) => items.Length <= count
        ? items
        : [.. Enumerable.Range(0, count).Select(index => items[(long)index * items.Length / count])];

    /// <summary>
    /// The middle value, or the lower of two, so that one faulty sample of two is not the norm. NaN for none.
    /// </summary>
    public static double Typical(IEnumerable<double> values)
    {
        double[] known = [.. values.Where(double.IsFinite)];
        Array.Sort(known);
        return known.Length == 0 ? double.NaN : known[(known.Length - 1) / 2];
    }
}
