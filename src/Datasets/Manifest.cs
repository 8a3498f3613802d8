using System.Text.Json.Serialization;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Levels;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets;

/// <summary>Everything about one build but its bulk data. It holds no machine path, and is safe to publish.</summary>
public sealed record Manifest
{
    public const string FormatName = "phyloepi-dataset";
    public const int CurrentFormatVersion = 2;

    public string Format { get; init; } = FormatName;

    public int FormatVersion { get; init; } = CurrentFormatVersion;

    public required string ToolVersion { get; init; }

    /// <summary>A hash of the inputs, the options, the tool and the results: equal ids mean equal files.</summary>
    public required string BuildId { get; init; }

    public required DateTimeOffset Built { get; init; }

    public required bool Simulated { get; init; }

    public required string Genome { get; init; }

    /// <summary>Where browsers open, as text: around the strongest change, or else the top region.</summary>
    public required string DefaultPosition { get; init; }

    public required Totals Totals { get; init; }

    /// <summary>What was assumed, skipped or doubtful, in sentences.</summary>
    public required IReadOnlyList<string> Notes { get; init; }

    /// <summary>Those of the notes that put every result in doubt. They go wherever results are shown.</summary>
    /// <remarks>For an older dataset, which lacks them, the reader sets null.</remarks>
    public IReadOnlyList<string> Warnings { get; init => field = value ?? []; } = [];

    public required AnalysisSettings Options { get; init; }

    public required IReadOnlyList<InputFile> Inputs { get; init; }

    public required IReadOnlyList<InputAccount> Rows { get; init; }

    /// <summary>In lineage order.</summary>
    public required IReadOnlyList<CellTypeEntry> CellTypes { get; init; }

    public required IReadOnlyList<Sample> Samples { get; init; }

    /// <summary>Each part's folder under <see cref="DatasetLayout.Data"/>.</summary>
    public required IReadOnlyDictionary<string, string> Parts { get; init; }

    /// <summary>The folders of the build before, which are kept so that its URLs go on working.</summary>
    public required IReadOnlyList<string> EarlierParts { get; init; }

    /// <summary>In the hub's order. A track that would be empty is left out.</summary>
    public required IReadOnlyList<Track> Tracks { get; init; }

    [JsonConverter(typeof(ChromosomeLines))]
    public required IReadOnlyList<ChromosomeEntry> Chromosomes { get; init; }

    /// <summary>
    /// Every published file but the manifest itself, by its path in the dataset's folder: the hub, and the files of
    /// <see cref="Parts"/> and <see cref="EarlierParts"/>. Older datasets have no such list.
    /// </summary>
    /// <remarks>A rebuild replaces the hub a moment before the manifest that lists it.</remarks>
    public IReadOnlyDictionary<string, FileChecksum>? Files { get; init; }

    /// <summary>Older datasets have none.</summary>
    public StudyChecks? Checks { get; init; }

    /// <summary>
    /// By node, its branch's genome-wide change of level. Null without the count model, and in older datasets.
    /// </summary>
    public IReadOnlyList<double?>? GlobalDeltas { get; init; }

    /// <summary>The names of the user's sets of features. Null if none were given.</summary>
    public IReadOnlyList<string>? FeatureSets { get; init; }

    /// <summary>Null without sets, or without the count model.</summary>
    public EnrichmentSummary? Enrichment { get; init; }

    /// <summary>The bases of the longest site, if the sites are regions; else null.</summary>
    public int? LongestRegion { get; init; }

    public bool Has(InputRole role) => Inputs.Any(input => input.Role == role);

    /// <summary>A file's place relative to the dataset's folder; null if the dataset has no such part.</summary>
    public string? PathOf(PartFile file) =>
        Parts.TryGetValue(file.Part, out var folder) ? DatasetLayout.PathOf(folder, file.Name) : null;
}

/// <summary>The choices that shape the results.</summary>
public sealed record AnalysisSettings
{
    public StateThresholds Thresholds { get; init; } = new();

    public int MinDepth { get; init; } = 1;

    public int RateCategories { get; init; } = 3;

    public bool PerChromosome { get; init; }

    /// <summary>If given, the paper's model is fitted to a sample of about this many sites.</summary>
    public int? FitSites { get; init; }

    public RegionRules Regions { get; init; } = new();

    public bool PaperOnly { get; init; }

    /// <summary>Whether the report scores imputation on hidden states.</summary>
    public bool Evaluate { get; init; }

    /// <summary>The smallest difference in level that the count model takes for a real change.</summary>
    public double MinChange { get; init; } = CountOptions.DefaultMinChange;
}

/// <param name="SitesByCategory">Invariant, slow, medium and fast.</param>
/// <param name="Changes">Significant ones; null without the count model.</param>
public sealed record Totals(
    long Sites, IReadOnlyList<long> SitesByCategory, long ImputedStates, int Regions, int DynamicRegions, int? Changes)
{
    /// <summary>How many of the significant changes have a caveat.</summary>
    public int ChangesWithCaveats { get; init; }
}

public enum InputRole
{
    Samples,
    Tree,
    Calls,
    ChromSizes,
    Reference,
    Islands,
    Repeats,
    Conservation,
    Genes,
    Parameters,
    Features,
    GeneSets,
    Motifs,
    Manifest,
}

/// <param name="File">The name alone.</param>
public sealed record InputFile(InputRole Role, string File, long Bytes, string Sha256);

/// <param name="Parent">The parent's place in the list; -1 for the root.</param>
public sealed record CellTypeEntry(string Name, int Parent);

public sealed record ChromosomeEntry(string Name, int Length, IReadOnlyList<ShardEntry> Shards);

public sealed record ShardEntry(int Sites, int Start, int End)
{
    /// <summary>Whether its rows follow those of the shard before, in that one's file.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool SharesFile { get; init; }
}
