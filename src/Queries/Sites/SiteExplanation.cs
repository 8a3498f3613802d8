using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.Queries.Requests;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Queries.Sites;

/// <summary>One site's reads, with the posteriors of the paper's model worked out from its stored states.</summary>
public static class SiteExplanation
{
    private const int MostOverlapping = 256;

    public static V1.Explanation Answer(Dataset dataset, V1.ExplainRequest request)
    {
        var found = OnlySite(dataset, Places.One(dataset, request.Region, request.Interval));
        using var sites = dataset.OpenSites(found.Shard, found.Rows);
        using var calls = dataset.OpenCalls(found.Shard, found.Rows);
        int[] nodes = [.. Enumerable.Range(0, dataset.Tree.Count)];
        var site = Describe(dataset, nodes, found);
        var observed = Array.ConvertAll(nodes, node => ObservedState(sites, node));

        var parameters = dataset.Models.For(found.Shard.Chromosome.Name);
        var classifier = new SiteClassifier(dataset.Tree, parameters);
        var posterior = classifier.Posteriors([.. observed.Select(state => new[] { state })])[0];
        var cells = nodes.Select(node => new V1.CellExplanation
        {
            CellType = dataset.Tree.Names[node],
            State = site.States[node].ToString(),
            Imputed = observed[node] == MethylationState.Missing,
            PosteriorU = posterior.States[node].U,
            PosteriorP = posterior.States[node].P,
            PosteriorM = posterior.States[node].M,
            Reads = { ReadsOf(dataset, calls, node) },
        });
        return new V1.Explanation
        {
            Site = site,
            Categories = { ByCategory(posterior.RateClasses, parameters.RateCategories) },
            Cells = { cells },
            Simulated = dataset.Manifest.Simulated,
        };
    }

    private static SiteBatch OnlySite(Dataset dataset, Locus locus)
    {
        var found = new FoundSites(dataset, wantsCategory: null, limit: MostOverlapping);
        found.Search([locus], cursor: 0, CancellationToken.None);
        List<SiteBatch> sites = [.. found.Batches.SelectMany(batch => batch.Singly())];
        return sites switch
        {
            [] => throw Refusal.Unknown($"There is no site at {locus}."),
            [var only] => only,

            // Where regions overlap, one is named by its very span.
            _ => sites.Find(site => dataset.SitesAreRegions && SpanOf(dataset, site) == locus.Span)
                ?? throw Refusal.Malformed($"There are several sites at {locus}. Give the position of one."),
        };
    }

    private static Interval SpanOf(Dataset dataset, SiteBatch site)
    {
        using var row = dataset.OpenSites(site.Shard, site.Rows);
        return new Interval(row.Starts[0], row.Ends[0]);
    }

    private static V1.Site Describe(Dataset dataset, int[] nodes, SiteBatch site)
    {
        using var encoded = new WireWriter();
        new SiteEncoder(dataset, nodes, withPosteriors: dataset.HasCountModel).Write(encoded, site);
        return V1.SitePage.Parser.ParseFrom(encoded.Written).Sites[0];
    }

    private static MethylationState ObservedState(SiteShard site, int node) =>
        float.IsNaN(site.Levels(node)[0]) ? MethylationState.Missing : site.States(node)[0];

    private static V1.CategoryPosterior[] ByCategory(IEnumerable<double> rateClasses, int rateCategories)
    {
        V1.CategoryPosterior[] categories =
            [.. RateCategories.Names.Select(name => new V1.CategoryPosterior { Category = name })];
        foreach (var (rateClass, probability) in rateClasses.Index())
        {
            categories[(int)RateCategories.OfClass(rateClass, rateCategories)].Probability += probability;
        }

        return categories;
    }

    private static IEnumerable<V1.Reads> ReadsOf(Dataset dataset, CallShard site, int node)
    {
        foreach (var (index, sample) in dataset.Manifest.Samples.Index().Where(entry => entry.Item.Node == node))
        {
            var methylated = site.Methylated(index)[0];
            var total = site.Total(index)[0];
            if (total > 0)
            {
                yield return new V1.Reads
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
