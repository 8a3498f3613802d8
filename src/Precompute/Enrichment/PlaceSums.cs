using System.Numerics.Tensors;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model.Enrichment.Matching;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Precompute.Enrichment;

/// <summary>
/// Each cell type's reads and levels at places of one chromosome. The sums are whole numbers, so that they do not
/// depend on where shards end.
/// </summary>
/// <param name="places">Each with the rank of its first site.</param>
internal sealed class PlaceSums(Dataset dataset, (int First, int Sites)[] places)
{
    // What a level without counts stands for.
    private const int ReadsOfALevel = 20;

    private readonly long[][] reads = [.. dataset.Tree.Names.Select(_ => new long[places.Length])];
    private readonly long[][] levels = [.. dataset.Tree.Names.Select(_ => new long[places.Length])];

    public void Add(IEnumerable<Shard> shards)
    {
        var firstRank = 0;
        foreach (var shard in shards)
        {
            var pieces = places.Select((place, index) => new Piece(
                index, Math.Max(0, place.First - firstRank), Math.Min(shard.Sites, place.First + place.Sites - firstRank)));
            Piece[] inShard = [.. pieces.Where(piece => piece.First < piece.End)];
            AddReads(shard, inShard);
            AddLevels(shard, inShard);
            firstRank += shard.Sites;
        }
    }

    /// <summary>By node and place.</summary>
    public byte[][] Levels() => Array.ConvertAll(levels, sums =>
        sums.Select((sum, place) => (byte)(sum / places[place].Sites)).ToArray());

    /// <summary>By branch and place, the reads for each site on the side of the branch that has fewer.</summary>
    public byte[][] Depths()
    {
        var below = Array.ConvertAll(reads, own => own.ToArray());
        foreach (var branch in dataset.Tree.Branches.Reverse())
        {
            var parent = below[dataset.Tree.Parent(branch)];
            TensorPrimitives.Add<long>(parent, below[branch], parent);
        }

        var all = below[LineageTree.Root];
        return Array.ConvertAll(below, sums => sums.Select((sum, place) =>
            Survey.Amount((double)Math.Min(sum, all[place] - sum) / places[place].Sites)).ToArray());
    }

    private void AddReads(Shard shard, Piece[] pieces)
    {
        using var calls = dataset.OpenCalls(shard);
        foreach (var (index, sample) in dataset.Manifest.Samples.Index())
        {
            var totals = calls.Total(index);
            var most = sample.HasCounts ? int.MaxValue : ReadsOfALevel;
            foreach (var (place, first, end) in pieces)
            {
                foreach (var total in totals[first..end])
                {
                    reads[sample.Node][place] += Math.Min(total, most);
                }
            }
        }
    }

    private void AddLevels(Shard shard, Piece[] pieces)
    {
        using var estimates = dataset.OpenEstimates(shard);
        for (var node = 0; node < levels.Length; node++)
        {
            var values = estimates.Values(node, Estimate.Level);
            foreach (var (place, first, end) in pieces)
            {
                foreach (var level in values[first..end])
                {
                    levels[node][place] += Survey.Share(level);
                }
            }
        }
    }

    /// <summary>The rows of a shard that belong to a place.</summary>
    private readonly record struct Piece(int Place, int First, int End);
}
