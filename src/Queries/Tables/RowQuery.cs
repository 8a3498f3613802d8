using Google.Protobuf;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Queries.Requests;
using PhyloEpi.Tracks.Queries.Text;

namespace PhyloEpi.Tracks.Queries.Tables;

/// <summary>A query that need only list its rows. As text, a row's columns are its message's fields.</summary>
internal abstract class RowQuery<TPage, TRow>(Dataset dataset, V1.IPagedRequest request) : TableQuery(dataset, request)
    where TPage : V1.IPage<TRow>, new()
    where TRow : IMessage
{
    /// <summary>Only for rows that begin with chrom, start and end.</summary>
    protected virtual BedFields<TRow>? Bed => null;

    public override V1.IPage Page(string token, CancellationToken cancellation)
    {
        var page = new TPage();
        Label(page, Fill(page, RowsFrom(CursorOf(token), cancellation)));
        return page;
    }

    public override IEnumerable<ReadOnlyMemory<byte>> Print(
        TextFormat format, CancellationToken cancellation = default) =>
        new TextTable<TRow>(MessageColumns.Of<TRow>(), Bed).Print(Pages<TRow>(cancellation), format);

    /// <summary>The rows from a cursor on, each with the cursor that leads back to it. The first cursor is 0.</summary>
    protected abstract IEnumerable<(long Cursor, TRow Row)> RowsFrom(long cursor, CancellationToken cancellation);

    private long? Fill(TPage page, IEnumerable<(long Cursor, TRow Row)> rows)
    {
        var bytes = 0;
        foreach (var (cursor, row) in rows)
        {
            if (page.Rows.Count == PageSize || bytes >= Limits.PageBytes)
            {
                return cursor;
            }

            page.Rows.Add(row);
            bytes += row.CalculateSize();
        }

        return null;
    }
}
