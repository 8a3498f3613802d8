using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.V1;
using Dataset = PhyloEpi.Tracks.Datasets.Dataset;

namespace PhyloEpi.Tracks.Queries;

/// <summary>One site's reads, with the posteriors of the paper's model worked out from its stored states.</summary>
public static class SiteExplanation
{
    public static Explanation Answer(Dataset dataset, ExplainRequest request)
    {
        var (shard, row) = OnlySite(dataset, Places.One(dataset, request.Region, request.Interval));
        using var sites = dataset.OpenSites(shard);
        using var calls = dataset.OpenCalls(shard);
        int[] nodes = [.. Enumerable.Range(0, dataset.Tree.Count)];
        using var encoded = new WireWriter();
        new SiteEncoder(dataset, nodes, withPosteriors: dataset.HasCountModel).Write(encoded, shard, sites, [row]);
        var site = SitePage.Parser.ParseFrom(encoded.Written).Sites[0];
        var observed = Array.ConvertAll(
            nodes, node => float.IsNaN(site.Levels[node]) ? MethylationState.Missing : sites.States(node)[row]);
        var parameters = dataset.Models.For(shard.Chromosome.Name);
        var posterior = new SiteClassifier(dataset.Tree, parameters).Posteriors([.. observed.Select(state => new[] { state })])[0];
        var byCategory = posterior.RateClasses.Index()
            .ToLookup(entry => (int)RateCategories.OfClass(entry.Index, parameters.RateCategories), entry => entry.Item);
        return new Explanation
        {
            Site = site,
            Categories =
            {
                RateCategories.Names.Select((name, category) =>
                    new CategoryPosterior { Category = name, Probability = byCategory[category].Sum() }),
            },
            Cells =
            {
                nodes.Select(node => new CellExplanation
                {
                    CellType = dataset.Tree.Names[node],
                    State = site.States[node].ToString(),
                    Imputed = observed[node] == MethylationState.Missing,
                    PosteriorU = posterior.States[node].U,
                    PosteriorP = posterior.States[node].P,
                    PosteriorM = posterior.States[node].M,
                    Reads = { ReadsOf(dataset, calls, node, row) },
                }),
            },
            Simulated = dataset.Manifest.Simulated,
        };
    }

    private static (Shard Shard, int Row) OnlySite(Dataset dataset, Regions.Locus locus)
    {
        (Shard, int)[] found = [.. dataset.ShardsOverlapping(locus).SelectMany(RowsIn).Take(2)];
        return found switch
        {
            [var only] => only,
            [] => throw Refusal.Unknown($"There is no site at {locus}."),
            _ => throw Refusal.Malformed($"There are several sites at {locus}. Give the position of one."),
        };

        IEnumerable<(Shard, int)> RowsIn(Shard shard)
        {
            using var sites = dataset.OpenSites(shard);
            var (first, end) = locus.Span.SitesOverlapping(sites.Starts);
            return Enumerable.Range(first, end - first).Select(row => (shard, row));
        }
    }

    private static IEnumerable<Reads> ReadsOf(Dataset dataset, CallShard calls, int node, int row)
    {
        foreach (var (index, sample) in dataset.Manifest.Samples.Index().Where(entry => entry.Item.Node == node))
        {
            var (methylated, total) = (calls.Methylated(index)[row], calls.Total(index)[row]);
            if (total > 0)
            {
                yield return new Reads
                {
                    Sample = sample.Name,
                    Level = (double)methylated / total,
                    Methylated = sample.HasCounts ? methylated : null,
                    Total = sample.HasCounts ? total : null,
                };
            }
        }
    }
}
