namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>Bytes that many files share for their columns. Those kept first make room for later ones.</summary>
internal sealed class MemoryBudget(long bytes)
{
    // The least that a column is charged, which bounds their number too.
    private const int Overhead = 128;

    private readonly Lock gate = new();
    private readonly Queue<(byte[]?[] Columns, int Column, long Bytes)> kept = [];
    private long taken;

    /// <summary>Puts the values in their place among a file's columns, until it is their turn to go.</summary>
    public void Keep(byte[]?[] columns, int column, byte[] values)
    {
        lock (gate)
        {
            Volatile.Write(ref columns[column], values);
            kept.Enqueue((columns, column, Overhead + values.Length));
            taken += Overhead + values.Length;
            while (taken > bytes && kept.TryDequeue(out var oldest))
            {
                oldest.Columns[oldest.Column] = null;
                taken -= oldest.Bytes;
            }
        }
    }
}
