using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Evaluation;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Report;

/// <summary>The sites counted by island, adjacent CpGs and promoter, so that any group of them can be summed.</summary>
internal sealed class SiteStrata
{
    /// <summary>A site has 0, 1 or 2 adjacent CpGs.</summary>
    public const int Adjacencies = 3;

    // A stratum's columns: the invariant sites in u, p and m, and then the slow, medium and fast ones.
    private const int Columns = 6;

    // In the order of RowOf.
    private static readonly Stratum[] Strata =
    [
        .. from promoter in Enum.GetValues<Promoter>()
           from adjacent in Enumerable.Range(0, Adjacencies)
           from inIsland in new[] { false, true }
           select new Stratum(promoter, adjacent, inIsland),
    ];

    private readonly long[][] counts;

    public SiteStrata(Census census) => counts = census.Count(Strata.Length, Columns, CountShard);

    public SiteGroup All => Where(_ => true);

    public SiteGroup Where(Func<Stratum, bool> isTaken)
    {
        var taken = counts.Where((_, row) => isTaken(Strata[row])).ToList();
        var sums = new long[Columns];
        for (var column = 0; column < Columns; column++)
        {
            sums[column] = taken.Sum(row => row[column]);
        }

        var invariantStates = sums[..States.Count];
        return new SiteGroup([invariantStates.Sum(), .. sums[States.Count..]], invariantStates);
    }

    private static void CountShard(Dataset dataset, Shard shard, long[][] counts)
    {
        using var sites = dataset.OpenSites(shard);
        using var context = dataset.OpenContext(shard);
        var categories = sites.Categories;
        var states = sites.States(LineageTree.Root);
        var inIsland = context.InIsland;
        var adjacent = context.AdjacentCpgs;
        var promoters = context.Promoters;
        for (var site = 0; site < shard.Sites; site++)
        {
            var row = RowOf(promoters[site], adjacent[site], inIsland[site]);
            counts[row][ColumnOf(categories[site], states[site])]++;
        }
    }

    private static int RowOf(Promoter promoter, int adjacent, bool inIsland) =>
        (2 * (((int)promoter * Adjacencies) + adjacent)) + (inIsland ? 1 : 0);

    private static int ColumnOf(RateCategory category, MethylationState state) =>
        category == RateCategory.Invariant ? (int)state : States.Count + (category - RateCategory.Slow);
}

internal sealed record Stratum(Promoter Promoter, int AdjacentCpgs, bool InIsland);

/// <summary>Some sites, counted by category, and the invariant ones by state.</summary>
internal sealed record SiteGroup(long[] Categories, long[] InvariantStates)
{
    /// <summary>Whether the groups differ in their share of invariant sites.</summary>
    public static ChiSquaredTest? TestOfInvariance(IEnumerable<SiteGroup> groups) =>
        Significance.ChiSquared(groups.Select(group => group.InvariantAndVariable()));

    private long[] InvariantAndVariable() => [Categories[0], Categories[1..].Sum()];
}
