using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;

namespace PhyloEpi.Tracks.Precompute.Report;

/// <summary>
/// Counts things over a dataset, a shard at a time. The counts are whole numbers, so no order of adding changes them.
/// </summary>
internal sealed class Census(BuildRun run, Dataset dataset)
{
    public Dataset Dataset => dataset;

    /// <summary>Sums a table of counts over the shards.</summary>
    /// <param name="count">Adds one shard to a table.</param>
    public long[][] Count(int rows, int columns, Action<Dataset, Shard, long[][]> count)
    {
        var sums = EmptyTable(rows, columns);
        run.ForEach(dataset.ShardsByFile, shards =>
        {
            var counts = EmptyTable(rows, columns);
            foreach (var shard in shards)
            {
                count(dataset, shard, counts);
            }

            lock (sums)
            {
                AddTo(sums, counts);
            }
        });
        return sums;
    }

    private static long[][] EmptyTable(int rows, int columns) =>
        [.. Enumerable.Range(0, rows).Select(_ => new long[columns])];

    private static void AddTo(long[][] sums, long[][] counts)
    {
        for (var row = 0; row < sums.Length; row++)
        {
            for (var column = 0; column < sums[row].Length; column++)
            {
                sums[row][column] += counts[row][column];
            }
        }
    }
}
