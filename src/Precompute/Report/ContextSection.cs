using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Evaluation;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Report;

/// <summary>The paper's figures 3b, 3c and 4: sites by island, adjacent CpGs and promoter, with the tests.</summary>
internal sealed class ContextSection
{
    private const int Adjacencies = 3;

    private readonly Stratum[] strata;

    public ContextSection(Census census)
    {
        (bool InIsland, int Adjacent, Promoter Promoter)[] places =
        [
            .. from promoter in Enum.GetValues<Promoter>()
               from adjacent in Enumerable.Range(0, Adjacencies)
               from island in Enumerable.Range(0, 2)
               select (island == 1, adjacent, promoter),
        ];
        var counts = census.Count(places.Length, Stratum.Kinds, (shard, own) =>
        {
            using var sites = census.Dataset.OpenSites(shard);
            using var context = census.Dataset.OpenContext(shard);
            var categories = sites.Categories;
            var states = sites.States(LineageTree.Root);
            var inIsland = context.InIsland;
            var adjacent = context.AdjacentCpgs;
            var promoters = context.Promoters;
            for (var row = 0; row < shard.Sites; row++)
            {
                var place = ((((int)promoters[row] * Adjacencies) + adjacent[row]) * 2) + (inIsland[row] ? 1 : 0);
                own[place][categories[row] == RateCategory.Invariant ? (int)states[row] : States.Count + (int)categories[row] - 1]++;
            }
        });
        strata = [.. places.Zip(counts, (place, sites) => new Stratum(place.InIsland, place.Adjacent, place.Promoter, sites))];
    }

    public long[] InvariantStates => Sites(_ => true).InvariantStates;

    /// <summary>Outside islands and then inside. Without islands, every site is outside.</summary>
    public object[] Adjacency() => [ByAdjacency(inIsland: false), ByAdjacency(inIsland: true)];

    /// <summary>All sites, and then those outside islands.</summary>
    public object[] Promoters() => [ByPromoter(_ => true), ByPromoter(stratum => !stratum.InIsland)];

    private static ChiSquaredTest? TestOfInvariance(IEnumerable<SiteGroup> groups) =>
        Significance.ChiSquared(groups.Select(group => new[] { group.Categories[0], group.Categories.Skip(1).Sum() }));

    private object ByAdjacency(bool inIsland)
    {
        SiteGroup[] groups =
            [.. Enumerable.Range(0, Adjacencies).Select(count => Sites(own => own.InIsland == inIsland && own.Adjacent == count))];
        var states = Sites(stratum => stratum.InIsland == inIsland).InvariantStates;
        return new
        {
            Groups = groups,
            Test = TestOfInvariance(groups),
            BinomialLog10P = Significance.Binomial(
                states[(int)MethylationState.Methylated], states[(int)MethylationState.Unmethylated]),
        };
    }

    private object ByPromoter(Func<Stratum, bool> isTaken)
    {
        SiteGroup[] groups = [.. Enum.GetValues<Promoter>().Select(kind => Sites(own => isTaken(own) && own.Promoter == kind))];
        return new
        {
            Groups = Regions.Promoters.Names.Zip(groups).ToDictionary(),
            Test = TestOfInvariance([groups[(int)Promoter.LowCpg], groups[(int)Promoter.HighCpg]]),
        };
    }

    private SiteGroup Sites(Func<Stratum, bool> isTaken)
    {
        var taken = strata.Where(isTaken).ToList();
        long[] kinds = [.. Enumerable.Range(0, Stratum.Kinds).Select(kind => taken.Sum(stratum => stratum.Sites[kind]))];
        return new SiteGroup([kinds[..States.Count].Sum(), .. kinds[States.Count..]], kinds[..States.Count]);
    }

    /// <param name="Sites">Invariant in u, p and m; then slow, medium and fast.</param>
    private sealed record Stratum(bool InIsland, int Adjacent, Promoter Promoter, long[] Sites)
    {
        public const int Kinds = 6;
    }

    private sealed record SiteGroup(long[] Categories, long[] InvariantStates);
}
