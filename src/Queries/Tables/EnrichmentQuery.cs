using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model.Changes;
using PhyloEpi.Tracks.Model.Enrichment;
using PhyloEpi.Tracks.Queries.Requests;

namespace PhyloEpi.Tracks.Queries.Tables;

/// <summary>What each branch's gains and losses are enriched for. Its cursor is a row.</summary>
internal sealed class EnrichmentQuery : RowQuery<V1.EnrichmentPage, V1.Enrichment>
{
    private readonly V1.EnrichmentRequest request;
    private readonly IReadOnlyList<SetSource> collections;
    private readonly ContrastFilter contrasts;
    private readonly bool[]? wantedCollections;

    public EnrichmentQuery(Dataset dataset, V1.EnrichmentRequest request)
        : base(dataset, request)
    {
        if (!dataset.HasCountModel)
        {
            throw Refusal.NoCountModel("changes to test");
        }

        this.request = request;
        collections = dataset.Manifest.Enrichment?.Collections ?? throw Refusal.Unknown(
            "This dataset has no enrichment. Build it again with --features, --gene-sets or --motifs.");
        contrasts = new ContrastFilter(dataset.Tree, request.Branches, request.Direction);
        wantedCollections = Choices.AnyOf("collection", request.Collections, [.. collections.Select(own => own.Name)]);
        Limits.Within("The q-value", request.MaxQ ?? 1, 0, 1);
    }

    /// <summary>A narrow filter may read the whole table for one page.</summary>
    public override bool IsHeavy => request.Branches.Count == 0 || request.WithChanges;

    protected override IEnumerable<(long Cursor, V1.Enrichment Row)> RowsFrom(
        long cursor, CancellationToken cancellation)
    {
        using var table = Dataset.OpenEnrichment();
        using var members = request.WithChanges ? Dataset.OpenMembers() : null;
        using var changes = request.WithChanges ? Dataset.OpenChanges() : null;
        for (var row = cursor; row < table.Count; row++)
        {
            if (contrasts.Admits(table.ContrastOf((int)row)) && table[(int)row] is var found && IsWanted(found))
            {
                yield return (row, Describe(found, members, changes));
            }
        }
    }

    private bool IsWanted(EnrichedSet row) =>
        wantedCollections?[row.Collection] != false
        && (request.MaxQ is null || row.QValue <= request.MaxQ)
        && (request.Set == "" || row.Set?.Contains(request.Set, StringComparison.OrdinalIgnoreCase) != false);

    private V1.Enrichment Describe(EnrichedSet row, MemberTable? members, ChangeTable? changes) => new()
    {
        Branch = Dataset.Tree.Names[row.Contrast.Branch],
        Direction = row.Contrast.Direction,
        Collection = collections[row.Collection].Name,
        Set = row.Set ?? "",
        Hits = row.Set is null ? null : row.Hits,
        Expected = row.Expected,
        Fold = row.Fold,
        PValue = row.PValue,
        QValue = row.QValue,
        Kind = collections[row.Collection].Kind.ToString().ToLowerInvariant(),
        Places = row.Places,
        Status = row switch
        {
            { Set: not null } => "tested",
            { Places: < SetTest.LeastChanges } => $"not tested: fewer than {SetTest.LeastChanges} places",
            _ => "no set has a hit",
        },
        Group = row.Group ?? "",
        Caveat = { row.Caveats.Words() },
        Genes = { members is null ? [] : row.Genes.Split(',', StringSplitOptions.RemoveEmptyEntries) },
        Changes = { members?.Of(row).Select(change => changes!.LocusOf(change).ToString()) ?? [] },
    };
}
