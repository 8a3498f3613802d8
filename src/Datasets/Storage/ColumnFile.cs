using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>
/// One of our Arrow files, with those of its columns that are kept in memory. Each holder disposes of it once, and the
/// last one closes it.
/// </summary>
internal sealed class ColumnFile : IDisposable
{
    /// <summary>The rows from one of the <see cref="BlockHeads"/> to the next.</summary>
    public const int BlockRows = 256;

    // A column is kept once small reads have cost as much as unpacking it so many times. A download does not.
    private const int UnpackingsBeforeKeeping = 3;
    private const int LeastRowsBeforeKeeping = 1 << 17;
    private const int SmallReadRows = 4096;
    private const int LeastRowsCharged = 1024;

    private readonly ColumnSource source;

    // By column, each made when it is first needed.
    private readonly byte[]?[] keptValues;
    private readonly byte[]?[] keptCharacters;
    private readonly int[]?[] blockHeads;

    private readonly long[] rowsUnpacked;
    private int holders = 1;

    /// <inheritdoc cref="ColumnSource(string, string, bool)"/>
    public ColumnFile(string path, string displayName, bool staysOpen = true)
    {
        source = new ColumnSource(path, displayName, staysOpen);
        keptValues = new byte[Layout.Columns.Length][];
        keptCharacters = new byte[Columns][];
        blockHeads = new int[Columns][];
        rowsUnpacked = new long[Columns];
    }

    public FileLayout Layout => source.Layout;

    /// <summary>From which the columns in most demand are kept in memory.</summary>
    public MemoryBudget? Budget { get; init; }

    public int Rows => Layout.Rows;

    public int Columns => keptValues.Length;

    /// <summary>Whether a read went wrong. A sound file may since have taken this one's place.</summary>
    public bool HasFailed => source.HasFailed;

    /// <summary>The number of an optional column, or null if the file has none of that name.</summary>
    public int? Find(string name)
    {
        var column = Array.FindIndex(Layout.Columns, stored => stored.Name == name);
        return column >= 0 ? column : null;
    }

    /// <summary>A whole column, which from then on stays in memory with the file.</summary>
    public ReadOnlySpan<T> Values<T>(int column)
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(Kept(column) ?? Keep(column));

    /// <summary>
    /// The block of a table's column that holds a row. It is the whole column if that is short, or once the blocks have
    /// cost more, so that one pass over millions of rows needs little memory and many searches little time.
    /// </summary>
    public ColumnBlock BlockAt(int column, int row)
    {
        if (Kept(column) is not null || Rows <= LeastRowsBeforeKeeping
            || IsInDemand(column, source.BlockRowsOf(column)))
        {
            return new ColumnBlock(Kept(column) ?? Keep(column), FirstRow: 0, EndRow: Rows);
        }

        var blockRows = source.BlockRowsOf(column);
        var block = row / blockRows;
        var endRow = Math.Min(Rows, (block + 1) * blockRows);
        var values = GC.AllocateUninitializedArray<byte>((endRow - (block * blockRows)) * source.Stored(column).Width);
        source.ReadBlocks(column, block, block + 1, values);
        return new ColumnBlock(values, block * blockRows, endRow);
    }

    /// <summary>One of a column of texts, which stays in memory too.</summary>
    public string Text(int column, int row)
    {
        var edges = Values<int>(column);
        return Encoding.UTF8.GetString(keptCharacters[column].AsSpan(edges[row]..edges[row + 1]));
    }

    /// <summary>The whole column, if it is in memory.</summary>
    public byte[]? Kept(int column) => column < Columns ? keptValues[column] : null;

    /// <summary>Values of a column among which are these rows. The caller disposes of them.</summary>
    /// <param name="isPopular">Whether large reads of it come again and again, as small ones may of any.</param>
    public ColumnRows Read(int column, int firstRow, int rows, bool isPopular = false)
    {
        if (Kept(column) is { } kept)
        {
            return new ColumnRows(kept, firstRow, IsRented: false);
        }

        var width = source.Stored(column).Width;
        var blockRows = rows == Rows ? Math.Max(1, Rows) : source.BlockRowsOf(column);
        var firstBlock = firstRow / blockRows;
        var endBlock = (firstRow + rows + blockRows - 1) / blockRows;
        var unpacked = Math.Min(Rows, endBlock * blockRows) - (firstBlock * blockRows);
        if (Budget is not null && (isPopular || rows <= SmallReadRows) && IsInDemand(column, unpacked))
        {
            var whole = ReadWhole(column);
            Budget.Keep(keptValues, column, whole);
            return new ColumnRows(whole, firstRow, IsRented: false);
        }

        var bytes = ArrayPool<byte>.Shared.Rent(unpacked * width);
        if (unpacked == Rows)
        {
            source.ReadWhole(column, bytes.AsSpan(0, unpacked * width));
        }
        else
        {
            source.ReadBlocks(column, firstBlock, endBlock, bytes.AsSpan(0, unpacked * width));
        }

        return new ColumnRows(bytes, firstRow % blockRows, IsRented: true);
    }

    /// <summary>The first value of each block, by which an ascending column is searched without being read.</summary>
    public ReadOnlySpan<int> BlockHeads(int column) => blockHeads[column] ??= ReadBlockHeads(column);

    /// <summary>Checks every column, and keeps none.</summary>
    public void Verify()
    {
        for (var column = 0; column < Columns; column++)
        {
            ReadWithCharacters(column);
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
            source.Dispose();
            Array.Clear(keptValues);
        }
    }

    // True for one caller, after which the count begins anew.
    private bool IsInDemand(int column, int rows)
    {
        var enough = Math.Max((long)UnpackingsBeforeKeeping * Rows, LeastRowsBeforeKeeping);
        return Interlocked.Add(ref rowsUnpacked[column], Math.Max(rows, LeastRowsCharged)) > enough
            && Interlocked.Exchange(ref rowsUnpacked[column], 0) > enough;
    }

    private byte[] Keep(int column)
    {
        // Whoever finds the values must find the characters too.
        var (values, characters) = ReadWithCharacters(column);
        keptCharacters[column] = characters;
        Volatile.Write(ref keptValues[column], values);
        return values;
    }

    private (byte[] Values, byte[] Characters) ReadWithCharacters(int column) =>
        source.Stored(column).Characters is not null && Rows > 0 ? source.ReadTexts(column) : (ReadWhole(column), []);

    private byte[] ReadWhole(int column)
    {
        var values = GC.AllocateUninitializedArray<byte>(source.BytesOf(column));
        source.ReadWhole(column, values);
        return values;
    }

    private int[] ReadBlockHeads(int column)
    {
        using var whole = Read(column, firstRow: 0, Rows);
        var values = whole.As<int>(Rows);
        var heads = new int[(Rows + BlockRows - 1) / BlockRows];
        for (var block = 0; block < heads.Length; block++)
        {
            heads[block] = values[block * BlockRows];
        }

        return heads;
    }
}

internal sealed record ColumnBlock(byte[] Bytes, int FirstRow, int EndRow);

/// <summary>Checked values of a column, among which are the rows that were asked for.</summary>
internal readonly record struct ColumnRows(byte[]? Bytes, int RowsBefore, bool IsRented) : IDisposable
{
    public ReadOnlySpan<T> As<T>(int rows)
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(Bytes.AsSpan()).Slice(RowsBefore, rows);

    public void Dispose()
    {
        if (IsRented)
        {
            ArrayPool<byte>.Shared.Return(Bytes!);
        }
    }
}
