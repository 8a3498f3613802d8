using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Noise;

/// <summary>
/// Learns overdispersion and the correlation of neighbours from the differences between replicates. A cell type without
/// replicates is compared with its relatives instead. Some real differences then count as noise, which errs towards
/// fewer calls.
/// </summary>
internal static class NoiseFit
{
    // What is assumed without data, and how many differences that is worth.
    private const double DefaultDispersion = 0.02;
    private const double PriorWeight = 30;
    private const double TypicalSampling = 0.03;

    private const int Rounds = 8;

    // A lone sample gets a dispersion of its own if that is this many times the usual one.
    private const double ClearlyNoisier = 2;

    /// <returns>The dispersions are by node.</returns>
    public static (float[] Dispersions, NeighbourCorrelation Correlation) Fit(
        LineageTree tree, IReadOnlyList<Sample> samples, ReadCounts[] stretches)
    {
        int[] inLineageOrder = [.. Enumerable.Range(0, samples.Count).OrderBy(sample => samples[sample].Node)];
        var neighbours = inLineageOrder.Zip(inLineageOrder.Skip(1));
        Pair[] pairs = [.. neighbours.Select(pair => new Pair(samples, pair.First, pair.Second, stretches))];
        var replicates = Array.FindAll(pairs, pair => pair.AreReplicates);
        var usual = replicates.Length > 0 ? Dispersion(replicates, DefaultDispersion) : UsualAmongRelatives(pairs);
        var dispersions = Arrays.Of(tree.Count, node => DispersionOf(node, pairs, usual));
        if (replicates.Length > 0)
        {
            return (dispersions, CorrelationFit.Fit(RunsOf(replicates, dispersions)));
        }

        // Real changes are regional too, so without replicates this is only an upper bound.
        var bound = CorrelationFit.Fit(RunsOf(pairs, dispersions));
        var assumed = CorrelationFit.Default;
        return (dispersions, new(Math.Min(bound.Share, assumed.Share), Math.Min(bound.Range, assumed.Range)));
    }

    private static float DispersionOf(int node, Pair[] pairs, float usual)
    {
        var own = Array.FindAll(pairs, pair => pair.FirstNode == node || pair.SecondNode == node);
        if (own.Any(pair => pair.AreReplicates))
        {
            return Dispersion(own.Where(pair => pair.AreReplicates), usual);
        }

        if (own.Length == 0)
        {
            return usual;
        }

        // A pair's dispersion is the mean of its two samples'. A noisy library raises every pair that it is in.
        var inferred = 2 * own.Min(pair => Dispersion([pair], usual)) - usual;
        return inferred > ClearlyNoisier * usual ? Math.Min(inferred, (float)ReadNoise.MaxDispersion) : usual;
    }

    // The median, so that one noisy library does not set the noise of all.
    private static float UsualAmongRelatives(Pair[] pairs)
    {
        var pooled = Dispersion(pairs, DefaultDispersion);
        float[] ascending = [.. pairs.Select(pair => Dispersion([pair], pooled)).Order()];
        return ascending.Length == 0 ? pooled : ascending[(ascending.Length - 1) / 2];
    }

    private static IEnumerable<(List<PairDifference>, float)> RunsOf(Pair[] pairs, float[] dispersions) =>
        from pair in pairs
        from run in pair.Runs
        select (run, (dispersions[pair.FirstNode] + dispersions[pair.SecondNode]) / 2);

    // The dispersion at which the errors have unit variance, by iterated weighted moments.
    private static float Dispersion(IEnumerable<Pair> pairs, double prior)
    {
        PairDifference[] differences = [.. pairs.SelectMany(pair => pair.Noise)];
        var dispersion = prior;
        for (var round = 0; round < Rounds; round++)
        {
            var information = PriorWeight / Math.Pow(dispersion + TypicalSampling, 2);
            var slope = information * (prior - dispersion);
            foreach (var difference in differences)
            {
                var error = difference.Error(dispersion);
                var sensitivity = (2 - difference.Sampling) / difference.Variance(dispersion);
                slope += sensitivity * (error * error - 1);
                information += sensitivity * sensitivity;
            }

            dispersion = Math.Clamp(dispersion + slope / information, ReadNoise.MinDispersion, ReadNoise.MaxDispersion);
        }

        return (float)dispersion;
    }

    /// <summary>Two samples that are next to each other in lineage order.</summary>
    private sealed class Pair(IReadOnlyList<Sample> samples, int first, int second, ReadCounts[] stretches)
    {
        private List<PairDifference>[]? runs;

        public int FirstNode { get; } = samples[first].Node;

        public int SecondNode { get; } = samples[second].Node;

        public bool AreReplicates => FirstNode == SecondNode;

        /// <summary>By stretch.</summary>
        public List<PairDifference>[] Runs =>
            runs ??= Array.ConvertAll(stretches, reads => PairDifference.Between(reads, first, second));

        public IEnumerable<PairDifference> Noise =>
            Runs.SelectMany(run => run).Where(difference => AreReplicates || difference.IsQuiet);
    }
}
