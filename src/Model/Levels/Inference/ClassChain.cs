namespace PhyloEpi.Tracks.Model.Levels.Inference;

/// <summary>
/// The Markov chain of site classes along a chromosome, through which neighbours lend each other strength. A class has
/// its own levels at the root, and one of a few tempos of change. Classes of one tempo share a pass over the tree.
/// </summary>
internal static class ClassChain
{
    public const int Tempos = 3;
    public const int ClassesPerTempo = 4;
    public const int Classes = Tempos * ClassesPerTempo;

    private static readonly int[] BandEnds = [16, 64, 256, 2048];

    public static int DistanceBands => BandEnds.Length + 1;

    public static int TempoOf(int siteClass) => siteClass / ClassesPerTempo;

    /// <summary>
    /// The band of the distance to the site before. The first site counts as far from one of any class.
    /// </summary>
    public static int BandOf(int[] starts, int site)
    {
        var distance = site == 0 ? int.MaxValue : starts[site] - starts[site - 1];
        var band = 0;
        while (band < BandEnds.Length && distance > BandEnds[band])
        {
            band++;
        }

        return band;
    }

    /// <summary>The forward-backward algorithm.</summary>
    /// <param name="likelihoods">By site and class, on any scale for each site.</param>
    /// <param name="expected">If given, the expected number of each transition is added to it.</param>
    /// <returns>By site and class, the chance of the class given every <em>other</em> site, on any scale.</returns>
    public static float[] Priors(float[][][] transitions, int[] starts, float[] likelihoods, double[][][]? expected)
    {
        var priors = new float[likelihoods.Length];
        var filtered = new float[likelihoods.Length + Classes];
        filtered.AsSpan(0, Classes).Fill(1f / Classes);
        for (var site = 0; site < starts.Length; site++)
        {
            var matrix = transitions[BandOf(starts, site)];
            var prior = RowOf(priors, site);
            for (var from = 0; from < Classes; from++)
            {
                RowMath.AddScaled(prior, matrix[from], filtered[site * Classes + from]);
            }

            SetNormalisedProduct(RowOf(filtered, site + 1), prior, RowOf(likelihoods, site));
        }

        Span<float> later = stackalloc float[Classes];
        Span<float> onward = stackalloc float[Classes];
        later.Fill(1);
        for (var site = starts.Length - 1; site >= 0; site--)
        {
            var band = BandOf(starts, site);
            var prior = RowOf(priors, site);
            SetNormalisedProduct(onward, later, RowOf(likelihoods, site));
            if (expected is not null)
            {
                var before = RowOf(filtered, site);
                CountTransitions(expected[band], transitions[band], before, onward, RowMath.Dot(prior, onward));
            }

            SetNormalisedProduct(prior, prior, later);
            for (var from = 0; from < Classes; from++)
            {
                later[from] = RowMath.Dot(transitions[band][from], onward);
            }
        }

        return priors;
    }

    private static Span<float> RowOf(float[] bySite, int site) => bySite.AsSpan(site * Classes, Classes);

    private static void CountTransitions(
        double[][] expected, float[][] matrix, Span<float> before, Span<float> onward, float total)
    {
        for (var from = 0; from < Classes; from++)
        {
            var share = (double)before[from] / total;
            for (var to = 0; to < Classes; to++)
            {
                expected[from][to] += share * matrix[from][to] * onward[to];
            }
        }
    }

    private static void SetNormalisedProduct(Span<float> product, ReadOnlySpan<float> left, ReadOnlySpan<float> right)
    {
        var scale = 1 / RowMath.Dot(left, right);
        for (var index = 0; index < product.Length; index++)
        {
            product[index] = float.MaxNative(left[index] * right[index] * scale, LevelVector.Negligible);
        }
    }
}
