using System.Collections;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>A table of results in one file. Its rows are made into objects as they are asked for.</summary>
public abstract class StoredTable<T> : IReadOnlyList<T>, IDisposable
{
    // By column, the last that was read from.
    private readonly ColumnBlock?[] blocks;
    private ColumnFile? file;

    private protected StoredTable(ColumnFile file)
    {
        this.file = file;
        blocks = new ColumnBlock[file.Columns];
    }

    public int Count => File.Rows;

    private protected ColumnFile File => file ?? throw new ObjectDisposedException(GetType().Name);

    public T this[int index] => Read(index);

    public IEnumerator<T> GetEnumerator() => Enumerable.Range(0, Count).Select(Read).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public void Dispose()
    {
        Interlocked.Exchange(ref file, null)?.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected abstract T Read(int row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private protected TValue Cell<TValue>(int column, int row)
        where TValue : unmanaged
    {
        var block = column < blocks.Length ? blocks[column] : null;
        if (block is null || row < block.FirstRow || row >= block.EndRow)
        {
            block = File.BlockAt(column, row);
            blocks[column] = block;
        }

        return MemoryMarshal.Cast<byte, TValue>(block.Bytes.AsSpan())[row - block.FirstRow];
    }

    /// <summary>An empty text stands for none.</summary>
    private protected string? TextOrNull(int column, int row)
    {
        var text = File.Text(column, row);
        return text.Length > 0 ? text : null;
    }
}
