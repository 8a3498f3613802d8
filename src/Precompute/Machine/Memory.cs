namespace PhyloEpi.Tracks.Precompute.Machine;

public static class Memory
{
    private const long WorthReleasing = 512 << 20;

    /// <summary>
    /// Returns finished work's arrays to the system. Left alone, the runtime keeps gigabytes of them on a large
    /// machine, and a cluster's scheduler counts those too.
    /// </summary>
    /// <param name="above">A process with no more bytes than this is left alone.</param>
    /// <returns>Whether there was enough to be worth it.</returns>
    public static bool Release(long above = WorthReleasing)
    {
        if (Environment.WorkingSet <= above)
        {
            return false;
        }

        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        return true;
    }
}
