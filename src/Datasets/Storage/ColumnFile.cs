using System.Buffers;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;
using PhyloEpi.Tracks.Datasets.Integrity;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>
/// One of our Arrow files. Values are copied out of it and checked before they are used, so nothing that happens to the
/// file can change them or harm the process. Each holder disposes of it once, and the last one closes it.
/// </summary>
internal sealed class ColumnFile : IDisposable
{
    /// <summary>A column is read whole or in blocks of this many rows.</summary>
    public const int BlockRows = 256;

    // So many small reads cost about as much as keeping the column. A download never makes that many.
    private const int SmallReadsBeforeKeeping = 256;
    private const int SmallReadRows = 2 * BlockRows;

    private readonly SafeFileHandle handle;
    private readonly string displayName;

    // By column, each made when it is first needed.
    private readonly byte[]?[] keptValues;
    private readonly byte[]?[] keptCharacters;
    private readonly uint[]?[] blockChecksums;
    private readonly int[]?[] blockHeads;

    private readonly int[] smallReads;
    private long takenBytes;
    private int holders = 1;
    private volatile bool hasFailed;

    /// <param name="displayName">What errors call the file: they may reach a client, so never a machine path.</param>
    /// <param name="known">From an earlier opening. It is used unless the file has changed since.</param>
    public ColumnFile(string path, string displayName, FileLayout? known = null)
    {
        this.displayName = displayName;
        try
        {
            handle = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            var stamp = FileStamp.Of(handle);
            Layout = known?.Stamp == stamp ? known : FileLayout.Read(handle, stamp);
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            handle?.Dispose();
            throw DatasetException.Unreadable(displayName, error);
        }

        keptValues = new byte[Layout.Columns.Length][];
        keptCharacters = new byte[Columns][];
        blockChecksums = new uint[Columns][];
        blockHeads = new int[Columns][];
        smallReads = new int[Columns];
    }

    public FileLayout Layout { get; }

    /// <summary>From which the columns in most demand are kept in memory.</summary>
    public MemoryBudget? Budget { get; init; }

    public int Rows => Layout.Rows;

    public int Columns => keptValues.Length;

    /// <summary>Whether a read went wrong. A sound file may since have taken this one's place.</summary>
    public bool HasFailed => hasFailed;

    /// <summary>The number of an optional column, or null if the file has none of that name.</summary>
    public int? Find(string name)
    {
        var column = Array.FindIndex(Layout.Columns, stored => stored.Name == name);
        return column >= 0 ? column : null;
    }

    /// <summary>A whole column, which from then on stays in memory with the file.</summary>
    public ReadOnlySpan<T> Values<T>(int column)
        where T : unmanaged
    {
        var kept = column < Columns ? keptValues[column] : null;
        return MemoryMarshal.Cast<byte, T>(kept ?? Keep(column));
    }

    /// <summary>One of a column of texts, which stays in memory too.</summary>
    public string Text(int column, int row)
    {
        var edges = Values<int>(column);
        return Encoding.UTF8.GetString(keptCharacters[column].AsSpan(edges[row]..edges[row + 1]));
    }

    public int WidthOf(int column) => Stored(column).Width;

    /// <summary>For a reader of some rows: the whole column, if it has been in enough demand to be in memory.</summary>
    public byte[]? KeptValues(int column, int rowsWanted)
    {
        if (column < Columns && keptValues[column] is { } kept)
        {
            return kept;
        }

        var bytes = (long)Rows * WidthOf(column);
        var isInDemand =
            rowsWanted <= SmallReadRows && Interlocked.Increment(ref smallReads[column]) % SmallReadsBeforeKeeping == 0;
        if (!isInDemand || Budget?.TryTake(bytes) != true)
        {
            return null;
        }

        Interlocked.Add(ref takenBytes, bytes);
        return Keep(column);
    }

    /// <summary>Copies a column's blocks from the given one on, as many as fill the target.</summary>
    public void ReadBlocks(int column, int firstBlock, Span<byte> target)
    {
        var stored = Stored(column);
        var blockBytes = BlockRows * stored.Width;
        if (target.Length == Rows * stored.Width)
        {
            Read(stored.Values, target);
            Require(Column.Checksum(target, []) == stored.Checksum, column);
            return;
        }

        var checksums = blockChecksums[column] ?? IndexBlocks(column);
        Read(stored.Values + ((long)firstBlock * blockBytes), target);
        for (var block = 0; block * blockBytes < target.Length; block++)
        {
            Require(ChecksumOfBlock(target, block, blockBytes) == checksums[firstBlock + block], column);
        }
    }

    /// <summary>The first value of each block, by which an ascending column is searched without being read.</summary>
    public ReadOnlySpan<int> BlockHeads(int column) => blockHeads[column] ??= ReadBlockHeads(column);

    /// <summary>Checks every column, and keeps none.</summary>
    public void Verify()
    {
        for (var column = 0; column < Columns; column++)
        {
            ReadWhole(column);
        }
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
            handle.Dispose();
            Budget?.Return(takenBytes);
        }
    }

    private static int BlocksIn(int rows) => (rows + BlockRows - 1) / BlockRows;

    private static uint ChecksumOfBlock(ReadOnlySpan<byte> blocks, int block, int blockBytes)
    {
        var rest = blocks[(block * blockBytes)..];
        return (uint)XxHash3.HashToUInt64(rest[..Math.Min(blockBytes, rest.Length)]);
    }

    private StoredColumn Stored(int column) =>
        column < Columns ? Layout.Columns[column] : throw Failure($"it has no column {column + 1}");

    private byte[] Keep(int column)
    {
        // Whoever finds the values must find the characters too.
        var (values, characters) = ReadWhole(column);
        keptCharacters[column] = characters;
        Volatile.Write(ref keptValues[column], values);
        return values;
    }

    private (byte[] Values, byte[] Characters) ReadWhole(int column)
    {
        var stored = Stored(column);
        var isText = stored.Characters is not null && Rows > 0;
        var values = ReadNew(stored.Values, (isText ? Rows + 1L : Rows) * stored.Width);
        var characters = isText ? ReadNew(stored.Characters!.Value, MemoryMarshal.Cast<byte, int>(values)[Rows]) : [];
        Require(Column.Checksum(values, characters) == stored.Checksum, column);
        return (values, characters);
    }

    // The file has one checksum for a whole column. The blocks' own are taken from a copy that has passed it.
    private uint[] IndexBlocks(int column)
    {
        using var whole = ReadPooled(column, out var values);
        var checksums = new uint[BlocksIn(Rows)];
        for (var block = 0; block < checksums.Length; block++)
        {
            checksums[block] = ChecksumOfBlock(values, block, BlockRows * WidthOf(column));
        }

        blockChecksums[column] = checksums;
        return checksums;
    }

    private int[] ReadBlockHeads(int column)
    {
        using var whole = ReadPooled(column, out var values);
        var heads = new int[BlocksIn(Rows)];
        for (var block = 0; block < heads.Length; block++)
        {
            heads[block] = MemoryMarshal.Cast<byte, int>(values)[block * BlockRows];
        }

        return heads;
    }

    private IMemoryOwner<byte> ReadPooled(int column, out Span<byte> values)
    {
        var size = Rows * WidthOf(column);
        var memory = MemoryPool<byte>.Shared.Rent(size);
        values = memory.Memory.Span[..size];
        ReadBlocks(column, firstBlock: 0, values);
        return memory;
    }

    private byte[] ReadNew(long start, long size)
    {
        if (size < 0 || size > Math.Min(Layout.Stamp.Length, Array.MaxLength))
        {
            throw Failure("a column is longer than the file");
        }

        var bytes = GC.AllocateUninitializedArray<byte>((int)size);
        Read(start, bytes);
        return bytes;
    }

    private void Read(long start, Span<byte> target)
    {
        try
        {
            while (!target.IsEmpty)
            {
                var size = RandomAccess.Read(handle, target, start);
                target = size > 0 ? target[size..] : throw Failure("it is cut short");
                start += size;
            }
        }
        catch (Exception error) when (error is IOException or ArgumentException)
        {
            throw Failure("it cannot be read");
        }
    }

    private void Require(bool matchesChecksum, int column)
    {
        if (!matchesChecksum)
        {
            throw Failure($"column {column + 1} does not match its checksum");
        }
    }

    private DatasetException Failure(string problem)
    {
        hasFailed = true;
        return DatasetException.Damaged(displayName, problem);
    }
}
