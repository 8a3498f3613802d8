using System.Diagnostics;
using PhyloEpi.Tracks.Precompute.Machine;

namespace PhyloEpi.Tracks.Cli;

/// <summary>
/// Keeps a large job near the memory that it needs, in the middle of a stage too. The runtime's own setting to conserve
/// memory would slow small builds by an eighth.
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
            var collecting = Stopwatch.StartNew();
            if (Memory.Release(above: Tolerated))
            {
                Thread.Sleep(RestsPerCollection * collecting.Elapsed);
            }
        }
    }
}
