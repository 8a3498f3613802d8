using PhyloEpi.Tracks.Model;

namespace PhyloEpi.Tracks.Precompute.Ingest.Merging;

internal static class SiteSubset
{
    /// <summary>A copy of the reads at some of the sites, given by their indexes.</summary>
    public static ReadCounts Of(ReadCounts counts, int[] sites)
    {
        int[] Pick(int[] column)
        {
            var picked = new int[sites.Length];
            for (var index = 0; index < picked.Length; index++)
            {
                picked[index] = column[sites[index]];
            }

            return picked;
        }

        var methylated = Array.ConvertAll(counts.Methylated, Pick);
        return new ReadCounts(counts.Samples, Pick(counts.Starts), methylated, Array.ConvertAll(counts.Total, Pick))
        {
            Ends = counts.Ends is null ? null : Pick(counts.Ends),
        };
    }
}
