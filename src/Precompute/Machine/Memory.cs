namespace PhyloEpi.Tracks.Precompute.Machine;

internal static class Memory
{
    private const long WorthReleasing = 512 << 20;

    /// <summary>
    /// Returns finished work's arrays to the system. Left alone, the runtime keeps gigabytes of them on a large
    /// machine, and a cluster's scheduler counts those too.
    /// </summary>
    public static void Release()
    {
        if (Environment.WorkingSet > WorthReleasing)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }
}
