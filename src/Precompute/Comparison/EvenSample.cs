using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;

namespace PhyloEpi.Tracks.Precompute.Comparison;

/// <summary>Sites taken at an even step through the genome, and so the same ones however it is cut up.</summary>
internal sealed class EvenSample
{
    private readonly Dictionary<Shard, int> firstRows = [];

    public EvenSample(Dataset dataset, long mostSites)
    {
        Stride = (int)((dataset.Manifest.Totals.Sites + mostSites - 1) / mostSites);
        long sitesBefore = 0;
        foreach (var shard in dataset.Shards)
        {
            firstRows[shard] = (int)((Stride - (sitesBefore % Stride)) % Stride);
            sitesBefore += shard.Sites;
        }
    }

    /// <summary>One site in this many is taken.</summary>
    public int Stride { get; }

    public int[] RowsOf(Shard shard)
    {
        var first = firstRows[shard];
        var count = (shard.Sites - first + Stride - 1) / Stride;
        return [.. Enumerable.Range(0, count).Select(step => first + (step * Stride))];
    }
}
