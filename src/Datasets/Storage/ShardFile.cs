using System.Buffers;
using System.Runtime.InteropServices;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>
/// Some or all rows of a shard's file in one table of sites. A column is read when it is first asked for. Its span
/// begins with the first of those rows, and is valid until the file is disposed of. It serves one thread.
/// </summary>
public abstract class ShardFile : IDisposable
{
    private protected const int KeyColumns = 2;

    private const int StartColumn = 1;
    private const int BlockRows = ColumnFile.BlockRows;

    private readonly int firstRow;
    private readonly int rowCount;

    // By column, once it has been asked for.
    private readonly Source[] sources;
    private ColumnFile? file;

    private protected ShardFile(ColumnFile file, Range rows)
    {
        this.file = file;
        (firstRow, rowCount) = rows.GetOffsetAndLength(file.Rows);
        sources = new Source[file.Columns];
    }

    /// <summary>The 0-based position of each site's C, ascending.</summary>
    public ReadOnlySpan<int> Starts => Values<int>(StartColumn);

    private ColumnFile File => file ?? throw new ObjectDisposedException(GetType().Name);

    public void Dispose()
    {
        Interlocked.Exchange(ref file, null)?.Dispose();
        foreach (var source in sources)
        {
            if (source.IsRented)
            {
                ArrayPool<byte>.Shared.Return(source.Bytes!);
            }
        }

        Array.Clear(sources);
        GC.SuppressFinalize(this);
    }

    internal static bool Holds(ColumnFile file, Shard shard) =>
        file.Rows == shard.Sites && file.Columns > StartColumn && file.BlockHeads(StartColumn)[0] == shard.Span.Start;

    /// <summary>The whole blocks that hold every site that shares a base with the span.</summary>
    internal static Range RowsAround(ColumnFile file, Interval span, int longestSite)
    {
        var heads = file.BlockHeads(StartColumn);
        var (firstInside, end) = span.SitesOverlapping(heads, longestSite);
        return (Math.Max(0, firstInside - 1) * BlockRows)..Math.Min(file.Rows, end * BlockRows);
    }

    private protected static void Write(Stream stream, Chromosome chromosome, int[] starts, IEnumerable<Column> columns)
    {
        var chrom = Column.Labelled("chrom", new byte[starts.Length], [chromosome.Name]);
        Column.Write(stream, [chrom, Column.Of("start", starts), .. columns]);
    }

    private protected ReadOnlySpan<T> Values<T>(int column)
        where T : unmanaged
    {
        var source = column < sources.Length ? sources[column] : default;
        if (source.Bytes is null)
        {
            source = File.KeptValues(column, rowCount) is { } whole ? new Source(whole, firstRow) : ReadBlocks(column);
            sources[column] = source;
        }

        return MemoryMarshal.Cast<byte, T>(source.Bytes).Slice(source.RowsBefore, rowCount);
    }

    private Source ReadBlocks(int column)
    {
        var firstBlock = firstRow / BlockRows;
        var endBlock = (firstRow + rowCount + BlockRows - 1) / BlockRows;
        var size = (Math.Min(File.Rows, endBlock * BlockRows) - (firstBlock * BlockRows)) * File.WidthOf(column);
        var bytes = ArrayPool<byte>.Shared.Rent(size);
        File.ReadBlocks(column, firstBlock, bytes.AsSpan(0, size));
        return new Source(bytes, firstRow % BlockRows, IsRented: true);
    }

    /// <summary>Checked values of a column, among which are the rows.</summary>
    private readonly record struct Source(byte[]? Bytes, int RowsBefore, bool IsRented = false);
}
