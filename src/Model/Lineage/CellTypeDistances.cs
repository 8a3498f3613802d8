using PhyloEpi.Tracks.Model.Samples;

namespace PhyloEpi.Tracks.Model.Lineage;

/// <summary>Distances between cell types that add up along the lineage, by node.</summary>
/// <param name="Sampled">The nodes that have distances.</param>
internal sealed record CellTypeDistances(Distances Distances, int[] Sampled, bool IsSaturated)
{
    // A few loci that change twice must not outvote the many that follow the lineage.
    private const double MaxInfluence = 3;

    /// <param name="leftOut">Samples that are not to count.</param>
    public static CellTypeDistances Of(SitePanel panel, int nodes, IReadOnlyCollection<int> leftOut)
    {
        var samples = panel.Samples;
        var bySample = SampleDistances.Of(panel.ProfilesWithout(leftOut), MaxInfluence);
        var usable = bySample.Comparable(Enumerable.Range(0, samples.Count).Except(leftOut));
        var replicates = usable.ToLookup(sample => samples[sample].Node);

        // Samples of one donor share its variants, so pairs from different donors are used wherever there are any.
        (int One, int Other)[] Pairs(int node, int otherNode)
        {
            var pairs = replicates[node].SelectMany(_ => replicates[otherNode], (one, other) => (one, other))
                .Where(pair => pair.one != pair.other).ToArray();
            var unrelated = Array.FindAll(pairs, pair => !HaveOneDonor(samples[pair.one], samples[pair.other]));
            return unrelated is [] ? pairs : unrelated;
        }

        var within = Enumerable.Range(0, nodes).Select(node => Pairs(node, node)).ToArray();
        var typicalPairs = TypicalPairs(within, bySample);
        double Noise(Distance distance, int node) =>
            Mean(distance, within[node] is [] ? typicalPairs : within[node]) / 2;
        var between = new Dictionary<(int, int), (int One, int Other)[]>();
        double Between(Distance distance, int node, int other)
        {
            if (!between.TryGetValue((node, other), out var pairs))
            {
                pairs = Pairs(node, other);
                between[(node, other)] = pairs;
            }

            return Mean(distance, pairs) - Noise(distance, node) - Noise(distance, other);
        }

        int[] sampled = [.. replicates.Select(cellType => cellType.Key).Order()];
        var raw = bySample.Derive(nodes, Between);
        var rate = Saturation.Rate(raw, sampled);
        var stretched = raw.Derive(nodes, (distance, one, other) => Saturation.Stretch(distance(one, other), rate));
        return new CellTypeDistances(stretched, sampled, IsSaturated: rate > 0);
    }

    private static bool HaveOneDonor(Sample one, Sample other) => one.Donor is not null && one.Donor == other.Donor;

    /// <summary>A cell type without replicates is taken to be as noisy as the median one with them.</summary>
    private static (int One, int Other)[] TypicalPairs((int One, int Other)[][] within, Distances distances)
    {
        var ranked = within.Where(pairs => pairs.Length > 0).OrderBy(pairs => Mean(distances.Observed, pairs)).ToList();
        return ranked is [] ? [] : ranked[(ranked.Count - 1) / 2];
    }

    private static double Mean(Distance distance, (int One, int Other)[] pairs)
    {
        var sum = 0.0;
        foreach (var (one, other) in pairs)
        {
            sum += distance(one, other);
        }

        return sum / Math.Max(pairs.Length, 1);
    }
}
