namespace PhyloEpi.Tracks.Model.Samples;

/// <summary>
/// Finds two samples that have each other's label. The nearest sample is no guide, as related cell types are often
/// nearer than replicates. The test is whether the two differ as their cell types do, but the other way round.
/// </summary>
internal sealed class Swaps(Labels labels, Distances distances)
{
    // A reversal must be sure, or else nearly complete. Where cell types differ at few loci it cannot be both.
    private const double SureScore = 4.5;
    private const double MinReversal = 0.15;
    private const double MinScore = 2.5;
    private const double ClearReversal = 0.6;

    // The share of resamples in which the tree must prefer one way of naming the two groups.
    private const double MinPreference = 0.9;

    // Polymorphic sites are learnt from the cell types besides the two in question.
    private const int CellTypesToLearnFrom = 4;
    private const int MaxTooAlike = 12;

    /// <summary>Flags the clearest swap and sets its samples aside, until there is none.</summary>
    /// <param name="isNamedFor">Whether a sample's file is named for a cell type.</param>
    public List<Finding> Find(Func<int, int, bool> isNamedFor)
    {
        var exchanges =
            from one in labels.Trusted
            from other in labels.Trusted
            where labels.Samples[one].Node < labels.Samples[other].Node
            let reversal = ExchangeOf(one, other).Reversal(distances.Observed)
            where reversal >= MinReversal
            orderby reversal descending
            select (one, other);
        List<Finding> findings = [];
        foreach (var (one, other) in exchanges.ToList())
        {
            var exchange = ExchangeOf(one, other);
            var isOpen = !findings.Any(finding => finding.Sample == one || finding.Sample == other);
            if (isOpen && IsClear(exchange) && !HasOtherCause(exchange))
            {
                var blamed = Blame(exchange, isNamedFor);
                blamed.ForEach(finding => labels.SetAside(finding.Sample));
                findings.AddRange(blamed);
            }
        }

        return findings;
    }

    /// <summary>By node, the cell types with which a swap of replicates would go unseen.</summary>
    public int[][] TooAlike()
    {
        Distance observed = distances.Observed;
        int[] replicated = [.. labels.CellTypes.Where(node => labels.Of(node).Length > 1)];
        IEnumerable<int> Nearest(int node) => replicated.Except([node])
            .OrderBy(other => observed.Between(labels.Of(node), labels.Of(other))).Take(MaxTooAlike);
        var alike = labels.Tree.Names.Select(_ => new SortedSet<int>()).ToArray();
        foreach (var node in replicated)
        {
            foreach (var other in Nearest(node).Where(other => !WouldShow(node, other)))
            {
                alike[node].Add(other);
                alike[other].Add(node);
            }
        }

        return Array.ConvertAll(alike, others => others.ToArray());
    }

    private bool WouldShow(int node, int other)
    {
        int[] tried = [labels.Of(other)[0], labels.Of(other)[1]];
        return tried.Select(sample => ExchangeOf(labels.Of(node)[0], sample))
            .All(sound => IsClear(sound with { One = sound.Other, Other = sound.One }));
    }

    private Exchange ExchangeOf(int one, int other) =>
        new(one, other, labels.Replicates(one), labels.Replicates(other));

    private bool IsClear(Exchange exchange) => IsClear(exchange, exchange.Crosswise);

    /// <param name="crosswise">All of <see cref="Exchange.Crosswise"/>, or the part that has no other cause.</param>
    private bool IsClear(Exchange exchange, Func<Distance, double> crosswise)
    {
        Distance observed = distances.Observed;
        var reversal = exchange.Reversal(observed) * crosswise(observed) / exchange.Crosswise(observed);
        var needed = reversal >= ClearReversal ? MinScore : SureScore;
        return reversal >= MinReversal && exchange.IsMutual(observed) && distances.ZScore(crosswise) >= needed;
    }

    /// <summary>
    /// Donors and batches pair samples crosswise too, but leave the cell types' own difference in place.
    /// </summary>
    private bool HasOtherCause(Exchange exchange) =>
        (distances.ZScore(exchange.AsLabelled) >= MinScore
            && exchange.AsLabelled(distances.Observed) >= MinReversal * exchange.Crosswise(distances.Observed))
        || Follows(exchange, sample => sample.Donor)
        || Follows(exchange, sample => sample.Batch);

    /// <summary>
    /// Whether the crosswise pairs are those of a donor or batch, which either is in too few cell types to allow for,
    /// or parts the replicates of the other cell types so much that no clear swap remains.
    /// </summary>
    private bool Follows(Exchange exchange, Func<Sample, string?> groupOf)
    {
        var group = groupOf(labels.Samples[exchange.One]);
        bool IsInGroup(int sample) => groupOf(labels.Samples[sample]) == group;
        int[] pair = [exchange.One, .. exchange.OthersReplicates];
        int[] otherPair = [exchange.Other, .. exchange.OnesReplicates];
        if (!pair.All(IsInGroup) || otherPair.Any(IsInGroup))
        {
            return false;
        }

        var split = labels.CellTypes.Select(labels.Of).Where(own => own.Any(IsInGroup) && !own.All(IsInGroup)).ToList();
        var elsewhere = split.Where(own => !own.Contains(exchange.One) && !own.Contains(exchange.Other))
            .Select(own => (In: Array.FindAll(own, IsInGroup), Out: Array.FindAll(own, one => !IsInGroup(one))))
            .ToList();
        double Remainder(Distance distance) => exchange.Crosswise(distance)
            - elsewhere.Average(own => distance.Agreement(pair, otherPair, own.In, own.Out));
        return split.Count < CellTypesToLearnFrom || !IsClear(exchange, Remainder);
    }

    /// <summary>
    /// With two replicates each, swapping the other two would give the same groups. Then the cell types' relatives
    /// tell which group is which; for sisters, which have the same relatives, only the files' names can.
    /// </summary>
    private List<Finding> Blame(Exchange exchange, Func<int, int, bool> isNamedFor)
    {
        if (exchange is not { OnesReplicates: [var replicate], OthersReplicates: [var othersReplicate] })
        {
            return Flag(exchange.One, exchange.Other);
        }

        var node = labels.Samples[exchange.One].Node;
        var otherNode = labels.Samples[exchange.Other].Node;
        var preference = Preference(node, [replicate, exchange.Other], otherNode, [othersReplicate, exchange.One]);
        bool AreMisnamed(int one, int other) => isNamedFor(one, otherNode) && isNamedFor(other, node);
        if (AreMisnamed(exchange.One, exchange.Other) != AreMisnamed(replicate, othersReplicate))
        {
            preference = AreMisnamed(exchange.One, exchange.Other) ? 1 : 0;
        }

        return preference switch
        {
            >= MinPreference => Flag(exchange.One, exchange.Other),
            <= 1 - MinPreference => Flag(replicate, othersReplicate),
            _ =>
            [
                .. Flag(exchange.One, exchange.Other, Unless(replicate, othersReplicate)),
                .. Flag(replicate, othersReplicate, Unless(exchange.One, exchange.Other)),
            ],
        };
    }

    /// <summary>The share of resamples in which the groups fit these nodes better than the other way round.</summary>
    private double Preference(int node, int[] group, int otherNode, int[] otherGroup)
    {
        var relatives = labels.Relatives(node, otherNode);
        var othersRelatives = labels.Relatives(otherNode, node);
        if (!relatives.Order().SequenceEqual(othersRelatives.Order()))
        {
            return distances.Share(distance => distance.Agreement(group, otherGroup, relatives, othersRelatives) > 0);
        }

        // A tip lies beyond its only neighbour.
        double Remoteness(Distance distance, int[] samples) =>
            distance.Between(samples, relatives) - distance.Between(samples, samples) / 2;
        var isFurther = distances.Share(distance => Remoteness(distance, group) > Remoteness(distance, otherGroup));
        bool HangsOn(int tip, int host) => relatives is not [] && labels.Tree.Neighbours(tip).SequenceEqual([host]);
        return HangsOn(node, otherNode) ? isFurther : HangsOn(otherNode, node) ? 1 - isFurther : 0.5;
    }

    private string Unless(int one, int other) =>
        $", or else {labels.Samples[one].Name} with {labels.Samples[other].Name}: the tree cannot tell which";

    private List<Finding> Flag(int one, int other, string doubt = "") =>
        [Swapped(one, other, doubt), Swapped(other, one, doubt)];

    private Finding Swapped(int sample, int partner, string doubt)
    {
        var cellType = labels.CellTypeOf(partner);
        var evidence = $"looks like {cellType}, and seems swapped with {labels.Samples[partner].Name}{doubt}.";
        return new Finding(sample, SampleFault.Swapped, evidence) { LooksLike = cellType };
    }

    /// <summary>Two samples of different cell types, and the other samples of each.</summary>
    private sealed record Exchange(int One, int Other, int[] OnesReplicates, int[] OthersReplicates)
    {
        /// <summary>The cell types' distance if the two are swapped, and minus that if they are not.</summary>
        public double Crosswise(Distance distance) =>
            distance.Agreement([One], [Other], OthersReplicates, OnesReplicates);

        /// <summary>What still tells the labels apart within the crosswise pairs: nothing, after a swap.</summary>
        public double AsLabelled(Distance distance) =>
            distance.Agreement([One], OthersReplicates, OnesReplicates, [Other]);

        /// <summary>Whether both crosswise pairs are closer than the labelled pairs are on average.</summary>
        public bool IsMutual(Distance distance) =>
            Math.Max(distance.Between([One], OthersReplicates), distance.Between([Other], OnesReplicates))
            < (distance.Between([One], OnesReplicates) + distance.Between([Other], OthersReplicates)) / 2;

        /// <summary><see cref="Crosswise"/> as a correlation; NaN without replicates.</summary>
        public double Reversal(Distance distance) => OnesReplicates is [] || OthersReplicates is []
            ? double.NaN
            : Crosswise(distance)
                / Math.Sqrt(distance(One, Other) * distance.Between(OnesReplicates, OthersReplicates));
    }
}
