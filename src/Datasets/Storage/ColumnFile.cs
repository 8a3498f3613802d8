using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using Apache.Arrow.Ipc;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>
/// One of our Arrow files, read in place from mapped memory. A column is checked against its checksum when first used.
/// Each holder disposes of it once, and must not keep a span beyond that; the last one unmaps it.
/// </summary>
internal sealed class ColumnFile : IDisposable
{
    // Behind the magic, an Arrow file is an Arrow stream.
    private const int MagicSize = 8;

    private readonly string path;
    private readonly string displayName;
    private readonly (long Length, DateTime Written) stamp;
    private readonly MemoryManager<byte> bytes;
    private readonly StoredColumn?[] columns;
    private readonly bool[] isVerified;
    private int holders = 1;

    /// <param name="displayName">What errors call the file: they may reach a client, so never a machine path.</param>
    public ColumnFile(string path, string displayName)
    {
        (this.path, this.displayName) = (path, displayName);
        try
        {
            stamp = Stamp();
            bytes = new MappedBytes(path);
            using var reader = new ArrowStreamReader(bytes.Memory[MagicSize..]);
            var batch = reader.ReadNextRecordBatch();
            columns = [.. Enumerable.Range(0, batch.ColumnCount).Select(column => StoredColumn.Locate(batch, column, bytes.GetSpan()))];
            (isVerified, Rows) = (new bool[columns.Length], batch.Length);
        }
        catch (Exception error)
        {
            // The Arrow library has no one exception for malformed input.
            ((IDisposable?)bytes)?.Dispose();
            throw DatasetException.Damaged(displayName,
                error is FileNotFoundException or DirectoryNotFoundException ? "it is missing" : "it cannot be read");
        }
    }

    public int Rows { get; }

    public int Columns => columns.Length;

    /// <summary>Touching the mapping of a file that was since cut short would kill the process.</summary>
    public bool IsUnchangedOnDisk => Stamp() == stamp;

    public ReadOnlySpan<T> Values<T>(int column)
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(bytes.GetSpan()[Verified(column).Values])[..Rows];

    public string Text(int column, int row)
    {
        var (offsets, characters, _) = Verified(column);
        var edges = MemoryMarshal.Cast<byte, int>(bytes.GetSpan()[offsets]);
        return Encoding.UTF8.GetString(bytes.GetSpan()[characters][edges[row]..edges[row + 1]]);
    }

    public ColumnFile Share()
    {
        Interlocked.Increment(ref holders);
        return this;
    }

    public void Dispose()
    {
        if (Interlocked.Decrement(ref holders) == 0)
        {
            ((IDisposable)bytes).Dispose();
        }
    }

    private (long, DateTime) Stamp() => new FileInfo(path) is { Exists: true } file ? (file.Length, file.LastWriteTimeUtc) : default;

    private StoredColumn Verified(int column) =>
        column < Columns && columns[column] is { } stored
        && (isVerified[column] || (isVerified[column] = stored.IsIntactIn(bytes.GetSpan())))
            ? stored
            : throw DatasetException.Damaged(displayName, $"column {column + 1} does not match its checksum");
}
