using System.Runtime.CompilerServices;

namespace PhyloEpi.Tracks.Precompute.Ingest.Comparison;

/// <summary>Samples that measure the same sites, and the sites that any of them covers.</summary>
/// <param name="places">Those of all sampled sites.</param>
internal sealed class SiteGroup(long[] places)
{
    /// <summary>A share of the smaller set that no two unrelated sets of sites have in common.</summary>
    private const double PlainOverlap = 0.5;

    // Chance is judged from the sites at 2 to 25 bases from each of a sample's. A row within one base of a site is
    // merged with it, so unrelated sites meet three times as often as at any such distance. Related ones, however
    // sparse, meet about ten times as often in islands, and far more elsewhere.
    private const int Reach = 25;
    private const double TimesChance = 5;
    private const int LuckyHits = 2;

    private readonly bool[] isCovered = new bool[places.Length];

    public List<int> Members { get; } = [];

    public int SiteCount { get; private set; }

    public IEnumerable<long> CoveredPlaces => places.Where((_, site) => isCovered[site]);

    /// <param name="sites">The indexes of those that the sample covers.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int sample, int[] sites)
    {
        Members.Add(sample);
        foreach (var site in sites)
        {
            SiteCount += isCovered[site] ? 0 : 1;
            isCovered[site] = true;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Shared(int[] sites)
    {
        var shared = 0;
        foreach (var site in sites)
        {
            shared += isCovered[site] ? 1 : 0;
        }

        return shared;
    }

    /// <summary>Whether a sample meets the group's sites more often than chance would have it.</summary>
    public bool Fits(int[] sites)
    {
        var shared = Shared(sites);
        if (shared >= PlainOverlap * Math.Min(sites.Length, SiteCount))
        {
            return true;
        }

        var nearMisses = sites.Sum(site => (long)Neighbours(site, -1) + Neighbours(site, 1));
        var byChance = nearMisses / (2.0 * (Reach - 1));
        return shared > (TimesChance * byChance) + LuckyHits;
    }

    private int Neighbours(int site, int direction)
    {
        var count = 0;
        for (var other = site + direction; other >= 0 && other < places.Length; other += direction)
        {
            if (Math.Abs(places[other] - places[site]) > Reach)
            {
                break;
            }

            count += isCovered[other] ? 1 : 0;
        }

        return count;
    }
}
