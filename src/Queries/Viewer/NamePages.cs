using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Queries.Requests;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Queries.Viewer;

/// <summary>For a search without a server: all names in order, in pages, and the first name of each page.</summary>
internal static class NamePages
{
    private const int PageRows = 4096;

    public static IEnumerable<(string File, Func<byte[]> Make)> Of(Dataset dataset)
    {
        List<V1.Match[]> pages = [.. Names(dataset).OrderBy(KeyOf, StringComparer.Ordinal).Chunk(PageRows)];
        yield return ("names.bin", () => Piece.Of(new() { ["firsts"] = pages.ConvertAll(page => KeyOf(page[0])) }));
        foreach (var (number, page) in pages.Index())
        {
            yield return ($"names-{number}.bin", () => Piece.Of(new() { ["matches"] = page }));
        }
    }

    private static List<V1.Match> Names(Dataset dataset)
    {
        using var regions = dataset.OpenRegions();
        var genes =
            from gene in dataset.GeneNames.StartingWith("").GroupBy(gene => gene.Name, gene => gene.Locus)
            from locus in Places.Merge(gene)
            select MatchOf(gene.Key, locus);
        return [.. genes, .. regions.Select(region => MatchOf(region.Name!, region.Locus))];
    }

    private static V1.Match MatchOf(string name, Locus locus) =>
        new() { Name = name, Chrom = locus.Chromosome.Name, Start = locus.Span.Start, End = locus.Span.End };

    private static string KeyOf(V1.Match match) => match.Name.ToLowerInvariant();
}
