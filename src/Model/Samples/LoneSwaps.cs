namespace PhyloEpi.Tracks.Model.Samples;

/// <summary>
/// Finds swaps between cell types that have one sample each. Only the tree can show these: each of the two sits among
/// the other's relatives. So swaps within a family go unseen.
/// </summary>
internal sealed class LoneSwaps(Labels labels, Distances distances)
{
    private const double MinScore = 3;

    // How much nearer a sample must be to the other's relatives than to its own, as a share of their distance.
    private const double MinPull = 0.25;

    public List<Finding> Find()
    {
        int[] lone = [.. labels.Trusted.Where(sample => labels.Replicates(sample) is [])];
        var candidates =
            from one in lone
            from other in lone
            where one < other
            let pull = Math.Min(RelativePull(one, other), RelativePull(other, one))
            where pull >= MinPull
            orderby pull descending
            select (one, other);
        List<Finding> findings = [];
        foreach (var (one, other) in candidates.ToList())
        {
            // A swapped sample misleads as a relative too, so each pair is judged again without those found so far.
            var isOpen = !findings.Any(finding => finding.Sample == one || finding.Sample == other);
            if (isOpen && IsClear(one, other) && IsClear(other, one))
            {
                findings.AddRange([Swapped(one, other), Swapped(other, one)]);
                labels.SetAside(one);
                labels.SetAside(other);
            }
        }

        return findings;
    }

    private int[] Relatives(int sample, int rival) =>
        labels.Relatives(labels.Samples[sample].Node, labels.Samples[rival].Node);

    private bool IsClear(int sample, int rival)
    {
        var own = Relatives(sample, rival);
        var foreign = Relatives(rival, sample);
        return RelativePull(sample, rival) >= MinPull
            && distances.ZScore(distance => Pull(distance, sample, own, foreign)) >= MinScore;
    }

    private double RelativePull(int sample, int rival)
    {
        var own = Relatives(sample, rival);
        var foreign = Relatives(rival, sample);
        Distance observed = distances.Observed;
        var areApart = own.Length > 0 && !own.Intersect(foreign).Any();
        return areApart ? Pull(observed, sample, own, foreign) / observed.Between(own, foreign) : 0;
    }

    private static double Pull(Distance distance, int sample, int[] own, int[] foreign) =>
        distance.Between([sample], own) - distance.Between([sample], foreign);

    private Finding Swapped(int sample, int partner)
    {
        var cellType = labels.CellTypeOf(partner);
        var evidence = $"fits the place of {cellType} in the tree, and {labels.Samples[partner].Name} fits its place. "
            + "Either the two are swapped or the tree is wrong.";
        return new Finding(sample, SampleFault.Swapped, evidence) { LooksLike = cellType };
    }
}
