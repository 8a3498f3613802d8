namespace PhyloEpi.Tracks.Datasets;

public static class Sorted
{
    /// <summary>
    /// How many indexes below <paramref name="count"/> pass a test that, once failed, fails for all later ones.
    /// </summary>
    public static int CountWhile(int count, Func<int, bool> test)
    {
        var low = 0;
        var high = count;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            if (test(middle))
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }
}
