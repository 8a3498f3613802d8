using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Queries.Requests;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Queries.Sites;

/// <summary>The rows of the first sites at some places, in genome order.</summary>
/// <param name="wantsCategory">By rate category; null for all.</param>
/// <param name="limit">The most sites, but for regions that start with the last one: no cursor can part them.</param>
internal sealed class FoundSites(Dataset dataset, bool[]? wantsCategory, int limit)
{
    // A page seldom needs a whole shard.
    private const int RowsPerStep = 2048;

    private int count;
    private long lastPoint = -1;

    public List<SiteBatch> Batches { get; } = [];

    /// <summary>The point of the first site beyond the limit, if there is one.</summary>
    public long? Next { get; private set; }

    /// <param name="cursor">Sites whose C lies before this point are passed over.</param>
    public void Search(IEnumerable<Locus> loci, long cursor, CancellationToken cancellation)
    {
        foreach (var locus in loci)
        {
            foreach (var shard in dataset.ShardsOverlapping(locus))
            {
                cancellation.ThrowIfCancellationRequested();
                Search(shard, locus.Span, cursor);
                if (Next is not null)
                {
                    return;
                }
            }
        }
    }

    private void Search(Shard shard, Interval span, long cursor)
    {
        var around = dataset.RowsAround(shard, span);
        for (var first = around.Start.Value; first < around.End.Value && Next is null; first += RowsPerStep)
        {
            using var sites = dataset.OpenSites(shard, first..Math.Min(first + RowsPerStep, around.End.Value));
            var starts = sites.Starts;
            var categories = wantsCategory is null ? [] : sites.Categories;
            var (firstInside, endInside) = span.SitesOverlapping(starts, dataset.LongestSite);
            var ends = dataset.SitesAreRegions ? sites.Ends : [];
            for (var index = firstInside; index < endInside && Next is null; index++)
            {
                var point = Selection.Point(shard.Chromosome, starts[index]);
                var isNew = ends.IsEmpty || (ends[index] > span.Start && IsAfterLast(shard, first + index));
                if (isNew && point >= cursor && (wantsCategory is null || wantsCategory[(int)categories[index]]))
                {
                    Add(shard, first + index, point);
                }
            }
        }
    }

    // A region may reach over several of the places.
    private bool IsAfterLast(Shard shard, int row) => Batches is not [.., var last]
        || shard.Chromosome.Index != last.Shard.Chromosome.Index
        || (shard.Number, row).CompareTo((last.Shard.Number, last.Rows.End.Value)) >= 0;

    private void Add(Shard shard, int row, long point)
    {
        if (count >= limit && point != lastPoint)
        {
            Next = point;
            return;
        }

        count++;
        lastPoint = point;
        if (Batches.Count == 0 || !Batches[^1].TryAdd(shard, row))
        {
            Batches.Add(new SiteBatch(shard, row));
        }
    }
}
