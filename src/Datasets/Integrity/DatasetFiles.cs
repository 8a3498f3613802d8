using System.Collections.Concurrent;
using System.Diagnostics;

namespace PhyloEpi.Tracks.Datasets.Integrity;

/// <summary>
/// Judges whether the files of one build are as they were published. A file is read once for that, and again whenever
/// its size or date has changed. Paths are relative to the dataset's folder.
/// </summary>
public sealed class DatasetFiles
{
    // A verdict that may not last holds for this many times the time that it took to reach.
    private const int RestPerExamination = 10;

    private readonly Dataset dataset;
    private readonly ConcurrentDictionary<string, Examination> examinations = [];
    private readonly ConcurrentDictionary<string, FileStamp> soundEndings = [];
    private readonly ConcurrentDictionary<string, bool> suspects = [];
    private HashSet<string>? required;

    internal DatasetFiles(Dataset dataset) => this.dataset = dataset;

    private HashSet<string> Required => required ??= FindRequired();

    /// <summary>Whether the build is damaged without this file.</summary>
    public bool Requires(string path) => Required.Contains(path);

    /// <summary>Whether <see cref="Verify"/> would pass the file without reading it.</summary>
    public bool IsKnownIntact(string path, FileStamp stamp) =>
        examinations.TryGetValue(path, out var known)
        && known.HoldsFor(stamp)
        && known.Verdict is { IsValueCreated: true, Value.Damage: null };

    /// <summary>Throws unless the file is intact, and is the one that had this stamp.</summary>
    public void Verify(string path, FileStamp stamp)
    {
        // Callers that come at once share one reading.
        var fresh = new Examination(stamp, new Lazy<Verdict>(() => Examine(path, stamp)));
        var examination = examinations.AddOrUpdate(path, fresh, (_, known) => known.HoldsFor(stamp) ? known : fresh);
        if (examination.Verdict.Value.Damage is { } damage)
        {
            throw damage.Copy();
        }
    }

    /// <summary>Has <see cref="FindDamage"/> read a file on which a request failed, until it is found intact.</summary>
    public void Suspect(string path)
    {
        if (Requires(path) && suspects.TryAdd(path, true))
        {
            examinations.TryRemove(path, out _);
        }
    }

    /// <summary>Looks at the size of every file and at the content of suspect ones. Null if all is well.</summary>
    public DatasetException? FindDamage()
    {
        try
        {
            foreach (var path in Required)
            {
                CheckWhole(path);
            }

            foreach (var path in suspects.Keys)
            {
                Verify(path, StampOf(path));
                suspects.TryRemove(path, out _);
            }

            return null;
        }
        catch (DatasetException damage)
        {
            return damage;
        }
    }

    internal bool IsListed(string path) => ChecksumOf(path) is not null;

    internal FileStamp StampOf(string path) => FileStamp.Of(FullPathOf(path));

    /// <summary>For after a read, which a verdict covers only if the file has stayed as it was.</summary>
    internal void EnsureUnchanged(string path, FileStamp verified)
    {
        if (StampOf(path) != verified)
        {
            throw DatasetException.Changed(path);
        }
    }

    private FileChecksum? ChecksumOf(string path) => dataset.Manifest.Files?.GetValueOrDefault(path);

    // The parts of the build before may be deleted.
    private HashSet<string> FindRequired()
    {
        var manifest = dataset.Manifest;
        var earlierFolders = manifest.EarlierParts.Except(manifest.Parts.Values).ToHashSet();
        return manifest.Files is { } listed
            ? [.. listed.Keys.Where(path => !earlierFolders.Contains(Path.GetFileName(Path.GetDirectoryName(path))!))]
            : [.. UnlistedFiles.Required(dataset)];
    }

    private string FullPathOf(string path) => Path.Join(dataset.Folder, path);

    private void CheckWhole(string path)
    {
        var stamp = StampOf(path);
        if (stamp == default)
        {
            throw DatasetException.Damaged(path, "it is missing");
        }

        // Browsers could not get it, since the server follows no link.
        if (Path.GetExtension(path) is ".bw" or ".bb" && FileStamp.IsLink(new FileInfo(FullPathOf(path))))
        {
            throw DatasetException.Damaged(path, "it is a link");
        }

        if (ChecksumOf(path) is { } published)
        {
            if (stamp.Length != published.Bytes)
            {
                throw DatasetException.WrongSize(path, stamp.Length, published.Bytes);
            }
        }
        else if (soundEndings.GetValueOrDefault(path) != stamp)
        {
            UnlistedFiles.CheckWhole(dataset, path);
            soundEndings[path] = stamp;
        }
    }

    private Verdict Examine(string path, FileStamp stamp)
    {
        var began = Stopwatch.GetTimestamp();
        var mayChangeUnseen = stamp.IsFresh;
        DatasetException? damage = null;
        try
        {
            CheckWhole(path);
            CheckContent(path);
            EnsureUnchanged(path, stamp);
        }
        catch (DatasetException error)
        {
            damage = error;
        }

        // Damage can pass while the stamp stays, as when permissions are put right.
        var lasts = damage is null && !mayChangeUnseen;
        var rest = RestPerExamination * Stopwatch.GetElapsedTime(began);
        return new Verdict(damage, lasts ? DateTime.MaxValue : DateTime.UtcNow + rest);
    }

    private void CheckContent(string path)
    {
        try
        {
            if (ChecksumOf(path) is not { } published)
            {
                UnlistedFiles.CheckContent(dataset, path);
            }
            else if (FileChecksum.OfFile(FullPathOf(path)) != published)
            {
                throw DatasetException.Damaged(path, "it does not match its checksum");
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw DatasetException.Unreadable(path, error);
        }
    }

    private sealed record Verdict(DatasetException? Damage, DateTime Until);

    private sealed record Examination(FileStamp Stamp, Lazy<Verdict> Verdict)
    {
        public bool HoldsFor(FileStamp stamp) =>
            stamp == Stamp && (!Verdict.IsValueCreated || DateTime.UtcNow < Verdict.Value.Until);
    }
}
