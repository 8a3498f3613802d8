using System.Runtime.InteropServices;
using PhyloEpi.Tracks.Datasets.Storage;

namespace PhyloEpi.Tracks.Queries.Sites;

/// <summary>Sites of one shard that lie near enough to each other to be read in one go.</summary>
internal sealed class SiteBatch(Shard shard, int firstRow)
{
    // Reading this many rows in vain costs about as much as another read.
    private const int MaxRowsBetween = 1024;

    private readonly List<int> offsets = [0];

    public Shard Shard => shard;

    /// <summary>From its first site through its last.</summary>
    public Range Rows => firstRow..(LastRow + 1);

    /// <summary>Where each site is among <see cref="Rows"/>, ascending.</summary>
    public ReadOnlySpan<int> Offsets => CollectionsMarshal.AsSpan(offsets);

    private int LastRow => firstRow + offsets[^1];

    public IEnumerable<SiteBatch> Singly() => offsets.Select(offset => new SiteBatch(shard, firstRow + offset));

    /// <summary>Takes a later site, unless it is too far off.</summary>
    public bool TryAdd(Shard siteShard, int row)
    {
        var isNear = ReferenceEquals(siteShard, shard) && row - LastRow <= MaxRowsBetween;
        if (isNear)
        {
            offsets.Add(row - firstRow);
        }

        return isNear;
    }
}
