using System.Buffers;
using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using PhyloEpi.Tracks.Datasets.Integrity;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>
/// Reads the columns of one Arrow file, whole or in blocks. Bytes are copied out of the file and checked before they
/// are unpacked, so nothing that happens to the file can change a value or harm the process.
/// </summary>
internal sealed class ColumnSource : IDisposable
{
    /// <summary>The rows in a block of a column that is not compressed.</summary>
    public const int PlainBlockRows = 256;

    // In a compressed file, a buffer begins with the size of its values, or with this if they are not packed.
    private const long NotPacked = -1;

    private readonly string path;
    private readonly string displayName;
    private readonly SafeFileHandle? handle;
    private readonly Blocks?[] blocksByColumn;
    private volatile bool hasFailed;

    /// <param name="displayName">What errors call the file: they may reach a client, so never a machine path.</param>
    /// <param name="staysOpen">If not, each read opens the file, and there is nothing to dispose of.</param>
    public ColumnSource(string path, string displayName, bool staysOpen)
    {
        this.path = path;
        this.displayName = displayName;
        SafeFileHandle? opened = null;
        try
        {
            opened = Open();
            Layout = FileLayout.Read(opened, FileStamp.Of(opened));
            handle = staysOpen ? opened : null;
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            throw DatasetException.Unreadable(displayName, error);
        }
        finally
        {
            if (handle is null)
            {
                opened?.Dispose();
            }
        }

        blocksByColumn = new Blocks[Layout.Columns.Length];
    }

    public FileLayout Layout { get; }

    public bool HasFailed => hasFailed;

    public void Dispose() => handle?.Dispose();

    public StoredColumn Stored(int column) =>
        column < Layout.Columns.Length ? Layout.Columns[column] : throw Failure($"it has no column {column + 1}");

    public int BytesOf(int column) => Checked((long)Layout.Rows * Stored(column).Width);

    /// <summary>A column of numbers, which fills the target.</summary>
    public void ReadWhole(int column, Span<byte> target)
    {
        using var values = ReadVerified(column, target.Length);
        Unpack(values.Bytes, values.IsPacked, target);
    }

    public (byte[] Edges, byte[] Characters) ReadTexts(int column)
    {
        var stored = Stored(column);
        var edges = new byte[Checked((long)BytesOf(column) + stored.Width)];
        using var storedEdges = Read(stored.Values, edges.Length);

        // The characters of a compressed file say how many they are. Others leave that to the last edge.
        int? size = Layout.IsCompressed ? null : MemoryMarshal.Cast<byte, int>(storedEdges.Bytes)[^1];
        using var storedText = Read(stored.Characters!.Value, size);
        Require(Column.Checksum(storedEdges.Bytes, storedText.Bytes) == stored.Checksum, column);
        Unpack(storedEdges.Bytes, storedEdges.IsPacked, edges);
        var characters = new byte[Checked(MemoryMarshal.Cast<byte, int>(edges.AsSpan())[^1])];
        Unpack(storedText.Bytes, storedText.IsPacked, characters);
        return (edges, characters);
    }

    public int BlockRowsOf(int column) => BlocksOf(column).Rows;

    /// <summary>A column's blocks from the first up to the end, which fill the target.</summary>
    public void ReadBlocks(int column, int first, int end, Span<byte> target)
    {
        var blocks = BlocksOf(column);
        using var copy = Copy(blocks.Start + blocks.Edges[first], blocks.Edges[end] - blocks.Edges[first]);
        var rest = copy.Bytes;
        for (var block = first; block < end; block++)
        {
            var size = blocks.Edges[block + 1] - blocks.Edges[block];
            Require((uint)XxHash3.HashToUInt64(rest[..size]) == blocks.Checksums[block], column);
            rest = rest[size..];
        }

        Unpack(copy.Bytes, blocks.IsPacked, target);
    }

    private SafeFileHandle Open() => File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);

    private Blocks BlocksOf(int column) => blocksByColumn[column] ??= FindBlocks(column);

    // The file has one checksum for a whole column. The blocks' own are taken from a copy that has passed it.
    private Blocks FindBlocks(int column)
    {
        using var whole = ReadVerified(column, BytesOf(column));
        var stored = Stored(column);
        var rows = whole.IsPacked ? FrameAt(whole.Bytes).Unpacked / stored.Width : PlainBlockRows;
        var checksums = new uint[rows > 0 ? (Layout.Rows + (long)rows - 1) / rows : throw Unpackable()];
        var edges = new int[checksums.Length + 1];
        for (var block = 0; block < checksums.Length; block++)
        {
            var rest = whole.Bytes[edges[block]..];
            var size = whole.IsPacked ? FrameAt(rest).Packed : Math.Min(rest.Length, rows * stored.Width);
            checksums[block] = (uint)XxHash3.HashToUInt64(rest[..size]);
            edges[block + 1] = edges[block] + size;
        }

        return new Blocks(stored.Values.Start + whole.Skipped, rows, whole.IsPacked, edges, checksums);
    }

    private (int Packed, int Unpacked) FrameAt(ReadOnlySpan<byte> frames) => Frames.First(frames) ?? throw Unpackable();

    private Copied ReadVerified(int column, int size)
    {
        var stored = Stored(column);
        var values = Read(stored.Values, size);
        Require(Column.Checksum(values.Bytes, []) == stored.Checksum, column);
        return values;
    }

    /// <param name="size">That of the values, if it is known.</param>
    private Copied Read(BufferPlace place, int? size)
    {
        if (!Layout.IsCompressed || size == 0 || place.Bytes < sizeof(long))
        {
            return Copy(place.Start, Layout.IsCompressed ? 0 : size!.Value);
        }

        var copy = Copy(place.Start, place.Bytes);
        var statedSize = BinaryPrimitives.ReadInt64LittleEndian(copy.Bytes);
        var isPacked = statedSize != NotPacked;
        var isAsExpected = size is null || size == (isPacked ? statedSize : copy.Length - sizeof(long));
        return isAsExpected ? copy with { Skipped = sizeof(long), IsPacked = isPacked } : throw Unpackable();
    }

    private Copied Copy(long start, long size)
    {
        if (size < 0 || size > Math.Min(Layout.Stamp.Length, Array.MaxLength))
        {
            throw Failure("a column is longer than the file");
        }

        var copy = new Copied(ArrayPool<byte>.Shared.Rent((int)size), (int)size);
        try
        {
            using var opened = handle is null ? Open() : null;
            for (var done = 0; done < size;)
            {
                var read = RandomAccess.Read(handle ?? opened!, copy.Rented.AsSpan(done..copy.Length), start + done);
                done += read > 0 ? read : throw Failure("it is cut short");
            }
        }
        catch (Exception error) when (error is IOException or ArgumentException or UnauthorizedAccessException)
        {
            throw Failure("it cannot be read");
        }

        return copy;
    }

    private void Unpack(ReadOnlySpan<byte> stored, bool isPacked, Span<byte> target)
    {
        var fits = isPacked
            ? Frames.TryUnpack(stored, target)
            : stored.Length == target.Length && stored.TryCopyTo(target);
        if (!fits)
        {
            throw Unpackable();
        }
    }

    private int Checked(long size) => size >= 0 && size <= Array.MaxLength ? (int)size : throw Unpackable();

    private void Require(bool matchesChecksum, int column)
    {
        if (!matchesChecksum)
        {
            throw Failure($"column {column + 1} does not match its checksum");
        }
    }

    private DatasetException Unpackable() => Failure("a column does not have the rows that the file says");

    private DatasetException Failure(string problem)
    {
        hasFailed = true;
        return DatasetException.Damaged(displayName, problem);
    }

    /// <param name="Edges">From <paramref name="Start"/>, where each block begins and the last ends.</param>
    private sealed record Blocks(long Start, int Rows, bool IsPacked, int[] Edges, uint[] Checksums);

    private readonly record struct Copied(byte[] Rented, int Length, int Skipped = 0, bool IsPacked = false)
        : IDisposable
    {
        public ReadOnlySpan<byte> Bytes => Rented.AsSpan(Skipped..Length);

        public void Dispose() => ArrayPool<byte>.Shared.Return(Rented);
    }
}
