using System.Globalization;
using Google.Protobuf;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Queries.Requests;
using PhyloEpi.Tracks.Queries.Text;

namespace PhyloEpi.Tracks.Queries.Tables;

/// <summary>
/// A checked question whose answer comes in pages. A page's token names the build and a cursor, which is a place in the
/// answer. So nothing is held between pages, and any server can go on from a token.
/// </summary>
public abstract class TableQuery
{
    private const int UsualPageSize = 1000;

    private protected TableQuery(Dataset dataset, V1.IPagedRequest request)
    {
        Dataset = dataset;
        PageSize = Limits.Count("The page size", request.PageSize, UsualPageSize, Limits.PageSize);
        FirstToken = request.PageToken;
    }

    public Dataset Dataset { get; }

    /// <summary>Whether one page can take long enough to be worth limiting and caching.</summary>
    public virtual bool IsHeavy => false;

    private protected int PageSize { get; }

    private protected string FirstToken { get; }

    /// <param name="token">Empty for the first page.</param>
    public abstract V1.IPage Page(string token, CancellationToken cancellation);

    /// <summary>Writes that page as protobuf, and returns the next one's token.</summary>
    public virtual string Encode(string token, WireWriter page, CancellationToken cancellation)
    {
        var message = Page(token, cancellation);
        page.Fields(message);
        return message.NextPageToken;
    }

    /// <summary>
    /// All pages as <c>phyloepi query</c> prints them and the server sends them. A piece is valid until the next.
    /// </summary>
    public abstract IEnumerable<ReadOnlyMemory<byte>> Print(
        TextFormat format, CancellationToken cancellation = default);

    /// <param name="next">The cursor of the first row that did not fit, if there is one.</param>
    private protected void Label(V1.IPage page, long? next)
    {
        page.NextPageToken = next is null ? "" : $"{Dataset.Manifest.BuildId}.{next}";
        page.Simulated = Dataset.Manifest.Simulated;
    }

    private protected long CursorOf(string token)
    {
        if (token.Length == 0)
        {
            return 0;
        }

        if (token.Split('.') is not [var build, var digits]
            || !long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var cursor))
        {
            throw Refusal.Malformed("The page token is not one of ours. Pass an earlier page's token as it came.");
        }

        return build == Dataset.Manifest.BuildId
            ? cursor
            : throw Refusal.Malformed(
                "The page token is from another build of the dataset. Begin again from the first page.");
    }

    /// <summary>At least one, even if it is empty.</summary>
    private protected IEnumerable<V1.IPage<TRow>> Pages<TRow>(CancellationToken cancellation)
        where TRow : IMessage
    {
        var token = FirstToken;
        do
        {
            cancellation.ThrowIfCancellationRequested();
            var page = Page(token, cancellation);
            token = page.NextPageToken;
            yield return (V1.IPage<TRow>)page;
        }
        while (token.Length > 0);
    }
}
