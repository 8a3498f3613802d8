using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model.Enrichment.Matching;

namespace PhyloEpi.Tracks.Precompute.Enrichment;

/// <summary>Adds up each cell type's calls at places of one chromosome.</summary>
/// <param name="places">Each with the rank of its first site.</param>
internal sealed class PlaceSums(Dataset dataset, (int First, int Sites)[] places)
{
    // What a level without counts stands for.
    private const int ReadsOfALevel = 20;

    private readonly CallSum[][] sums = [.. places.Select(_ => new CallSum[dataset.Tree.Count])];

    /// <returns>By place and node.</returns>
    public CallSum[][] Over(IEnumerable<Shard> shards)
    {
        var firstRank = 0;
        foreach (var shard in shards)
        {
            var pieces = places.Select((place, index) => (
                Place: index,
                First: Math.Max(0, place.First - firstRank),
                End: Math.Min(shard.Sites, place.First + place.Sites - firstRank)));
            Add(shard, [.. pieces.Where(piece => piece.First < piece.End)]);
            firstRank += shard.Sites;
        }

        return sums;
    }

    private void Add(Shard shard, (int Place, int First, int End)[] pieces)
    {
        using var calls = dataset.OpenCalls(shard);
        foreach (var (index, sample) in dataset.Manifest.Samples.Index())
        {
            var methylated = calls.Methylated(index);
            var totals = calls.Total(index);
            foreach (var (place, first, end) in pieces)
            {
                ref var sum = ref sums[place][sample.Node];
                for (var site = first; site < end; site++)
                {
                    if (totals[site] is > 0 and var total)
                    {
                        sum = sum.With(sample.HasCounts ? total : ReadsOfALevel, (double)methylated[site] / total);
                    }
                }
            }
        }
    }
}
