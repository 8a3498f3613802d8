using System.Globalization;
using PhyloEpi.Tracks.V1;
using Dataset = PhyloEpi.Tracks.Datasets.Dataset;

namespace PhyloEpi.Tracks.Queries;

/// <summary>
/// A checked question whose answer comes in pages. A page's token names the build and a place in the answer, so nothing is
/// held between pages and any server can go on from it.
/// </summary>
public abstract class PagedQuery<TPage>
    where TPage : IPage
{
    private const int UsualPageSize = 1000;

    private protected PagedQuery(Dataset dataset, IPagedRequest request)
    {
        Dataset = dataset;
        PageSize = Limits.Count("The page size", request.PageSize, UsualPageSize, Limits.PageSize);
        Loci = Places.Resolve(dataset, request.Region, request.Gene, request.Intervals);
        IsWholeGenome = request is { Region: "", Gene: "", Intervals: [] };
    }

    public Dataset Dataset { get; }

    /// <summary>Whether one page can take long enough to be worth limiting and caching.</summary>
    public virtual bool IsHeavy => false;

    private protected int PageSize { get; }

    private protected IReadOnlyList<Regions.Locus> Loci { get; }

    private protected bool IsWholeGenome { get; }

    /// <param name="token">Empty for the first page.</param>
    public TPage Page(string token, CancellationToken cancellation = default)
    {
        var (page, next) = Fill(CursorOf(token), cancellation);
        return Labelled(page, next);
    }

    /// <summary>Writes that page as protobuf, and returns the next one's token.</summary>
    public virtual string Encode(string token, WireWriter page, CancellationToken cancellation)
    {
        var message = Page(token, cancellation);
        page.Fields(message);
        return message.NextPageToken;
    }

    /// <summary>At least one, even if it is empty.</summary>
    public IEnumerable<TPage> Pages(string token = "", CancellationToken cancellation = default)
    {
        do
        {
            cancellation.ThrowIfCancellationRequested();
            var page = Page(token, cancellation);
            token = page.NextPageToken;
            yield return page;
        }
        while (token.Length > 0);
    }

    /// <summary>The rows from a cursor on, and the cursor of the first row that did not fit.</summary>
    private protected abstract (TPage Page, long? Next) Fill(long cursor, CancellationToken cancellation);

    private protected long? Take<TRow, TMessage>(
        IEnumerable<(long Cursor, TRow Row)> rows, Func<TRow, TMessage> describe, ICollection<TMessage> page)
        where TMessage : Google.Protobuf.IMessage
    {
        var bytes = 0;
        foreach (var (cursor, row) in rows)
        {
            if (page.Count == PageSize || bytes >= Limits.PageBytes)
            {
                return cursor;
            }

            var message = describe(row);
            page.Add(message);
            bytes += message.CalculateSize();
        }

        return null;
    }

    private protected TPage Labelled(TPage page, long? next)
    {
        page.NextPageToken = next is null ? "" : $"{Dataset.Manifest.BuildId}.{next}";
        page.Simulated = Dataset.Manifest.Simulated;
        return page;
    }

    private protected long CursorOf(string token) => token.Split('.') switch
    {
        [""] => 0,
        [var build, var digits] when long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var cursor) =>
            build == Dataset.Manifest.BuildId
                ? cursor
                : throw Refusal.Malformed("The page token is from another build of the dataset. Begin again from the first page."),
        _ => throw Refusal.Malformed("The page token is not one of ours. Pass an earlier page's token as it came."),
    };
}
