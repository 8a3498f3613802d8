using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Queries.Requests;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Queries;

/// <summary>Finds a region by its name, and genes and probes by the beginning of theirs.</summary>
public static class NameSearch
{
    private const int UsualMatches = 20;

    public static V1.SearchResults Answer(Dataset dataset, V1.SearchRequest request)
    {
        var limit = Limits.Count("The limit", request.Limit, UsualMatches, Limits.Matches);
        var text = request.Query.Trim();
        if (text.Length == 0)
        {
            throw Refusal.Malformed("Give a query: the beginning of a name.");
        }

        using var regions = dataset.OpenRegions();
        V1.Match[] named = regions.Find(text) is { } region ? [MatchOf(region.Name!, "region", region.Locus)] : [];
        using var probeTable = dataset.OpenProbes();
        var probes = probeTable?.StartingWith(text).Select(probe => MatchOf(probe.Name, "probe", probe.Locus)) ?? [];
        return new V1.SearchResults
        {
            Matches = { named.Concat(Genes(dataset, text)).Concat(probes).Take(limit) },
            Simulated = dataset.Manifest.Simulated,
        };
    }

    /// <summary>Everything that can be found.</summary>
    internal static List<V1.Match> All(Dataset dataset)
    {
        using var regions = dataset.OpenRegions();
        using var probes = dataset.OpenProbes();
        return
        [
            .. regions.Select(region => MatchOf(region.Name!, "region", region.Locus)),
            .. Genes(dataset, prefix: ""),
            .. probes?.Select(probe => MatchOf(probe.Name, "probe", probe.Locus)) ?? [],
        ];
    }

    private static IEnumerable<V1.Match> Genes(Dataset dataset, string prefix) =>
        from gene in dataset.GeneNames.StartingWith(prefix).GroupBy(gene => gene.Name, gene => gene.Locus)
        from locus in Places.Merge(gene)
        select MatchOf(gene.Key, "gene", locus);

    private static V1.Match MatchOf(string name, string kind, Locus locus) => new()
    {
        Name = name,
        Kind = kind,
        Chrom = locus.Chromosome.Name,
        Start = locus.Span.Start,
        End = locus.Span.End,
    };
}
