namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>Bytes that many files share, first come, first served.</summary>
internal sealed class MemoryBudget(long bytes)
{
    private long left = bytes;

    public bool TryTake(long wanted)
    {
        if (Interlocked.Add(ref left, -wanted) >= 0)
        {
            return true;
        }

        Return(wanted);
        return false;
    }

    public void Return(long taken) => Interlocked.Add(ref left, taken);
}
