using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Precompute.Ingest.Placement;

namespace PhyloEpi.Tracks.Precompute.Ingest.Tables;

/// <summary>A table's distinct probes or regions, in the genome's order and in the file's own numbering.</summary>
/// <param name="Starts">As <see cref="Places"/>.</param>
/// <param name="Ends">Empty for probes.</param>
/// <param name="Probes">Empty for regions.</param>
internal sealed record RowPlaces(List<long> Starts, List<int> Ends, List<string> Probes)
{
    /// <summary>
    /// Regions may share a start, so a region's calls are kept under its rank on its chromosome. Ranks are spread out,
    /// which leaves a number below each for the regions that only other files have.
    /// </summary>
    public static int PositionOfRank(int rank) => (2 * rank) + 1;

    public void Add(RowPlace place)
    {
        Starts.Add(Places.Of(place.Chromosome, place.Start));
        if (place.Probe is null)
        {
            Ends.Add(place.End);
        }
        else
        {
            Probes.Add(place.Probe);
        }
    }
}
