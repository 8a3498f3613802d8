using System.Runtime.CompilerServices;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model;

namespace PhyloEpi.Tracks.Datasets;

/// <summary>
/// Sums over the sites that a sample covers. They are whole numbers, so no order of adding changes them.
/// </summary>
/// <param name="Levels">In parts of <see cref="ReadCounts.LevelScale"/>.</param>
public sealed record SampleTally(long Sites, long Reads, long Levels)
{
    /// <summary>One for each sample.</summary>
    public static SampleTally[] Of(Dataset dataset, int threads)
    {
        var byShard = Work.Map(dataset.Shards, threads, shard => Of(dataset, shard));
        return
        [
            .. dataset.Manifest.Samples.Select((_, sample) => new SampleTally(
                byShard.Sum(tallies => tallies[sample].Sites),
                byShard.Sum(tallies => tallies[sample].Reads),
                byShard.Sum(tallies => tallies[sample].Levels))),
        ];
    }

    public double MeanDepth() => (double)Reads / Sites;

    public double MeanLevel() => (double)Levels / ReadCounts.LevelScale / Sites;

    private static SampleTally[] Of(Dataset dataset, Shard shard)
    {
        using var calls = dataset.OpenCalls(shard);
        return [.. dataset.Manifest.Samples.Select((_, sample) => Of(calls.Methylated(sample), calls.Total(sample)))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static SampleTally Of(ReadOnlySpan<int> methylated, ReadOnlySpan<int> totals)
    {
        var sites = 0L;
        var reads = 0L;
        var levels = 0L;
        for (var site = 0; site < totals.Length; site++)
        {
            var isCovered = totals[site] > 0 ? 1 : 0;
            var level = (float)methylated[site] / (totals[site] + 1 - isCovered);
            sites += isCovered;
            reads += totals[site];
            levels += float.ConvertToIntegerNative<int>(level * ReadCounts.LevelScale);
        }

        return new SampleTally(sites, reads, levels);
    }
}
