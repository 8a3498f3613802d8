using System.Text.RegularExpressions;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats.Bbi;

namespace PhyloEpi.Tracks.Precompute.Tracks;

/// <summary>A track that is yet to be written.</summary>
/// <param name="ShortLabel">For a cell type's track, what follows the cell type's name.</param>
internal sealed partial record TrackPlan(TrackKind Kind, string ShortLabel, string LongLabel, Action<Stream> Write)
{
    private const int MaxShortLabel = 17;
    private const int MaxNameInId = 40;

    public int? Node { get; init; }

    /// <summary>Null for a bigWig.</summary>
    public BedSchema? Schema { get; init; }

    /// <summary>Lines of the track's stanza in the hub.</summary>
    public Dictionary<string, string> Settings { get; init; } = [];

    public static string ShortPrefix(Manifest manifest) => manifest.Simulated ? "Sim " : "";

    public static string LongPrefix(Manifest manifest) => manifest.Simulated ? "Simulated: " : "";

    /// <summary>Each cell type's name as a hub allows it in ids, with its number where that would make two alike.</summary>
    public static string[] Tags(IReadOnlyList<string> names)
    {
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        return [.. names.Select((name, node) =>
        {
            var tag = NotAllowedInIds().Replace(name[..Math.Min(name.Length, MaxNameInId)], "_");
            while (!taken.Add(tag))
            {
                tag += $"_{node}";
            }

            return tag;
        })];
    }

    public string IdIn(string[] tags) =>
        char.ToLowerInvariant(Kind.ToString()[0]) + Kind.ToString()[1..] + (Node is { } node ? $"_{tags[node]}" : "");

    public string FileIn(string[] tags) => IdIn(tags) + (Schema is null ? ".bw" : ".bb");

    public Track ToTrack(Dataset dataset, string[] tags, string path, long bytes)
    {
        var (shortPrefix, longPrefix) = (ShortPrefix(dataset.Manifest), LongPrefix(dataset.Manifest));
        var cellType = Node is { } node ? dataset.Tree.Names[node] : null;

        // Most browsers show a flat list, so a long name gives way to the measure.
        var room = MaxShortLabel - shortPrefix.Length - ShortLabel.Length - 1;
        var shortLabel = cellType is null
            ? ShortLabel
            : $"{string.Concat(cellType.EnumerateRunes().Take(room)).TrimEnd()} {ShortLabel}";
        return new Track(IdIn(tags), Kind, cellType, shortPrefix + shortLabel, longPrefix + LongLabel, path, bytes, Schema?.Columns)
        {
            Settings = Settings,
        };
    }

    [GeneratedRegex("[^A-Za-z0-9_]")]
    private static partial Regex NotAllowedInIds();
}
