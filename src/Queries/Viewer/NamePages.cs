using PhyloEpi.Tracks.Datasets;

namespace PhyloEpi.Tracks.Queries.Viewer;

/// <summary>For a search without a server: all names in order, in pages, and the first name of each page.</summary>
internal static class NamePages
{
    private const int PageRows = 4096;

    public static IEnumerable<(string File, Func<byte[]> Make)> Of(Dataset dataset)
    {
        List<V1.Match[]> pages = [.. NameSearch.All(dataset).OrderBy(KeyOf, StringComparer.Ordinal).Chunk(PageRows)];
        yield return ("names.bin", () => Piece.Of(new() { ["firsts"] = pages.ConvertAll(page => KeyOf(page[0])) }));
        foreach (var (number, page) in pages.Index())
        {
            yield return ($"names-{number}.bin", () => Piece.Of(new() { ["matches"] = page }));
        }
    }

    private static string KeyOf(V1.Match match) => match.Name.ToLowerInvariant();
}
