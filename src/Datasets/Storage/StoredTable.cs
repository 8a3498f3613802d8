using System.Collections;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>A table of results in one file. Its rows are made into objects as they are asked for.</summary>
public abstract class StoredTable<T> : IReadOnlyList<T>, IDisposable
{
    private ColumnFile? file;

    private protected StoredTable(ColumnFile file) => this.file = file;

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

    /// <summary>An empty text stands for none.</summary>
    private protected string? TextOrNull(int column, int row)
    {
        var text = File.Text(column, row);
        return text.Length > 0 ? text : null;
    }
}
