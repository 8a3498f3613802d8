using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Precompute.Ingest.Placement;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Ingest.Tables;

/// <summary>The regions that any file has on one chromosome. Only those with the very same span are one site.</summary>
internal sealed class RegionUnion
{
    private readonly Dictionary<ParsedFile, int[]> positions;

    public RegionUnion(Chromosome chromosome, ParsedFile[] files)
    {
        var own = files.ToDictionary(file => file, file => RegionsOf(file, chromosome));
        (int Start, int End)[] all = [.. own.Values.SelectMany(regions => regions).Distinct().Order()];
        Starts = Array.ConvertAll(all, region => region.Start);
        Ends = Array.ConvertAll(all, region => region.End);
        positions = files.ToDictionary(file => file, file => Array.ConvertAll(all, one => PositionIn(own[file], one)));
    }

    public int[] Starts { get; }

    public int[] Ends { get; }

    /// <summary>How many regions share a base with an earlier one.</summary>
    public int Overlapping
    {
        get
        {
            var (count, furthest) = (0, 0);
            foreach (var (start, end) in Starts.Zip(Ends))
            {
                count += start < furthest ? 1 : 0;
                furthest = Math.Max(furthest, end);
            }

            return count;
        }
    }

    /// <summary>For each region, the position of its calls in the file's spill, or one that has none.</summary>
    public int[] PositionsIn(ParsedFile file) => positions[file];

    private static int PositionIn((int, int)[] own, (int, int) region)
    {
        var rank = Array.BinarySearch(own, region);
        return rank >= 0 ? RowPlaces.PositionOfRank(rank) : RowPlaces.PositionOfRank(~rank) - 1;
    }

    private static (int, int)[] RegionsOf(ParsedFile file, Chromosome chromosome)
    {
        var (starts, ends, _) = file.Rows;
        int RowsBefore(int index) => Sorted.CountWhile(starts.Count, row => starts[row] < Places.Of(index, 0));
        var first = RowsBefore(chromosome.Index);
        return [.. Enumerable.Range(first, RowsBefore(chromosome.Index + 1) - first)
            .Select(row => (Places.PositionOf(starts[row]) - file.FirstBase!.Value, ends[row] - file.BasesPastEnd))];
    }
}
