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

    // Members are known by their places in these.
    private readonly int[] placeNumbers;
    private readonly bool[] isControl;
    private readonly IReadOnlyList<byte[]> traits;
    private readonly double[] spreads;
    private readonly int leastPlaces;

    /// <param name="placeNumbers">Those of the places that take part.</param>
    /// <param name="traits">By trait, the value of each of those.</param>
    public Stratifier(Place[] places, int[] placeNumbers, IReadOnlyList<byte[]> traits)
    {
        int[] members = [.. Enumerable.Range(0, placeNumbers.Length)];
        this.placeNumbers = placeNumbers;
        isControl = Array.ConvertAll(placeNumbers, place => places[place].IsControl);
        this.traits = traits;
        spreads = [.. traits.Select(trait => Moments(Histogram(members, trait)).Spread)];

        // Larger strata match less closely, but tell better how common a rare set is.
        leastPlaces = Math.Max(LeastPlaces, (int)Math.Sqrt(members.Length) / 4);
        Split(members, Array.FindAll(members, member => !isControl[member]));
    }

    public List<Stratum> Strata { get; } = [];

    private static int[] Histogram(Span<int> members, byte[] trait)
    {
        var counts = new int[TraitValues];
        foreach (var place in members)
        {
            counts[trait[place]]++;
        }

        // Most traits take few values.
        return counts[..(counts.AsSpan().LastIndexOfAnyExcept(0) + 1)];
    }

    /// <summary>Moves those up to the cut to the front, each half in its order, and returns their number.</summary>
    private static int Partition(Span<int> members, byte[] trait, int cut)
    {
        var high = GC.AllocateUninitializedArray<int>(members.Length);
        int lows = 0, highs = 0;
        foreach (var place in members)
        {
            // Without a branch, which would be mispredicted half of the time.
            var isLow = trait[place] <= cut ? 1 : 0;
            members[lows] = high[highs] = place;
            lows += isLow;
            highs += 1 - isLow;
        }

        high.AsSpan(0, highs).CopyTo(members[lows..]);
        return lows;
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

    private void Split(Span<int> members, Span<int> changes)
    {
        if (changes.Length == 0)
        {
            return;
        }

        if (BestCut(members, changes) is not var (trait, cut))
        {
            var controls = Array.FindAll([.. members], member => isControl[member]);
            Strata.Add(new Stratum(NumbersOf([.. changes]), NumbersOf(controls)));
            return;
        }

        var lowMembers = Partition(members, trait, cut);
        var lowChanges = Partition(changes, trait, cut);
        Split(members[..lowMembers], changes[..lowChanges]);
        Split(members[lowMembers..], changes[lowChanges..]);
    }

    private int[] NumbersOf(int[] members) => Array.ConvertAll(members, member => placeNumbers[member]);

    private (byte[] Trait, int Cut)? BestCut(Span<int> members, Span<int> changes)
    {
        (byte[] Trait, int Cut)? best = null;
        var greatestNeed = 0.0;
        foreach (var (trait, overallSpread) in traits.Zip(spreads))
        {
            var histogram = Histogram(members, trait);
            var (mean, spread) = Moments(histogram);
            var imbalance = Math.Abs(Moments(Histogram(changes, trait)).Mean - mean);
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
