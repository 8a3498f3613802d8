using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>
/// Some or all rows of a shard in one table of sites. A column is read when it is first asked for. Its span begins with
/// the first of those rows, and is valid until the file is disposed of. It serves one thread.
/// </summary>
public abstract class ShardFile : IDisposable
{
    private protected const int KeyColumns = 2;

    private const int StartColumn = 1;
    private const int BlockRows = ColumnFile.BlockRows;

    private readonly int firstRow;
    private readonly int rowCount;

    // By column, those that had to be read. Most small queries find all of theirs in memory.
    private ColumnRows[]? columnsRead;
    private ColumnFile? file;

    /// <param name="rows">Counted in the file.</param>
    private protected ShardFile(ColumnFile file, Range rows)
    {
        this.file = file;
        (firstRow, rowCount) = rows.GetOffsetAndLength(file.Rows);
    }

    /// <summary>The 0-based position of each site's C, ascending.</summary>
    public ReadOnlySpan<int> Starts => Values<int>(StartColumn);

    private ColumnFile File => file ?? throw new ObjectDisposedException(GetType().Name);

    public void Dispose()
    {
        Interlocked.Exchange(ref file, null)?.Dispose();
        foreach (var column in columnsRead ?? [])
        {
            column.Dispose();
        }

        columnsRead = null;
        GC.SuppressFinalize(this);
    }

    internal static bool Holds(ColumnFile file, FileOfSites sites) =>
        file.Rows == sites.Sites && file.Columns > StartColumn && file.BlockHeads(StartColumn)[0] == sites.FirstStart;

    /// <summary>The shard's rows in those blocks that hold every site that shares a base with the span.</summary>
    internal static Range RowsAround(ColumnFile file, Shard shard, Interval span, int longestSite)
    {
        // Only the heads that lie in the shard are in order.
        var firstHead = (shard.FirstRow + BlockRows - 1) / BlockRows;
        var endHead = (shard.FirstRow + shard.Sites + BlockRows - 1) / BlockRows;
        var (firstInside, end) = span.SitesOverlapping(file.BlockHeads(StartColumn)[firstHead..endHead], longestSite);
        return RowOfHead(firstInside - 1)..RowOfHead(end);

        int RowOfHead(int head) => Math.Clamp(((firstHead + head) * BlockRows) - shard.FirstRow, 0, shard.Sites);
    }

    private protected ReadOnlySpan<T> Values<T>(int column)
        where T : unmanaged
    {
        if (File.Kept(column) is { } whole)
        {
            return new ColumnRows(whole, firstRow, IsRented: false).As<T>(rowCount);
        }

        columnsRead ??= new ColumnRows[File.Columns];
        if (column >= columnsRead.Length || columnsRead[column].Bytes is null)
        {
            // Every track takes its positions from the sites.
            var rows = File.Read(column, firstRow, rowCount, isPopular: column == StartColumn && this is SiteShard);
            columnsRead[column] = rows;
        }

        return columnsRead[column].As<T>(rowCount);
    }
}
