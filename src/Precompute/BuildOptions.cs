using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Precompute.Enrichment;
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

    public SetOptions Sets { get; init; } = SetOptions.None;

    /// <summary>A file of parameters to use instead of fitting.</summary>
    public string? Parameters { get; init; }

    /// <summary>The contact that UCSC requires of a hub.</summary>
    public string Email { get; init; } = DefaultEmail;

    public int Threads { get; init; } = DefaultThreads;

    /// <summary>
    /// The most sites in a shard. By default fewer for many samples, so that a shard's memory stays the same.
    /// </summary>
    public int? ShardSites { get; init; }
}
