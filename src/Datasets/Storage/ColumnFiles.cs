using System.Collections.Concurrent;
using PhyloEpi.Tracks.Datasets.Integrity;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>Opens the Arrow files of one build, and makes sure that each is the one that its manifest means.</summary>
internal sealed class ColumnFiles(string folder, DatasetFiles files, ColumnFileCache? cache)
{
    private const long KeptBytesWithoutCache = 128 << 20;

    private readonly ConcurrentDictionary<(string Part, string File), string> fullPaths = [];

    // A build opens each shard once for each track, and with many cell types a layout takes longer than a column.
    private ConcurrentDictionary<(string Part, string File), ColumnFile> ShardsWithoutCache { get; init; } = [];

    private MemoryBudget Budget { get; init; } = cache?.SiteBudget ?? new MemoryBudget(KeptBytesWithoutCache);

    /// <summary>For a later manifest of the same build. A part never changes, so what is known holds.</summary>
    public ColumnFiles For(DatasetFiles laterFiles) =>
        new(folder, laterFiles, cache) { ShardsWithoutCache = ShardsWithoutCache, Budget = Budget };

    /// <param name="path">Relative to the dataset's folder.</param>
    public ColumnFile OpenTable(string path)
    {
        var fullPath = Path.Join(folder, path);
        if (cache?.Find(fullPath) is { } cached)
        {
            return cached;
        }

        using var file = new ColumnFile(fullPath, path);
        var valueBytes = (long)file.Rows * file.Layout.Columns.Sum(column => column.Width);
        AddToCache(file, path, valueBytes + file.Layout.Stamp.Length);
        return file.Share();
    }

    /// <param name="part">The folder of a table of sites.</param>
    public ColumnFile OpenSites(string part, FileOfSites sites)
    {
        var key = (part, sites.Name);
        var known = cache is null
            ? ShardsWithoutCache.TryGetValue(key, out var seen) && !seen.HasFailed ? seen.Share() : null
            : cache.Find(fullPaths.GetOrAdd(key, FullPathOf, folder));
        if (known is not null)
        {
            return known;
        }

        var path = DatasetLayout.PathOf(part, sites.Name);
        var fullPath = FullPathOf(key, folder);
        using var file = new ColumnFile(fullPath, path, staysOpen: cache is not null) { Budget = Budget };
        if (!ShardFile.Holds(file, sites))
        {
            throw DatasetException.Damaged(path, "it does not hold the sites that the manifest lists");
        }

        if (cache is null)
        {
            ShardsWithoutCache[key] = file.Share();
        }

        // The place and checksum of each block stay in memory. Kept columns have a budget of their own.
        AddToCache(file, path, (long)file.Columns * sizeof(long) * (1 + (file.Rows / ColumnSource.PlainBlockRows)));
        return file.Share();
    }

    private static string FullPathOf((string Part, string File) key, string folder) =>
        Path.Join(folder, DatasetLayout.PathOf(key.Part, key.File));

    private void AddToCache(ColumnFile file, string path, long mostBytes)
    {
        // The columns' checksums are in the file itself, so they would pass the same table of another build.
        if (cache is not null && files.IsListed(path))
        {
            files.Verify(path, file.Layout.Stamp);
        }

        cache?.Add(Path.Join(folder, path), file, mostBytes);
    }
}
