namespace PhyloEpi.Tracks.Model.Enrichment.Matching;

/// <summary>
/// Halves a group of places again and again, each time by the trait in which its changes are least like it. A half
/// without changes is dropped, so controls that resemble no change take no part.
/// </summary>
internal sealed class Stratifier
{
    private const int LeastPlaces = 16;
    private const int TraitValues = byte.MaxValue + 1;

    // Changes can have the group's mean and yet be unlike it, so a trait that still varies much is split too.
    private const double WeightOfSpread = 0.25;

    private readonly bool[] isChange;
    private readonly IReadOnlyList<byte[]> traits;
    private readonly double[] spreads;
    private readonly int leastPlaces;

    public Stratifier(Place[] places, int[] members, IReadOnlyList<byte[]> traits)
    {
        isChange = Array.ConvertAll(places, place => !place.IsControl);
        this.traits = traits;
        spreads = [.. traits.Select(trait => Moments(Histogram(members, trait)).Spread)];

        // Larger strata match less closely, but tell better how common a rare set is.
        leastPlaces = Math.Max(LeastPlaces, (int)Math.Sqrt(members.Length) / 4);
        Split(members, Array.FindAll(members, place => isChange[place]));
    }

    public List<Stratum> Strata { get; } = [];

    private static int[] Histogram(int[] members, byte[] trait)
    {
        var counts = new int[TraitValues];
        foreach (var place in members)
        {
            counts[trait[place]]++;
        }

        return counts;
    }

    private static (double Mean, double Spread) Moments(int[] histogram)
    {
        double count = 0, sum = 0, squares = 0;
        for (var value = 0; value < histogram.Length; value++)
        {
            count += histogram[value];
            sum += (double)histogram[value] * value;
            squares += (double)histogram[value] * value * value;
        }

        var mean = sum / count;
        return (mean, Math.Sqrt(Math.Max(0, (squares / count) - (mean * mean))));
    }

    private void Split(int[] members, int[] changes)
    {
        if (changes.Length == 0)
        {
            return;
        }

        if (BestCut(members, changes) is not var (trait, cut))
        {
            Strata.Add(new Stratum(changes, Array.FindAll(members, place => !isChange[place])));
            return;
        }

        Split(Array.FindAll(members, IsLow), Array.FindAll(changes, IsLow));
        Split(Array.FindAll(members, IsHigh), Array.FindAll(changes, IsHigh));

        bool IsLow(int place) => trait[place] <= cut;
        bool IsHigh(int place) => trait[place] > cut;
    }

    private (byte[] Trait, int Cut)? BestCut(int[] members, int[] changes)
    {
        (byte[] Trait, int Cut)? best = null;
        var greatestNeed = 0.0;
        foreach (var (trait, overallSpread) in traits.Zip(spreads))
        {
            var histogram = Histogram(members, trait);
            var (mean, spread) = Moments(histogram);
            var imbalance = Math.Abs(changes.Average(place => (double)trait[place]) - mean);
            var need = (imbalance + (WeightOfSpread * spread)) / overallSpread;
            if (need > greatestNeed && Median(histogram, members.Length) is { } cut)
            {
                (best, greatestNeed) = ((trait, cut), need);
            }
        }

        return best;
    }

    /// <summary>The last value of the lower half; null if a half would be too small.</summary>
    private int? Median(int[] histogram, int count)
    {
        int? cut = null;
        var smallerHalf = leastPlaces - 1;
        var below = 0;
        for (var value = 0; value < histogram.Length; value++)
        {
            below += histogram[value];
            if (Math.Min(below, count - below) > smallerHalf)
            {
                (cut, smallerHalf) = (value, Math.Min(below, count - below));
            }
        }

        return cut;
    }
}
