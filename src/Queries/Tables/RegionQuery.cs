using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Queries.Requests;
using PhyloEpi.Tracks.Queries.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Queries.Tables;

/// <summary>Dense regions. Its cursor is a row, a rank, or for regions called anew the point of a first C.</summary>
internal sealed class RegionQuery : RowQuery<V1.RegionPage, V1.Region>
{
    private readonly Selection selection;
    private readonly RegionRules? ownRules;
    private readonly bool isRanked;
    private readonly bool wantsDynamicOnly;

    public RegionQuery(Dataset dataset, V1.RegionsRequest request)
        : base(dataset, request)
    {
        selection = Places.Resolve(dataset, request);
        ownRules = OwnRules(request, dataset.Manifest.Options.Regions);
        isRanked = request.Ranked;
        wantsDynamicOnly = request.DynamicOnly;
        if (ownRules is not null && isRanked)
        {
            throw Refusal.Malformed(
                "Only the build's regions can be ranked. Leave out the thresholds, or sort the answer yourself.");
        }
    }

    public override bool IsHeavy => ownRules is not null;

    protected override BedFields<V1.Region> Bed => new(Name: NameOrKind, Value: region => region.FastFraction);

    protected override IEnumerable<(long Cursor, V1.Region Row)> RowsFrom(long cursor, CancellationToken cancellation)
    {
        using var table = Dataset.OpenRegions();
        using var changes = Dataset.HasCountModel ? Dataset.OpenChanges() : null;
        using var features = Dataset.OpenFeatureSets();
        var regions = ownRules is null ? Stored(table, cursor) : Called(ownRules, cursor, cancellation);
        foreach (var (place, region) in regions.Where(IsKept))
        {
            yield return (place, Describe(region, changes, features));
        }
    }

    private static RegionRules? OwnRules(V1.RegionsRequest request, RegionRules built)
    {
        if (request is { MaxGap: null, MinLength: null, FastFraction: null })
        {
            return null;
        }

        return new RegionRules(
            Limits.Within("The gap", request.MaxGap ?? built.MaxGap, Interval.SiteLength, RegionRules.GapLimit),
            Limits.Within("The length", request.MinLength ?? built.MinLength, 1, int.MaxValue),
            Limits.Within("The fast fraction", request.FastFraction ?? built.FastFraction, 0, 1));
    }

    private static string NameOrKind(V1.Region region) => region switch
    {
        { Name: not "" } => region.Name,
        { Dynamic: true } => "dynamic",
        _ => "dense",
    };

    private bool IsKept((long Cursor, Region Row) found) => found.Row.IsDynamic || !wantsDynamicOnly;

    // Dynamic regions rank first, so a ranked list can end at the first that is not kept.
    private IEnumerable<(long Cursor, Region Row)> Stored(RegionTable table, long cursor) => isRanked
        ? TableRows.Ranked(table, selection, rank => table.RowsByRank[rank], cursor).TakeWhile(IsKept)
        : TableRows.InOrder(table, selection, cursor);

    // One scan for each chromosome, since a scan reads whole shards however small its locus.
    private IEnumerable<(long Cursor, Region Row)> Called(
        RegionRules rules, long cursor, CancellationToken cancellation)
    {
        foreach (var spans in selection.From(cursor).GroupBy(locus => locus.Chromosome, locus => locus.Span))
        {
            var hull = new Locus(spans.Key, new Interval(spans.First().Start, spans.Last().End));
            foreach (var region in RegionScan.Call(Dataset, hull, rules, cancellation))
            {
                var point = Selection.Point(hull.Chromosome, region.Locus.Span.Start);
                if (point >= cursor && selection.Overlaps(region.Locus))
                {
                    yield return (point, region);
                }
            }
        }
    }

    private V1.Region Describe(Region region, ChangeTable? changes, FeatureSetTable? features)
    {
        var branches = changes?.SupportedBranches(region.Locus) ?? [];
        return new V1.Region
        {
            Chrom = region.Locus.Chromosome.Name,
            Start = region.Locus.Span.Start,
            End = region.Locus.Span.End,
            Sites = region.Sites,
            FastSites = region.FastSites,
            FastFraction = region.FastFraction,
            Name = region.Name ?? "",
            Dynamic = region.IsDynamic,
            MeanRate = region.MeanRate,
            Conservation = region.Conservation,
            Gene = region.Gene ?? "",
            GeneDistance = region.GeneDistance,
            Island = region.Island ?? "",
            Supported = changes is null ? null : branches.Length > 0,
            SupportedBranches = { Array.ConvertAll(branches, node => Dataset.Tree.Names[node]) },
            Features = { features?.NamesAt(region.Locus) ?? [] },
        };
    }
}
