using PhyloEpi.Tracks.Regions;
using PhyloEpi.Tracks.V1;
using Dataset = PhyloEpi.Tracks.Datasets.Dataset;

namespace PhyloEpi.Tracks.Queries;

public static class NameSearch
{
    private const int UsualMatches = 20;

    public static SearchResults Answer(Dataset dataset, SearchRequest request)
    {
        var limit = Limits.Count("The limit", request.Limit, UsualMatches, Limits.Matches);
        var text = request.Query.Trim() is { Length: > 0 } given
            ? given
            : throw Refusal.Malformed("Give a query: the beginning of a name.");
        using var regions = dataset.OpenRegions();
        Match[] named = regions.Find(text) is { } region ? [MatchOf(region.Name!, "region", region.Locus)] : [];
        var genes =
            from gene in dataset.GeneNames.StartingWith(text).GroupBy(gene => gene.Name, gene => gene.Locus)
            from locus in Places.Merge(gene)
            select MatchOf(gene.Key, "gene", locus);
        return new SearchResults { Matches = { named.Concat(genes).Take(limit) }, Simulated = dataset.Manifest.Simulated };
    }

    private static Match MatchOf(string name, string kind, Locus locus) =>
        new() { Name = name, Kind = kind, Chrom = locus.Chromosome.Name, Start = locus.Span.Start, End = locus.Span.End };
}
