using System.Collections.Concurrent;
using PhyloEpi.Tracks.Datasets.Integrity;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>Opens the Arrow files of one build, and makes sure that each is the one that its manifest means.</summary>
internal sealed class ColumnFiles(string folder, DatasetFiles files, ColumnFileCache? cache)
{
    // A build opens each shard once for each track, and with many cell types a layout takes longer than a column.
    private readonly ConcurrentDictionary<string, FileLayout> layoutsWithoutCache = [];

    /// <param name="path">Relative to the dataset's folder.</param>
    /// <param name="shard">The sites that the file must hold, if it belongs to a table of sites.</param>
    public ColumnFile Open(string path, Shard? shard = null)
    {
        var fullPath = Path.Join(folder, path);
        if (cache?.Find(fullPath) is { } cached)
        {
            return cached;
        }

        var known = layoutsWithoutCache.GetValueOrDefault(path);
        using var file = new ColumnFile(fullPath, path, known) { Budget = cache?.SiteBudget };
        if (shard is not null && !ReferenceEquals(file.Layout, known) && !ShardFile.Holds(file, shard))
        {
            throw DatasetException.Damaged(path, "it does not hold the sites that the manifest lists");
        }

        if (cache is null)
        {
            layoutsWithoutCache[path] = file.Layout;
            return file.Share();
        }

        // The columns' checksums are in the file itself, so they would pass the same table of another build.
        if (files.IsListed(path))
        {
            files.Verify(path, file.Layout.Stamp);
        }

        // Of a shard, a checksum for each block stays in memory. Its kept columns have a budget of their own.
        var checksumBytes = (long)file.Columns * sizeof(uint) * (1 + (file.Rows / ColumnFile.BlockRows));
        cache.Add(fullPath, file, shard is null ? file.Layout.Stamp.Length : checksumBytes);
        return file.Share();
    }
}
