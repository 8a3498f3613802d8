using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;

namespace PhyloEpi.Tracks.Precompute.Report;

/// <summary>The paper's section 3.3: the dense regions, the top dynamic ones, and the very top site by site.</summary>
/// <param name="Lengths">Pairs of a length and the number of regions that have it, shortest first.</param>
/// <param name="FastFractions">The regions by their share of fast sites, in equal bins.</param>
internal sealed record RegionSection(
    int[][] Lengths, int[] FastFractions, int AllFast, IReadOnlyList<TopRegion> Top, IReadOnlyList<DrawnSite> TopSites)
{
    public const int Listed = 25;

    private const int FractionBins = 10;
    private const int MostDrawnSites = 100;

    public static RegionSection Of(Dataset dataset)
    {
        using var regions = dataset.OpenRegions();
        using var changes = dataset.HasCountModel ? dataset.OpenChanges() : null;
        SortedDictionary<int, int> regionsByLength = [];
        var fastFractions = new int[FractionBins];
        var allFast = 0;
        foreach (var region in regions)
        {
            var length = region.Locus.Span.Length;
            regionsByLength[length] = regionsByLength.GetValueOrDefault(length) + 1;

            // A bin includes its upper edge, as "more than half" does not.
            fastFractions[Math.Max(0, (region.FastSites * FractionBins) - 1) / region.Sites]++;
            allFast += region.FastSites == region.Sites ? 1 : 0;
        }

        var topRows = regions.RowsByRank[..Math.Min(Listed, dataset.Manifest.Totals.DynamicRegions)].ToArray();
        var top = Array.ConvertAll(topRows, row => regions[row]);
        return new RegionSection(
            Lengths: [.. regionsByLength.Select(length => new[] { length.Key, length.Value })],
            fastFractions,
            allFast,
            Top: Array.ConvertAll(top, region => TopRegion.Of(region, changes)),
            TopSites: top.Length == 0 ? [] : SitesOf(top[0], dataset));
    }

    private static List<DrawnSite> SitesOf(Region region, Dataset dataset)
    {
        List<DrawnSite> drawn = [];
        foreach (var shard in dataset.ShardsOverlapping(region.Locus))
        {
            using var sites = dataset.OpenSites(shard);
            var (first, end) = region.Locus.Span.SitesOverlapping(sites.Starts);
            for (var row = first; row < end && drawn.Count < MostDrawnSites; row++)
            {
                drawn.Add(DrawnSite.Of(sites, row, dataset.Tree.Count));
            }
        }

        return drawn;
    }
}

/// <param name="Gene">The overlapping or else the nearest.</param>
/// <param name="Support">The significant changes that overlap it, surest first; null without the count model.</param>
internal sealed record TopRegion(
    string Name,
    string Position,
    int Length,
    int Sites,
    int FastSites,
    string? Gene,
    int? GeneDistance,
    string? Island,
    IReadOnlyList<SupportingChange>? Support)
{
    public static TopRegion Of(Region region, ChangeTable? changes) => new(
        region.Name!,
        region.Locus.ToString(),
        region.Locus.Span.Length,
        region.Sites,
        region.FastSites,
        region.Gene,
        region.GeneDistance,
        region.Island,
        changes?.Supporting(region.Locus)
            .OrderBy(change => change.QValue)
            .Select(change => new SupportingChange(change.Branch, change.Alternative, change.Delta))
            .ToList());
}

internal sealed record SupportingChange(int Branch, int? Alternative, float Delta);

/// <summary>One column of the top region's figure. Its lists are by node.</summary>
internal sealed record DrawnSite(int Start, int Category, int[] States, bool[] Imputed)
{
    public static DrawnSite Of(SiteShard sites, int row, int nodeCount)
    {
        var nodes = Enumerable.Range(0, nodeCount);
        return new DrawnSite(
            sites.Starts[row],
            (int)sites.Categories[row],
            States: [.. nodes.Select(node => (int)sites.States(node)[row])],
            Imputed: [.. nodes.Select(node => float.IsNaN(sites.Levels(node)[row]))]);
    }
}
