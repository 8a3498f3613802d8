using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Precompute.Ingest;

namespace PhyloEpi.Tracks.Precompute;

/// <param name="Out">The dataset's folder.</param>
public sealed record BuildOptions(StudyOptions Study, string Out)
{
    public const int DefaultShardSites = 1 << 16;
    public const string DefaultEmail = "noreply@example.org";

    /// <summary>Each takes up to 170 MiB, and this many keep the largest studies within 4 GiB.</summary>
    public static int DefaultThreads => Math.Min(Environment.ProcessorCount, 16);

    public AnalysisSettings Settings { get; init; } = new();

    /// <summary>A file of parameters to use instead of fitting.</summary>
    public string? Parameters { get; init; }

    /// <summary>The contact that UCSC requires of a hub.</summary>
    public string Email { get; init; } = DefaultEmail;

    public int Threads { get; init; } = DefaultThreads;

    /// <summary>The most sites in a shard. By default fewer for many samples, so that a shard's memory stays the same.</summary>
    public int? ShardSites { get; init; }
}

/// <summary>Hears how a build is getting on. Calls may come from any thread.</summary>
public interface IBuildProgress
{
    /// <summary>A stage begins, with this much work in units of its own.</summary>
    void Begin(string stage, long work);

    void Advance(long work);

    /// <summary>A stage is not run, since an earlier build left its result.</summary>
    void Reused(string stage);
}

/// <summary>One of several processes that share a stage's units of work.</summary>
/// <param name="Number">From 1 to <paramref name="Of"/>.</param>
public readonly record struct Job(int Number, int Of)
{
    public static Job Only => new(1, 1);

    internal IReadOnlyList<T> Share<T>(IEnumerable<T> units)
    {
        var job = this;
        return [.. units.Where((_, index) => index % job.Of == job.Number - 1)];
    }
}
