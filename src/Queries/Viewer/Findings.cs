using Google.Protobuf;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Queries.Tables;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Queries.Viewer;

/// <summary>The rows of the result tables that the viewer shows. They are the API's own, so the two agree.</summary>
internal sealed class Findings(Dataset dataset, CancellationToken cancellation)
{
    private const int MostSets = 8;

    public IEnumerable<TRow> Rows<TRow>(V1.IPagedRequest request)
        where TRow : IMessage
    {
        var query = ResultTable.Ask(dataset, request);
        var token = "";
        do
        {
            cancellation.ThrowIfCancellationRequested();
            var page = (V1.IPage<TRow>)query.Page(token, cancellation);
            token = page.NextPageToken;
            foreach (var row in page.Rows)
            {
                yield return row;
            }
        }
        while (token.Length > 0);
    }

    public IEnumerable<V1.Region> RegionsAt(Locus locus) =>
        Rows<V1.Region>(new V1.RegionsRequest { Intervals = { IntervalOf(locus) } });

    /// <summary>The significant ones.</summary>
    public IEnumerable<V1.Change> ChangesAt(Locus locus, bool ranked) => ChangesAt(IntervalOf(locus), ranked);

    /// <summary>The significant changes, surest first, each with those of other branches at the same place.</summary>
    /// <param name="branch">Null for all.</param>
    /// <param name="direction">Empty for both.</param>
    public IEnumerable<V1.Change[]> Places(string? branch, string direction)
    {
        var request = new V1.ChangesRequest { Ranked = true, MaxQ = Change.SignificantQValue, Direction = direction };
        request.Branches.Add(branch is null ? [] : [branch]);
        HashSet<V1.Change> listed = [];
        foreach (var change in Rows<V1.Change>(request).Where(change => !listed.Contains(change)))
        {
            var place = PlaceOf(change);
            listed.UnionWith(branch is null ? place : []);
            yield return place;
        }
    }

    /// <summary>Empty if no change is significant.</summary>
    public V1.Change[] StrongestPlace()
    {
        if (StrongestChange.Of(dataset) is not { } strongest)
        {
            return [];
        }

        return PlaceOf(ChangesAt(strongest.Locus, ranked: false).First(change =>
            change.Branch == dataset.Tree.Names[strongest.Branch]
            && new Interval(change.Start, change.End) == strongest.Locus.Span));
    }

    /// <summary>
    /// The strongest significant sets, one of each group. If there is none, the first row of all, which says why.
    /// </summary>
    public List<V1.Enrichment> Enriched(string branch, string direction)
    {
        var all = new V1.EnrichmentRequest { Branches = { branch }, Direction = direction, PageSize = 1 };
        var significant = new V1.EnrichmentRequest(all)
        {
            MaxQ = Change.SignificantQValue,
            WithChanges = true,
            PageSize = MostSets,
        };
        var sets = Rows<V1.Enrichment>(significant).Where(set => set.Group == set.Set).Take(MostSets).ToList();
        sets.ForEach(set => set.Changes.Clear());
        return sets.Count > 0 ? sets : [.. Rows<V1.Enrichment>(all).Take(1)];
    }

    private static V1.Interval IntervalOf(Locus locus) =>
        new() { Chrom = locus.Chromosome.Name, Start = locus.Span.Start, End = locus.Span.End };

    // A block is another finding than the short changes within it.
    private static bool AreOnePlace(V1.Change one, V1.Change other)
    {
        var shared = Math.Min(one.End, other.End) - Math.Max(one.Start, other.Start);
        var shorter = Math.Min(one.End - one.Start, other.End - other.Start);
        return 2L * shared >= shorter && (one.Kind == "block") == (other.Kind == "block");
    }

    private V1.Change[] PlaceOf(V1.Change change)
    {
        var around = new V1.Interval { Chrom = change.Chrom, Start = change.Start, End = change.End };
        var others = ChangesAt(around, ranked: false)
            .Where(other => other.Branch != change.Branch && AreOnePlace(change, other));
        return [change, .. others.OrderBy(other => other.QValue)];
    }

    private IEnumerable<V1.Change> ChangesAt(V1.Interval interval, bool ranked)
    {
        var request = new V1.ChangesRequest { MaxQ = Change.SignificantQValue, Ranked = ranked };
        request.Intervals.Add(interval);
        return dataset.HasCountModel ? Rows<V1.Change>(request) : [];
    }
}
