using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Regions;
using PhyloEpi.Tracks.V1;
using Dataset = PhyloEpi.Tracks.Datasets.Dataset;
using Region = PhyloEpi.Tracks.Datasets.Region;

namespace PhyloEpi.Tracks.Queries;

/// <summary>Dense regions. Its cursor is a row, a rank, or for regions called on demand the point of a first C.</summary>
public sealed class RegionQuery : PagedQuery<RegionPage>
{
    private readonly RegionsRequest request;
    private readonly RegionRules? ownRules;

    public RegionQuery(Dataset dataset, RegionsRequest request)
        : base(dataset, request)
    {
        this.request = request;
        var built = dataset.Manifest.Options.Regions;
        ownRules = request is { MaxGap: null, MinLength: null, FastFraction: null } ? null : new RegionRules(
            Limits.Within("The gap", request.MaxGap ?? built.MaxGap, 2, RegionRules.GapLimit),
            Limits.Within("The length", request.MinLength ?? built.MinLength, 1, int.MaxValue),
            Limits.Within("The fast fraction", request.FastFraction ?? built.FastFraction, 0, 1));
        if (ownRules is not null && request.Ranked)
        {
            throw Refusal.Malformed(
                "Only the build's regions can be ranked. Leave out the thresholds, or sort the answer yourself.");
        }
    }

    public override bool IsHeavy => ownRules is not null;

    private protected override (RegionPage Page, long? Next) Fill(long cursor, CancellationToken cancellation)
    {
        using var table = Dataset.OpenRegions();
        using var changes = Dataset.HasCountModel ? Dataset.OpenChanges() : null;
        var regions = ownRules is not null ? Called(ownRules, cursor, cancellation)
            : !request.Ranked ? TableRows.InOrder(table, Loci, cursor)
            : TableRows.Ranked(table, IsWholeGenome ? null : Loci, rank => table.RowsByRank[rank], cursor).TakeWhile(IsKept);
        var page = new RegionPage();
        return (page, Take(regions.Where(IsKept), region => Describe(region, changes), page.Regions));
    }

    // Dynamic regions rank first, so a ranked list can end at the first that is not kept.
    private bool IsKept((long Cursor, Region Row) found) => found.Row.IsDynamic || !request.DynamicOnly;

    // One scan for each chromosome, since a scan reads whole shards however small its locus.
    private IEnumerable<(long Cursor, Region Row)> Called(RegionRules rules, long cursor, CancellationToken cancellation) =>
        from onChromosome in Places.From(Loci, cursor).GroupBy(locus => locus.Chromosome, locus => locus.Span)
        let hull = new Locus(onChromosome.Key, new Regions.Interval(onChromosome.First().Start, onChromosome.Last().End))
        from region in RegionScan.Call(Dataset, hull, rules, cancellation)
        let point = Places.Point(hull.Chromosome, region.Locus.Span.Start)
        where point >= cursor && IsWanted(region.Locus)
        select (point, region);

    private bool IsWanted(Locus region) =>
        Places.From(Loci, Places.Point(region.Chromosome, region.Span.Start)).Take(1)
            .Any(next => next.Chromosome.Index == region.Chromosome.Index && next.Span.Overlaps(region.Span));

    private V1.Region Describe(Region region, ChangeTable? changes)
    {
        var branches = Array.ConvertAll(changes?.SupportedBranches(region.Locus) ?? [], node => Dataset.Tree.Names[node]);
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
            SupportedBranches = { branches },
        };
    }
}
