namespace PhyloEpi.Tracks.Regions;

/// <summary>Features sorted by position, for overlap and nearest-neighbour queries.</summary>
public sealed class FeatureIndex
{
    private static readonly Comparer<Feature> ByPlaceAndName = Comparer<Feature>.Create((left, right) =>
        left.Locus.CompareTo(right.Locus) is not 0 and var order ? order : string.CompareOrdinal(left.Name, right.Name));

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
            var (own, reach) = (this.features[i].Locus, this.features[furthestReaching[i - 1]].Locus);
            var isCovered = own.Chromosome.Index == reach.Chromosome.Index && own.Span.End <= reach.Span.End;
            furthestReaching[i] = isCovered ? furthestReaching[i - 1] : i;
        }
    }

    /// <summary>In genome order.</summary>
    public IReadOnlyList<Feature> All => features;

    /// <summary>The features that have a name; if none has, all of them under their positions.</summary>
    public FeatureIndex Named() => new(features.Any(feature => feature.Name.Length > 0)
        ? features.Where(feature => feature.Name.Length > 0)
        : features.Select(feature => feature with { Name = feature.Label }));

    /// <summary>The features that share a base with the locus, in genome order.</summary>
    public IReadOnlyList<Feature> Overlapping(Locus locus)
    {
        List<Feature>? found = null;
        for (var i = FirstStartingAfter(locus) - 1; IsOn(i, locus)
            && features[furthestReaching[i]].Locus.Span.End > locus.Span.Start; i--)
        {
            if (features[i].Locus.Span.Overlaps(locus.Span))
            {
                (found ??= []).Add(features[i]);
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
            return overlapping.MaxBy(feature => (feature.Locus.Span.SharedBases(locus.Span), feature.Name.Length > 0));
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

    private static bool IsInOrder(Feature[] features) =>
        Enumerable.Range(1, Math.Max(0, features.Length - 1)).All(i => ByPlaceAndName.Compare(features[i - 1], features[i]) <= 0);

    private bool IsOn(int index, Locus locus) =>
        (uint)index < features.Length && features[index].Locus.Chromosome.Index == locus.Chromosome.Index;

    private int FirstStartingAfter(Locus locus)
    {
        var (low, high) = (0, features.Length);
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            var other = features[middle].Locus;
            var isBefore = other.Chromosome.Index == locus.Chromosome.Index
                ? other.Span.Start < locus.Span.End
                : other.Chromosome.Index < locus.Chromosome.Index;
            (low, high) = isBefore ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
