using System.Diagnostics;

namespace PhyloEpi.Tracks.Cli;

/// <summary>
/// Keeps a large job near the memory that it needs. Left alone, the runtime lets as much again lie unused, and a
/// cluster's scheduler counts that too. Its own setting to conserve memory would slow small builds by an eighth.
/// </summary>
internal static class MemoryWatch
{
    private const long Tolerated = 1L << 30;

    // So a job that does need more loses little time.
    private const int RestsPerCollection = 10;

    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(50);

    public static void Start() => new Thread(Watch) { IsBackground = true }.Start();

    private static void Watch()
    {
        while (true)
        {
            Thread.Sleep(BetweenLooks);
            if (Environment.WorkingSet > Tolerated)
            {
                var collecting = Stopwatch.StartNew();
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
                Thread.Sleep(RestsPerCollection * collecting.Elapsed);
            }
        }
    }
}
