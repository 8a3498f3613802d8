using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;

namespace PhyloEpi.Tracks.TrackServer;

/// <summary>A folder, followed through its rebuilds. Each request looks at the manifest's date, so no watcher is needed.</summary>
internal sealed class ServedDataset
{
    private static readonly TimeSpan DamageIsRemembered = TimeSpan.FromMinutes(1);

    private readonly string manifestPath;
    private readonly ColumnFileCache files;
    private readonly TextWriter log;
    private readonly Lock reopening = new();
    private volatile State state;
    private volatile Damage? damage;

    public ServedDataset(string folder, ColumnFileCache files, TextWriter log)
    {
        (Folder, Name, this.files, this.log) = (Path.GetFullPath(folder), Dataset.NameOf(folder), files, log);
        manifestPath = Path.Combine(Folder, DatasetLayout.Manifest);
        state = Open(before: null);
    }

    public string Folder { get; }

    public string Name { get; }

    public DatasetException? OpeningError => state.Error;

    /// <summary>The build now on disk; null if it cannot be opened.</summary>
    public Dataset? Latest() => Refreshed().Build;

    /// <summary>The latest build or, for a page token of the build before, that one: its files are still there.</summary>
    public Dataset Build(string pageToken = "")
    {
        var now = Refreshed();
        var latest = now.Build ?? throw new DatasetException(DatasetFault.Damaged, now.Error!.Message);
        return now.Earlier is { } earlier && pageToken.StartsWith(earlier.Manifest.BuildId, StringComparison.Ordinal)
            ? earlier
            : latest;
    }

    /// <summary>
    /// What is known to be wrong, without reading the data: from the manifest, the tracks' sizes, and recent requests.
    /// </summary>
    public string? Problem()
    {
        var now = Refreshed();
        var cutShort = now.Build?.Manifest.Tracks.FirstOrDefault(track => !now.Build.IsWhole(track));
        return now.Error?.Message
            ?? (cutShort is null ? null : DatasetException.NotWhole(cutShort.Path).Message)
            ?? (damage is { } met && DateTime.UtcNow < met.Until ? met.Message : null);
    }

    public void ReportDamage(string message)
    {
        if (damage?.Message != message)
        {
            log.WriteLine($"warning: {Name}: {message}");
        }

        damage = new Damage(message, DateTime.UtcNow + DamageIsRemembered);
    }

    private State Refreshed()
    {
        // An error may pass without the date changing, as when permissions are put right.
        if (state is { Error: null } known && known.Written == File.GetLastWriteTimeUtc(manifestPath))
        {
            return known;
        }

        lock (reopening)
        {
            if (state is { Error: null } && state.Written == File.GetLastWriteTimeUtc(manifestPath))
            {
                return state;
            }

            state = Open(state);
            if (state.Build is { } build)
            {
                damage = null;
                files.Clear();
                log.WriteLine($"{Name}: now serving build {build.Manifest.BuildId}.");
            }

            return state;
        }
    }

    private State Open(State? before)
    {
        var written = File.GetLastWriteTimeUtc(manifestPath);
        try
        {
            var build = Dataset.Open(Folder, files);
            return new State(
                written, build, before?.Build?.Manifest.BuildId == build.Manifest.BuildId ? before.Earlier : before?.Build, null);
        }
        catch (DatasetException error)
        {
            return new State(written, null, null, error);
        }
    }

    private sealed record State(DateTime Written, Dataset? Build, Dataset? Earlier, DatasetException? Error);

    private sealed record Damage(string Message, DateTime Until);
}
