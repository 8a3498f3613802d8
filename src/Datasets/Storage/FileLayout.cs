using Apache.Arrow.Ipc;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>What an Arrow file's header says. With hundreds of cell types, reading it takes longer than reading a column.</summary>
/// <param name="Stamp">The file's size and date when it was read.</param>
internal sealed record FileLayout((long Length, DateTime Written) Stamp, int Rows, StoredColumn?[] Columns)
{
    // Behind the magic, an Arrow file is an Arrow stream.
    private const int MagicSize = 8;

    public static FileLayout Read(ReadOnlyMemory<byte> file, (long, DateTime) stamp)
    {
        using var reader = new ArrowStreamReader(file[MagicSize..]);
        var batch = reader.ReadNextRecordBatch();
        var columns = Enumerable.Range(0, batch.ColumnCount).Select(column => StoredColumn.Locate(batch, column, file.Span));
        return new FileLayout(stamp, batch.Length, [.. columns]);
    }
}
