using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>
/// One of our Arrow files, read in place from mapped memory. A column is checked against its checksum when first used.
/// Each holder disposes of it once, and must not keep a span beyond that; the last one unmaps it.
/// </summary>
internal sealed class ColumnFile : IDisposable
{
    private readonly string path;
    private readonly string displayName;
    private readonly MemoryManager<byte> bytes;
    private readonly bool[] isVerified;
    private int holders = 1;

    /// <param name="displayName">What errors call the file: they may reach a client, so never a machine path.</param>
    /// <param name="known">From an earlier opening. It is used unless the file has changed since.</param>
    public ColumnFile(string path, string displayName, FileLayout? known = null)
    {
        (this.path, this.displayName) = (path, displayName);
        try
        {
            var stamp = Stamp();
            bytes = new MappedBytes(path);
            Layout = known is not null && known.Stamp == stamp ? known : FileLayout.Read(bytes.Memory, stamp);
            isVerified = new bool[Columns];
        }
        catch (Exception error)
        {
            // The Arrow library has no one exception for malformed input.
            ((IDisposable?)bytes)?.Dispose();
            throw DatasetException.Damaged(displayName,
                error is FileNotFoundException or DirectoryNotFoundException ? "it is missing" : "it cannot be read");
        }
    }

    public FileLayout Layout { get; }

    public int Rows => Layout.Rows;

    public int Columns => Layout.Columns.Length;

    /// <summary>Touching the mapping of a file that was since cut short would kill the process.</summary>
    public bool IsUnchangedOnDisk => Stamp() == Layout.Stamp;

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
        column < Columns && Layout.Columns[column] is { } stored
        && (isVerified[column] || (isVerified[column] = stored.IsIntactIn(bytes.GetSpan())))
            ? stored
            : throw DatasetException.Damaged(displayName, $"column {column + 1} does not match its checksum");
}
