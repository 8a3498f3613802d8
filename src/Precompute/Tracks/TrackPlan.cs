using System.Text.Json;
using System.Text.RegularExpressions;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats.Bbi;
using PhyloEpi.Tracks.Precompute.Hub;

namespace PhyloEpi.Tracks.Precompute.Tracks;

/// <summary>A track that is yet to be written.</summary>
internal sealed partial class TrackPlan
{
    public const int MaxShortLabel = 17;

    private const int MaxNameInId = 40;

    public required TrackKind Kind { get; init; }

    /// <summary>The cell type, or the child of the branch; null for a track of the whole tree.</summary>
    public int? Node { get; init; }

    /// <summary>For a cell type's track, what follows the cell type's name.</summary>
    public required string ShortLabel { get; init; }

    public required string LongLabel { get; init; }

    /// <summary>Null for a bigWig.</summary>
    public BedSchema? Schema { get; init; }

    public required Action<Stream> Write { get; init; }

    /// <summary>Lines of the track's stanza in the hub.</summary>
    public Dictionary<string, string> Settings { get; } = [];

    public static string ShortPrefix(Manifest manifest) => manifest.Simulated ? "Sim " : "";

    public static string LongPrefix(Manifest manifest) => manifest.Simulated ? "Simulated: " : "";

    /// <summary>A name as a hub allows it in ids.</summary>
    public static string Tag(string name) =>
        NotAllowedInIds().Replace(name[..Math.Min(name.Length, MaxNameInId)], "_");

    /// <summary>Each cell type's tag, with its number where two would be alike.</summary>
    public static string[] Tags(IReadOnlyList<string> names)
    {
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        string[] tags = [.. names.Select(Tag)];
        for (var node = 0; node < tags.Length; node++)
        {
            while (!taken.Add(tags[node]))
            {
                tags[node] += $"_{node}";
            }
        }

        return tags;
    }

    public string FileIn(string[] tags) => IdIn(tags) + (Schema is null ? ".bw" : ".bb");

    public Track ToTrack(Dataset dataset, string[] tags, string path, long bytes)
    {
        var cellType = Node is { } node ? dataset.Tree.Names[node] : null;
        var shortLabel = FullShortLabel(ShortPrefix(dataset.Manifest), dataset.Tree.Names);
        var longLabel = LongPrefix(dataset.Manifest) + LongLabel;
        return new Track(IdIn(tags), Kind, cellType, shortLabel, longLabel, path, bytes, Schema?.Columns)
        {
            Settings = Settings,
        };
    }

    private string IdIn(string[] tags)
    {
        var kind = JsonNamingPolicy.CamelCase.ConvertName(Kind.ToString());
        return Node is { } node ? $"{kind}_{tags[node]}" : kind;
    }

    private string FullShortLabel(string prefix, IReadOnlyList<string> cellTypes)
    {
        if (Node is not { } node)
        {
            return prefix + ShortLabel;
        }

        // Most browsers show a flat list, so a long name gives way to the measure.
        var room = MaxShortLabel - $"{prefix} {ShortLabel}".Length;
        return $"{prefix}{Labels.Distinct(cellTypes, room)[node]} {ShortLabel}";
    }

    [GeneratedRegex("[^A-Za-z0-9_]")]
    private static partial Regex NotAllowedInIds();
}
