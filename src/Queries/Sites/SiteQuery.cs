using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Queries.Requests;
using PhyloEpi.Tracks.Queries.Tables;
using PhyloEpi.Tracks.Queries.Text;

namespace PhyloEpi.Tracks.Queries.Sites;

/// <summary>The sites at some places. Its cursor is the point of a site's C.</summary>
internal sealed class SiteQuery : TableQuery
{
    private readonly Selection selection;
    private readonly bool[]? wantsCategory;
    private readonly bool withPosteriors;
    private readonly bool namesCellTypes;
    private readonly string[] cellTypes;
    private readonly SiteEncoder encoder;

    public SiteQuery(Dataset dataset, V1.SitesRequest request)
        : base(dataset, request)
    {
        selection = Places.Resolve(dataset, request);
        wantsCategory = Choices.Categories(request.Categories);
        withPosteriors = request.Posteriors;
        if (withPosteriors && !dataset.HasCountModel)
        {
            throw Refusal.NoCountModel("posteriors");
        }

        var nodes = Choices.CellTypes(dataset.Tree, request.CellTypes);
        namesCellTypes = request.CellTypes.Count > 0;
        cellTypes = Array.ConvertAll(nodes, node => dataset.Tree.Names[node]);
        encoder = new SiteEncoder(dataset, nodes, withPosteriors);
    }

    // gRPC sends the bytes as they are. Every other format decodes them, so there is one way from store to answer.
    public override V1.IPage Page(string token, CancellationToken cancellation)
    {
        using var encoded = new WireWriter();
        Encode(token, encoded, cancellation);
        return V1.SitePage.Parser.ParseFrom(encoded.Written);
    }

    public override string Encode(string token, WireWriter page, CancellationToken cancellation)
    {
        var cursor = CursorOf(token);
        var sitesPerPage = Math.Clamp(Limits.PageBytes / encoder.BytesPerSite, 1, PageSize);
        var found = new FoundSites(Dataset, wantsCategory, sitesPerPage);
        found.Search(selection.From(cursor), cursor, cancellation);
        foreach (var batch in found.Batches)
        {
            cancellation.ThrowIfCancellationRequested();
            encoder.Write(page, batch);
        }

        var otherFields = new V1.SitePage { CellTypes = { cellTypes } };
        Label(otherFields, found.Next);
        page.Fields(otherFields);
        return otherFields.NextPageToken;
    }

    public override IEnumerable<ReadOnlyMemory<byte>> Print(TextFormat format, CancellationToken cancellation = default)
    {
        if (format == TextFormat.BedGraph && namesCellTypes && cellTypes.Length > 1)
        {
            throw Refusal.Malformed(
                "A bedGraph has one value. Give one cell type for its level, or none for the rate.");
        }

        var columns = SiteColumns.Of(Dataset, cellTypes, withPosteriors);
        var bed = new BedFields<V1.Site>(
            Name: site => site.Category, Value: site => namesCellTypes ? site.Levels[0] : site.Rate);
        return new TextTable<V1.Site>([.. columns], bed).Print(Pages<V1.Site>(cancellation), format);
    }
}
