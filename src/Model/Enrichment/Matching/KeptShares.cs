using System.Numerics;

namespace PhyloEpi.Tracks.Model.Enrichment.Matching;

/// <summary>How many of a study's runs of sites are kept as controls: of each size, enough for its changes.</summary>
public sealed class KeptShares
{
    private const int LeastControls = 100_000;
    private const int MostControls = 300_000;
    private const int ControlsPerChange = 3;
    private const int LeastControlsOfASize = 5000;
    private const int SizeClasses = 32;

    private readonly long[] runsBySize = new long[SizeClasses];
    private readonly double[] wantedBySize = new double[SizeClasses];

    internal KeptShares(Place[] changes)
    {
        var controls = Math.Clamp((long)ControlsPerChange * changes.Length, LeastControls, MostControls);
        foreach (var (size, count) in changes.CountBy(SizeClass))
        {
            wantedBySize[size] = Math.Max(LeastControlsOfASize, (double)controls * count / changes.Length);
        }
    }

    /// <summary>The share of the runs of the place's size that are kept.</summary>
    public double Of(Place place) =>
        Math.Min(1, wantedBySize[SizeClass(place)] / Math.Max(1, runsBySize[SizeClass(place)]));

    internal void Count(IEnumerable<Place> runs)
    {
        foreach (var (size, count) in runs.CountBy(SizeClass))
        {
            Interlocked.Add(ref runsBySize[size], count);
        }
    }

    private static int SizeClass(Place place) => BitOperations.Log2((uint)place.Sites);
}
