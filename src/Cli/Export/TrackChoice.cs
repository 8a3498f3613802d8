using System.Text.Json;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats;

namespace PhyloEpi.Tracks.Cli.Export;

/// <summary>Tracks by their kinds or ids, in any letter case.</summary>
internal static class TrackChoice
{
    /// <param name="lists">Each may name several, with commas. With none, all tracks are chosen.</param>
    public static IReadOnlyList<Track> Of(IReadOnlyList<Track> tracks, string[] lists)
    {
        string[] words = [.. lists.SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))];
        if (Array.Find(words, word => !tracks.Any(track => Names(word, track))) is { } unknown)
        {
            throw new InputException(
                $"--tracks: the dataset has no track {Wording.Quote(unknown)}. Its kinds are "
                + $"{string.Join(", ", tracks.Select(KindOf).Distinct())}; its hub.txt has the ids.");
        }

        return words.Length == 0 ? tracks : [.. tracks.Where(track => words.Any(word => Names(word, track)))];
    }

    public static string KindOf(Track track) => JsonNamingPolicy.CamelCase.ConvertName(track.Kind.ToString());

    private static bool Names(string word, Track track) =>
        new[] { track.Id, KindOf(track) }.Contains(word, StringComparer.OrdinalIgnoreCase);
}
