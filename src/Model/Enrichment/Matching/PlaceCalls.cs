using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Enrichment.Matching;

/// <summary>Adds up each cell type's calls at one place, for its traits. It is one thread's workspace.</summary>
public sealed class PlaceCalls(LineageTree tree, IReadOnlyList<Sample> samples)
{
    private readonly Sample[] samples = [.. samples];

    // By node. A level is NaN where nothing on that side has reads.
    private readonly CallSum[] calls = new CallSum[tree.Count];
    private readonly long[] readsBelow = new long[tree.Count];
    private readonly double[] levelsFromBelow = new double[tree.Count];
    private readonly double[] parentLevels = new double[tree.Count];
    private readonly Mean[] around = new Mean[tree.Count];
    private int siteCount;

    /// <summary>Takes the sites from <paramref name="first"/> up to <paramref name="end"/>.</summary>
    public void Load(ReadCounts reads, int first, int end)
    {
        siteCount = end - first;
        Array.Clear(calls);
        for (var sample = 0; sample < samples.Length; sample++)
        {
            var methylated = reads.Methylated[sample].AsSpan(first..end);
            calls[samples[sample].Node].Add(methylated, reads.Total[sample].AsSpan(first..end), samples[sample]);
        }

        PassUp();
        PassDown();
    }

    public BranchTraits On(int branch)
    {
        var fewer = Math.Min(readsBelow[branch], readsBelow[LineageTree.Root] - readsBelow[branch]);
        return new BranchTraits(Trait.OfAmount((double)fewer / siteCount), Trait.OfLevel(parentLevels[branch]));
    }

    private void PassUp()
    {
        Array.Clear(around);
        for (var node = 0; node < tree.Count; node++)
        {
            readsBelow[node] = calls[node].Reads;
        }

        for (var branch = tree.Count - 1; branch > LineageTree.Root; branch--)
        {
            var parent = tree.Parent(branch);
            readsBelow[parent] += readsBelow[branch];
            levelsFromBelow[branch] = OwnOr(branch, around[branch]);
            around[parent] = around[parent].With(levelsFromBelow[branch], weight: 1);
        }
    }

    private void PassDown()
    {
        for (var branch = 1; branch < tree.Count; branch++)
        {
            var parent = tree.Parent(branch);
            parentLevels[branch] = OwnOr(parent, around[parent].With(levelsFromBelow[branch], weight: -1));
            around[branch] = around[branch].With(parentLevels[branch], weight: 1);
        }
    }

    private double OwnOr(int node, Mean neighbours) => calls[node].Calls > 0 ? calls[node].Level : neighbours.Value;

    private record struct CallSum(int Calls, long Reads, long Permille)
    {
        public readonly double Level => Permille / (1000.0 * Calls);

        public void Add(ReadOnlySpan<int> methylated, ReadOnlySpan<int> totals, Sample sample)
        {
            var readsOfCall = sample.HasCounts ? 0 : CountSource.NominalDepth;
            var readsOfTotal = sample.HasCounts ? 1 : 0;
            for (var site = 0; site < totals.Length; site++)
            {
                // Missing calls are too irregular for an `if` to be fast.
                var isCall = totals[site] > 0 ? 1 : 0;
                var level = (double)methylated[site] / (totals[site] + 1 - isCall);
                Calls += isCall;
                Reads += (readsOfCall * isCall) + (readsOfTotal * totals[site]);
                Permille += double.ConvertToIntegerNative<int>(1000 * level);
            }
        }
    }

    private readonly record struct Mean(double Sum, int Count)
    {
        public double Value => Count > 0 ? Sum / Count : double.NaN;

        public Mean With(double value, int weight) =>
            double.IsNaN(value) ? this : new(Sum + (weight * value), Count + weight);
    }
}
