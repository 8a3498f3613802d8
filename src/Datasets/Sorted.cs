namespace PhyloEpi.Tracks.Datasets;

public static class Sorted
{
    /// <summary>
    /// How many of the first <paramref name="count"/> indexes pass a test that, once failed, fails for all later ones.
    /// </summary>
    public static int CountWhile(int count, Func<int, bool> test)
    {
        var (low, high) = (0, count);
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = test(middle) ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
