using Google.Protobuf.Collections;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.V1;
using Dataset = PhyloEpi.Tracks.Datasets.Dataset;

namespace PhyloEpi.Tracks.Queries.Text;

/// <summary>
/// What <c>phyloepi query</c> prints and the server sends as a download, in pieces that are each valid until the next.
/// Scripts rely on the names and the order of the columns, so new ones go last.
/// </summary>
public static class TableText
{
    private static readonly TextTable<V1.Region> RegionTable = new(
        [
            new("chrom", (line, region) => line.Text(region.Chrom)),
            new("start", (line, region) => line.Integer(region.Start)),
            new("end", (line, region) => line.Integer(region.End)),
            new("sites", (line, region) => line.Integer(region.Sites)),
            new("fast_sites", (line, region) => line.Integer(region.FastSites)),
            new("fast_fraction", (line, region) => line.Number(region.FastFraction)),
            new("name", (line, region) => line.Text(region.Name)),
            new("dynamic", (line, region) => line.Flag(region.Dynamic)),
            new("mean_rate", (line, region) => line.Number(region.MeanRate)),
            new("conservation", (line, region) => line.Number(region.Conservation)),
            new("gene", (line, region) => line.Text(region.Gene)),
            new("gene_distance", (line, region) => line.Integer(region.GeneDistance)),
            new("island", (line, region) => line.Text(region.Island)),
            new("supported", (line, region) => line.Flag(region.Supported)),
            new("supported_branches", (line, region) => line.Text(string.Join(',', region.SupportedBranches))),
        ],
        region => region.Name.Length > 0 ? region.Name : region.Dynamic ? "dynamic" : "dense",
        region => region.FastFraction);

    private static readonly TextTable<V1.Change> ChangeTable = new(
        [
            new("chrom", (line, change) => line.Text(change.Chrom)),
            new("start", (line, change) => line.Integer(change.Start)),
            new("end", (line, change) => line.Integer(change.End)),
            new("branch", (line, change) => line.Text(change.Branch)),
            new("direction", (line, change) => line.Plain(change.Direction)),
            new("sites", (line, change) => line.Integer(change.Sites)),
            new("delta", (line, change) => line.Number(change.Delta)),
            new("q_value", (line, change) => line.Number(change.QValue)),
            new("parent", (line, change) => line.Text(change.Parent)),
            new("alternative", (line, change) => line.Text(change.Alternative)),
            new("gene", (line, change) => line.Text(change.Gene)),
            new("gene_distance", (line, change) => line.Integer(change.GeneDistance)),
        ],
        change => $"{change.Branch}:{change.Direction}",
        change => change.Delta);

    public static IEnumerable<ReadOnlyMemory<byte>> Of(
        Dataset dataset, IPagedRequest request, TextFormat format, CancellationToken cancellation = default) =>
        request switch
        {
            RegionsRequest regions => RegionTable.Print(
                new RegionQuery(dataset, regions).Pages(request.PageToken, cancellation), page => page.Regions, format),
            ChangesRequest changes => ChangeTable.Print(
                new ChangeQuery(dataset, changes).Pages(request.PageToken, cancellation), page => page.Changes, format),
            _ => OfSites(dataset, (SitesRequest)request, format, cancellation),
        };

    private static IEnumerable<ReadOnlyMemory<byte>> OfSites(
        Dataset dataset, SitesRequest request, TextFormat format, CancellationToken cancellation)
    {
        var query = new SiteQuery(dataset, request);
        var cellTypes = query.CellTypes;
        var graphsLevel = request.CellTypes.Count > 0;
        if (format == TextFormat.BedGraph && graphsLevel && cellTypes.Length > 1)
        {
            throw Refusal.Malformed("A bedGraph has one value. Give one cell type for its level, or none for the rate.");
        }

        var table = new TextTable<Site>(
            [.. SiteColumns(query, cellTypes)], site => site.Category, site => graphsLevel ? site.Levels[0] : site.Rate);
        return table.Print(query.Pages(request.PageToken, cancellation), page => page.Sites, format);
    }

    private static Func<Site, RepeatedField<float>> ListOf(Estimate estimate) => estimate switch
    {
        Estimate.Level => site => site.Estimates,
        Estimate.Lower => site => site.Posteriors.Lower,
        Estimate.Upper => site => site.Posteriors.Upper,
        Estimate.ChanceU => site => site.Posteriors.PU,
        Estimate.ChanceP => site => site.Posteriors.PP,
        _ => site => site.Posteriors.PM,
    };

    private static IEnumerable<TextColumn<Site>> SiteColumns(SiteQuery query, string[] cellTypes)
    {
        yield return new("chrom", (line, site) => line.Text(site.Chrom));
        yield return new("start", (line, site) => line.Integer(site.Start));
        yield return new("end", (line, site) => line.Integer(site.End));
        yield return new("category", (line, site) => line.Plain(site.Category));
        yield return new("rate", (line, site) => line.Number(site.Rate));
        foreach (var (cell, name) in cellTypes.Index())
        {
            yield return new($"{name}.state", (line, site) => line.Letter(site.States[cell]));
            yield return new($"{name}.level", (line, site) => line.Number(site.Levels[cell]));
        }

        if (query.Dataset.HasCountModel)
        {
            yield return new("p_change", (line, site) => line.Number(site.PChange));
            foreach (var (cell, name) in cellTypes.Index())
            {
                foreach (var estimate in query.HasPosteriors ? Enum.GetValues<Estimate>() : [Estimate.Level])
                {
                    var listOf = ListOf(estimate);
                    yield return new(EstimateShard.ColumnName(name, estimate), (line, site) => line.Number(listOf(site)[cell]));
                }
            }
        }

        yield return new("adjacent_cpgs", (line, site) => line.Integer(site.AdjacentCpgs));
        yield return new("island", (line, site) => line.Flag(site.Island));
        yield return new("promoter", (line, site) => line.Text(site.Promoter));
        yield return new("gene", (line, site) => line.Text(site.Gene));
    }
}
