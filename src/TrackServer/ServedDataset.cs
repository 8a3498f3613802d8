using Microsoft.Extensions.Logging;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Integrity;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.TrackServer.Files;

namespace PhyloEpi.Tracks.TrackServer;

/// <param name="Build">Null if the manifest cannot be read.</param>
/// <param name="Problem">Null if nothing is known to be wrong.</param>
internal sealed record Condition(string Name, Dataset? Build, string? Problem);

/// <summary>A folder, followed through its rebuilds. Each request looks at the manifest's size and date.</summary>
internal sealed class ServedDataset
{
    // A build renames its hub into place a moment before its manifest, and in between they disagree.
    private const int LooksForNewManifest = 10;
    private static readonly TimeSpan TimeBetweenLooks = TimeSpan.FromMilliseconds(50);

    private static readonly TimeSpan DamageIsRemembered = TimeSpan.FromMinutes(1);

    private readonly string folder;
    private readonly string manifestPath;
    private readonly ColumnFileCache files;
    private readonly ILogger logger;
    private readonly Lock reopening = new();
    private volatile State state;
    private volatile string? lastLogged;

    // What a request met, where looking at the file again would not show it.
    private volatile Damage? hiddenDamage;

    public ServedDataset(string folder, ColumnFileCache files, ILogger logger)
    {
        this.folder = Path.GetFullPath(folder);
        Published = new PublishedFolder(this.folder);
        Name = Dataset.NameOf(folder);
        this.files = files;
        this.logger = logger;
        manifestPath = Path.Combine(this.folder, DatasetLayout.Manifest);
        state = Open(before: null);
    }

    public PublishedFolder Published { get; }

    public string Name { get; }

    public DatasetException? OpeningError => state.Error;

    /// <summary>The build now on disk; null if it cannot be opened.</summary>
    public Dataset? Latest() => Refreshed() is { Error: null } now ? now.Build : null;

    /// <summary>The latest build or, for a page token of the build before, that one: its files are kept.</summary>
    public Dataset Build(string pageToken = "")
    {
        var now = Refreshed();
        if (now.Error is not null)
        {
            throw new DatasetException(DatasetFault.Damaged, now.Error.Message);
        }

        return now.Earlier is { } earlier && pageToken.StartsWith(earlier.Manifest.BuildId, StringComparison.Ordinal)
            ? earlier
            : now.Build!;
    }

    /// <summary>Whether a manifest with this stamp is the one that was last read, and was whole.</summary>
    public bool HasReadManifest(FileStamp stamp) => state is { Error: null } now && now.Stamp == stamp;

    /// <summary>The latest build once it passes a test, or else when a rebuild would have ended.</summary>
    public async ValueTask<Dataset> BuildOnceAsync(Func<Dataset, bool> isSettled)
    {
        var build = Build();
        for (var look = 0; look < LooksForNewManifest && !isSettled(build); look++)
        {
            await Task.Delay(TimeBetweenLooks);
            build = Build();
        }

        return build;
    }

    /// <summary>From the manifest, the size of every file, and what requests have met.</summary>
    public async Task<Condition> ConditionAsync()
    {
        try
        {
            var build = Build();
            var damage = build.Files.FindDamage();
            if (DatasetLayout.Entries.Contains(damage?.DamagedFile))
            {
                var stale = build;
                build = await BuildOnceAsync(latest => latest != stale);
                damage = build.Files.FindDamage();
            }

            var problem = damage?.Message ?? (DateTime.UtcNow < hiddenDamage?.Until ? hiddenDamage?.Message : null);
            Log(problem);
            return new Condition(Name, build, problem);
        }
        catch (DatasetException error)
        {
            Log(error.Message);
            return new Condition(Name, Build: null, error.Message);
        }
    }

    public void ReportDamage(Exception error)
    {
        Log(error.Message);
        if (error is DatasetException { DamagedFile: { } file })
        {
            state.Build?.Files.Suspect(file);
        }
        else if (error is not DatasetException)
        {
            hiddenDamage = new Damage(error.Message, DateTime.UtcNow + DamageIsRemembered);
        }
    }

    private void Log(string? problem)
    {
        if (problem is not null && problem != lastLogged)
        {
            logger.Damage(Name, problem);
        }

        lastLogged = problem;
    }

    // An error may pass without the stamp changing, as when permissions are put right.
    private bool IsCurrent(State known) => known.Error is null && known.Stamp == FileStamp.Of(manifestPath);

    private State Refreshed()
    {
        var known = state;
        if (IsCurrent(known))
        {
            return known;
        }

        lock (reopening)
        {
            if (IsCurrent(state))
            {
                return state;
            }

            state = Open(state);
            if (state.Error is null)
            {
                hiddenDamage = null;
                files.Clear();
                Published.Forget();
                logger.NewBuild(Name, state.Build!.Manifest.BuildId);
            }

            return state;
        }
    }

    private State Open(State? before)
    {
        var stamp = FileStamp.Of(manifestPath);
        try
        {
            var build = Dataset.Open(folder, files);
            var isSameBuild = before?.Build?.Manifest.BuildId == build.Manifest.BuildId;
            return new State(stamp, build, isSameBuild ? before!.Earlier : before?.Build, Error: null);
        }
        catch (DatasetException error)
        {
            return new State(stamp, before?.Build, before?.Earlier, error);
        }
    }

    /// <param name="Build">With an error, the last that could be opened.</param>
    private sealed record State(FileStamp Stamp, Dataset? Build, Dataset? Earlier, DatasetException? Error);

    private sealed record Damage(string Message, DateTime Until);
}
