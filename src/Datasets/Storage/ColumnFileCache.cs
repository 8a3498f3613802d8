namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>
/// Keeps the most recently used data files open, with what has been read and checked of them, for a process that asks
/// for many small parts.
/// </summary>
/// <param name="capacity">The most files.</param>
public sealed class ColumnFileCache(int capacity) : IDisposable
{
    // For tables of results and the checksums of blocks, counted as if every column were in use.
    private const long MaxBytes = 256 << 20;

    // A table that is larger than the whole cache would drive out all else, and be driven out by the next file.
    private const long MostChargedForOne = MaxBytes / 2;

    // For the columns of sites that small queries ask for again and again: enough for those of 3M CpGs.
    private const long MaxSiteBytes = 384 << 20;

    private readonly Lock gate = new();
    private readonly Dictionary<string, LinkedListNode<Entry>> byPath = [];
    private readonly LinkedList<Entry> byRecency = [];
    private long bytes;

    internal MemoryBudget SiteBudget { get; } = new(MaxSiteBytes);

    /// <summary>Closes every file once its readers are done, which also frees the disk space of deleted ones.</summary>
    public void Clear()
    {
        lock (gate)
        {
            while (byRecency.Last is { } oldest)
            {
                Remove(oldest.Value.Path);
            }
        }
    }

    public void Dispose() => Clear();

    /// <summary>The caller disposes of the file.</summary>
    internal ColumnFile? Find(string path)
    {
        lock (gate)
        {
            if (!byPath.TryGetValue(path, out var entry) || entry.Value.File.HasFailed)
            {
                return null;
            }

            byRecency.Remove(entry);
            byRecency.AddFirst(entry);
            return entry.Value.File.Share();
        }
    }

    /// <param name="fileBytes">The most memory that the file can come to hold.</param>
    internal void Add(string path, ColumnFile file, long fileBytes)
    {
        var charged = Math.Min(fileBytes, MostChargedForOne);
        lock (gate)
        {
            Remove(path);
            while (byRecency.Last is { } oldest && (byRecency.Count >= capacity || bytes + charged > MaxBytes))
            {
                Remove(oldest.Value.Path);
            }

            byPath[path] = byRecency.AddFirst(new Entry(path, file.Share(), charged));
            bytes += charged;
        }
    }

    private void Remove(string path)
    {
        if (byPath.Remove(path, out var entry))
        {
            byRecency.Remove(entry);
            bytes -= entry.Value.Bytes;
            entry.Value.File.Dispose();
        }
    }

    private sealed record Entry(string Path, ColumnFile File, long Bytes);
}
