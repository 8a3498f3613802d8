using System.Runtime.InteropServices;
using PhyloEpi.Tracks.V1;
using Dataset = PhyloEpi.Tracks.Datasets.Dataset;

namespace PhyloEpi.Tracks.Queries;

/// <summary>The sites at some places. Its cursor is the point of a site's C.</summary>
public sealed class SiteQuery : PagedQuery<SitePage>
{
    private readonly bool[] wantsCategory;
    private readonly SiteEncoder encoder;
    private readonly int sitesPerPage;

    public SiteQuery(Dataset dataset, SitesRequest request)
        : base(dataset, request)
    {
        wantsCategory = Choices.Categories(request.Categories);
        HasPosteriors = !request.Posteriors || dataset.HasCountModel
            ? request.Posteriors
            : throw Refusal.NoCountModel("posteriors");
        var nodes = Choices.CellTypes(dataset.Tree, request.CellTypes);
        CellTypes = Array.ConvertAll(nodes, node => dataset.Tree.Names[node]);
        encoder = new SiteEncoder(dataset, nodes, HasPosteriors);
        sitesPerPage = Math.Clamp(Limits.PageBytes / encoder.BytesPerSite, 1, PageSize);
    }

    internal bool HasPosteriors { get; }

    internal string[] CellTypes { get; }

    public override string Encode(string token, WireWriter page, CancellationToken cancellation)
    {
        var rest = Labelled(new SitePage { CellTypes = { CellTypes } }, WriteSites(page, CursorOf(token), cancellation));
        page.Fields(rest);
        return rest.NextPageToken;
    }

    // gRPC sends the bytes as they are. Every other format decodes them, so there is one way from the store to an answer.
    private protected override (SitePage Page, long? Next) Fill(long cursor, CancellationToken cancellation)
    {
        using var encoded = new WireWriter();
        var next = WriteSites(encoded, cursor, cancellation);
        var page = SitePage.Parser.ParseFrom(encoded.Written);
        page.CellTypes.Add(CellTypes);
        return (page, next);
    }

    private long? WriteSites(WireWriter page, long cursor, CancellationToken cancellation)
    {
        var (rows, room) = (new List<int>(), sitesPerPage);
        foreach (var locus in Places.From(Loci, cursor))
        {
            foreach (var shard in Dataset.ShardsOverlapping(locus))
            {
                cancellation.ThrowIfCancellationRequested();
                using var sites = Dataset.OpenSites(shard);
                var starts = sites.Starts;
                var categories = sites.Categories;
                var (row, end) = locus.Span.SitesOverlapping(starts);

                // One more than fits, to learn whether there is another page.
                for (rows.Clear(); row < end && rows.Count <= room; row++)
                {
                    if (wantsCategory[(int)categories[row]] && Places.Point(shard.Chromosome, starts[row]) >= cursor)
                    {
                        rows.Add(row);
                    }
                }

                if (Math.Min(rows.Count, room) is > 0 and var fitting)
                {
                    encoder.Write(page, shard, sites, CollectionsMarshal.AsSpan(rows)[..fitting]);
                }

                if ((room -= rows.Count) < 0)
                {
                    return Places.Point(shard.Chromosome, starts[rows[^1]]);
                }
            }
        }

        return null;
    }
}
