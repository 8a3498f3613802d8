namespace PhyloEpi.Tracks.Regions;

/// <summary>Features sorted by position, for overlap and nearest-neighbour queries.</summary>
public sealed class FeatureIndex
{
    private static readonly Comparer<Feature> ByPlaceAndName = Comparer<Feature>.Create(Compare);

    private readonly Feature[] features;

    // For each feature, the one that ends last among it and its predecessors on the chromosome.
    private readonly int[] furthestReaching;

    public FeatureIndex(IEnumerable<Feature> features)
    {
        // Those of a dataset are in order already, and its first query should not wait for a sort.
        Feature[] given = [.. features];
        this.features = IsInOrder(given) ? given : [.. given.Order(ByPlaceAndName)];
        furthestReaching = new int[this.features.Length];
        for (var i = 1; i < furthestReaching.Length; i++)
        {
            var own = this.features[i].Locus;
            var reach = this.features[furthestReaching[i - 1]].Locus;
            var isCovered = own.Chromosome.Index == reach.Chromosome.Index && own.Span.End <= reach.Span.End;
            furthestReaching[i] = isCovered ? furthestReaching[i - 1] : i;
        }
    }

    /// <summary>In genome order.</summary>
    public IReadOnlyList<Feature> All => features;

    /// <summary>The features that have a name; if none has, all of them under their positions.</summary>
    public FeatureIndex Named()
    {
        var named = features.Where(feature => feature.Name.Length > 0);
        return new(named.Any() ? named : features.Select(feature => feature with { Name = feature.Label }));
    }

    /// <summary>The features that share a base with the locus, in genome order.</summary>
    public IReadOnlyList<Feature> Overlapping(Locus locus)
    {
        List<Feature>? found = null;
        for (var i = FirstStartingAfter(locus) - 1; AnyUpToReaches(i, locus); i--)
        {
            if (features[i].Locus.Span.Overlaps(locus.Span))
            {
                found ??= [];
                found.Add(features[i]);
            }
        }

        found?.Reverse();
        return found ?? (IReadOnlyList<Feature>)Array.Empty<Feature>();
    }

    /// <summary>
    /// The feature that overlaps the locus most, else the closest on its chromosome. Among equal overlaps a named
    /// feature goes before an unnamed one; other ties go to the leftmost.
    /// </summary>
    public Feature? Nearest(Locus locus)
    {
        if (Overlapping(locus) is { Count: > 0 } overlapping)
        {
            return overlapping.MaxBy(
                feature => (feature.Locus.Span.SharedBases(locus.Span), feature.Name.Length > 0));
        }

        var next = FirstStartingAfter(locus);
        var left = IsOn(next - 1, locus) ? features[furthestReaching[next - 1]] : null;
        var right = IsOn(next, locus) ? features[next] : null;
        if (left is null || right is null)
        {
            return left ?? right;
        }

        return left.Locus.Span.GapTo(locus.Span) <= right.Locus.Span.GapTo(locus.Span) ? left : right;
    }

    private static int Compare(Feature left, Feature right)
    {
        var byPlace = left.Locus.CompareTo(right.Locus);
        return byPlace != 0 ? byPlace : string.CompareOrdinal(left.Name, right.Name);
    }

    private static bool IsInOrder(Feature[] features) =>
        features.Zip(features.Skip(1)).All(pair => Compare(pair.First, pair.Second) <= 0);

    /// <summary>Whether this feature, or one before it on the chromosome, ends beyond the locus's start.</summary>
    private bool AnyUpToReaches(int index, Locus locus) =>
        IsOn(index, locus) && features[furthestReaching[index]].Locus.Span.End > locus.Span.Start;

    private bool IsOn(int index, Locus locus) =>
        (uint)index < features.Length && features[index].Locus.Chromosome.Index == locus.Chromosome.Index;

    private int FirstStartingAfter(Locus locus)
    {
        var low = 0;
        var high = features.Length;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            var other = features[middle].Locus;
            var isBefore = other.Chromosome.Index == locus.Chromosome.Index
                ? other.Span.Start < locus.Span.End
                : other.Chromosome.Index < locus.Chromosome.Index;
            if (isBefore)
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
