using System.Numerics;
using System.Numerics.Tensors;

namespace PhyloEpi.Tracks.Model.Enrichment.Matching;

/// <summary>Cuts a study's sites into runs of the sizes of its changes, and keeps a sample as controls.</summary>
public sealed class ControlDraw
{
    // As far apart as the neighbouring sites of a region, and of a block, can be.
    private const int RegionGap = 1000;
    private const int BlockGap = 10_000;

    private const int LeastControls = 100_000;
    private const int MostControls = 300_000;
    private const int ControlsPerChange = 3;
    private const int LeastControlsOfASize = 5000;
    private const int SizeClasses = 32;

    private readonly IReadOnlyList<Place> changes;
    private readonly long[] runsBySize = new long[SizeClasses];
    private readonly double[] wantedBySize = new double[SizeClasses];

    /// <param name="changes">At least one, if anything is to be drawn.</param>
    public ControlDraw(IReadOnlyList<Place> changes)
    {
        this.changes = changes;
        var controls = Math.Clamp((long)ControlsPerChange * changes.Count, LeastControls, MostControls);
        foreach (var (size, count) in changes.CountBy(SizeClass))
        {
            wantedBySize[size] = Math.Max(LeastControlsOfASize, (double)controls * count / changes.Count);
        }
    }

    /// <summary>The share of the runs of the change's size that are kept.</summary>
    public double KeptShare(Place place) =>
        Math.Min(1, wantedBySize[SizeClass(place)] / Math.Max(1, runsBySize[SizeClass(place)]));

    /// <summary>Every chromosome must be counted before any is drawn from. Several threads may do either.</summary>
    public void Count(int chromosome, int[] starts, int[] ends)
    {
        foreach (var (size, count) in Runs(chromosome, starts, ends).CountBy(SizeClass))
        {
            Interlocked.Add(ref runsBySize[size], count);
        }
    }

    public IEnumerable<Place> Draw(int chromosome, int[] starts, int[] ends) =>
        Runs(chromosome, starts, ends).Where(run => Mixer.Uniform(~chromosome, run.Start) < KeptShare(run));

    private static int SizeClass(Place place) => BitOperations.Log2((uint)place.Sites);

    // No two share a site, so that each is a chance of its own to have changed.
    private IEnumerable<Place> Runs(int chromosome, int[] starts, int[] ends)
    {
        var random = Mixer.RandomFor(seed: 0, chromosome);
        for (var first = 0; first < starts.Length;)
        {
            var model = changes[random.Next(changes.Count)];
            var widestGap = model.Length >= BlockGap ? BlockGap : RegionGap;
            var limit = Math.Min(starts.Length, first + model.Sites);
            var end = first + 1;
            while (end < limit && starts[end] - ends[end - 1] <= widestGap)
            {
                end++;
            }

            var furthestEnd = TensorPrimitives.Max<int>(ends.AsSpan(first..end));
            yield return new Place(chromosome, starts[first], furthestEnd, end - first);
            first = end;
        }
    }
}
