using System.Numerics.Tensors;

namespace PhyloEpi.Tracks.Model.Enrichment.Matching;

/// <summary>Cuts a study's sites into runs of the sizes of its changes, and keeps a sample as controls.</summary>
/// <param name="changes">At least one, if anything is to be drawn.</param>
public sealed class ControlDraw(Place[] changes)
{
    // As far apart as the neighbouring sites of a region, and of a block, can be.
    private const int RegionGap = 1000;
    private const int BlockGap = 10_000;

    public KeptShares Shares { get; } = new(changes);

    /// <summary>Every chromosome must be counted before any is drawn from. Several threads may do either.</summary>
    public void Count(ChromosomeSites sites) => Shares.Count(Runs(sites));

    public IEnumerable<Place> Draw(ChromosomeSites sites) =>
        Runs(sites).Where(run => Mixer.Uniform(~sites.Chromosome, run.Start) < Shares.Of(run));

    // No two share a site, so that each is a chance of its own to have changed.
    private IEnumerable<Place> Runs(ChromosomeSites sites)
    {
        var (chromosome, starts, ends) = sites;
        var random = Mixer.RandomFor(seed: 0, chromosome);
        for (var first = 0; first < starts.Length;)
        {
            var model = changes[random.Next(changes.Length)];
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
