using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Precompute.Comparison;

namespace PhyloEpi.Tracks.Precompute.Report;

/// <summary>A sample's levels against the mean of its cell type's other replicates, where both have reads.</summary>
/// <param name="Correlation">Pearson's; null if either side never varies.</param>
internal sealed record ReplicateAgreement(long Sites, double SameState, double? Correlation)
{
    /// <summary>A larger study is sampled evenly, which leaves a share good to about 0.002.</summary>
    public const int MostSites = 100_000;

    // Levels are summed in whole units, so that the sums are exact.
    private const int Units = 1 << 20;

    // The columns of a sample's sums.
    private const int Pairs = 0;
    private const int Same = 1;
    private const int Own = 2;
    private const int Others = 3;
    private const int OwnSquared = 4;
    private const int OthersSquared = 5;
    private const int Product = 6;
    private const int Columns = 7;

    /// <summary>By sample; null for one that shares no site with a replicate.</summary>
    public static ReplicateAgreement?[] Of(Census census, EvenSample sites)
    {
        var samples = census.Dataset.Manifest.Samples.Count;
        var sums = census.Count(
            samples, Columns, (dataset, shard, own) => CompareShard(dataset, shard, sites.RowsOf(shard), own));
        return Array.ConvertAll(sums, FromSums);
    }

    private static void CompareShard(Dataset dataset, Shard shard, int[] rows, long[][] sums)
    {
        var samples = dataset.Manifest.Samples;
        var cellTypes = Enumerable.Range(0, samples.Count).GroupBy(sample => samples[sample].Node);
        using var calls = dataset.OpenCalls(shard);
        foreach (var replicates in cellTypes.Where(replicates => replicates.Count() > 1))
        {
            double[][] levels = [.. replicates.Select(sample => Levels(calls, sample, rows))];
            long[][] ownSums = [.. replicates.Select(sample => sums[sample])];
            for (var site = 0; site < rows.Length; site++)
            {
                CompareSite(levels, site, dataset.Manifest.Options.Thresholds, ownSums);
            }
        }
    }

    /// <summary>NaN where the sample has no reads.</summary>
    private static double[] Levels(CallShard calls, int sample, int[] rows)
    {
        var methylated = calls.Methylated(sample);
        var total = calls.Total(sample);
        var levels = new double[rows.Length];
        for (var index = 0; index < rows.Length; index++)
        {
            levels[index] = (double)methylated[rows[index]] / total[rows[index]];
        }

        return levels;
    }

    private static void CompareSite(double[][] levels, int site, StateThresholds thresholds, long[][] sums)
    {
        var total = 0.0;
        var covering = 0;
        foreach (var replicate in levels)
        {
            if (!double.IsNaN(replicate[site]))
            {
                total += replicate[site];
                covering++;
            }
        }

        if (covering < 2)
        {
            return;
        }

        for (var replicate = 0; replicate < levels.Length; replicate++)
        {
            var own = levels[replicate][site];
            if (!double.IsNaN(own))
            {
                var others = (total - own) / (covering - 1);
                AddPair(sums[replicate], (long)Math.Round(own * Units), (long)Math.Round(others * Units));
                sums[replicate][Same] += thresholds.StateOf(own) == thresholds.StateOf(others) ? 1 : 0;
            }
        }
    }

    private static void AddPair(long[] sums, long own, long others)
    {
        sums[Pairs]++;
        sums[Own] += own;
        sums[Others] += others;
        sums[OwnSquared] += own * own;
        sums[OthersSquared] += others * others;
        sums[Product] += own * others;
    }

    private static ReplicateAgreement? FromSums(long[] sums)
    {
        if (sums[Pairs] == 0)
        {
            return null;
        }

        var spread = Comoment(OwnSquared, Own, Own) * Comoment(OthersSquared, Others, Others);
        double? correlation = spread > 0 ? Comoment(Product, Own, Others) / Math.Sqrt(spread) : null;
        return new ReplicateAgreement(sums[Pairs], (double)sums[Same] / sums[Pairs], correlation);

        double Comoment(int product, int left, int right) =>
            (double)(((Int128)sums[Pairs] * sums[product]) - ((Int128)sums[left] * sums[right]));
    }
}
