using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model.Changes;
using PhyloEpi.Tracks.Queries.Requests;
using PhyloEpi.Tracks.Queries.Text;

namespace PhyloEpi.Tracks.Queries.Tables;

/// <summary>The count model's gains and losses. Its cursor is a row or a rank.</summary>
internal sealed class ChangeQuery : RowQuery<V1.ChangePage, V1.Change>
{
    private readonly Selection selection;
    private readonly ContrastFilter contrasts;
    private readonly bool[]? kinds;
    private readonly double maxQValue;
    private readonly bool isRanked;

    public ChangeQuery(Dataset dataset, V1.ChangesRequest request)
        : base(dataset, request)
    {
        if (!dataset.HasCountModel)
        {
            throw Refusal.NoCountModel("changes");
        }

        selection = Places.Resolve(dataset, request);
        contrasts = new ContrastFilter(dataset.Tree, request.Branches, request.Direction);
        kinds = Choices.AnyOf("kind", request.Kinds, ChangeWords.Kinds);
        maxQValue = Limits.Within("The q-value", request.MaxQ ?? 1, 0, 1);
        isRanked = request.Ranked;
    }

    /// <summary>A narrow filter may read the whole table for one page.</summary>
    public override bool IsHeavy => selection.IsWholeGenome;

    protected override BedFields<V1.Change> Bed =>
        new(Name: change => $"{change.Branch}:{change.Direction}", Value: change => change.Delta);

    protected override IEnumerable<(long Cursor, V1.Change Row)> RowsFrom(long cursor, CancellationToken cancellation)
    {
        using var table = Dataset.OpenChanges();
        using var features = Dataset.OpenFeatureSets();
        var changes = isRanked ? Ranked(table, cursor) : TableRows.InOrder(table, selection, cursor);
        foreach (var (place, change) in changes.Where(found => IsWanted(found.Row)))
        {
            yield return (place, Describe(change, features));
        }
    }

    private IEnumerable<(long Cursor, Change Row)> Ranked(ChangeTable table, long cursor)
    {
        return TableRows.Ranked(table, selection, RowAt, cursor).TakeWhile(found => found.Row.QValue <= maxQValue);

        int RowAt(int rank) => table.RowsByRank.IsEmpty ? Dataset.ChangeRowsByRank[rank] : table.RowsByRank[rank];
    }

    private bool IsWanted(Change change) =>
        contrasts.Admits(change.Contrast)
        && (kinds is null || kinds[(int)change.Kind])
        && change.QValue <= maxQValue;

    private V1.Change Describe(Change change, FeatureSetTable? features)
    {
        var tree = Dataset.Tree;
        var gene = Dataset.NamedGenes.Nearest(change.Locus);
        return new V1.Change
        {
            Chrom = change.Locus.Chromosome.Name,
            Start = change.Locus.Span.Start,
            End = change.Locus.Span.End,
            Branch = tree.Names[change.Branch],
            Direction = change.Direction,
            Sites = change.Sites,
            Delta = change.Delta,
            QValue = change.QValue,
            Parent = tree.Names[tree.Parent(change.Branch)],
            Alternative = change.Alternative is { } other ? tree.Names[other] : "",
            Gene = gene?.Name ?? "",
            GeneDistance = gene?.Locus.Span.GapTo(change.Locus.Span),
            Kind = change.Kind.Word(),
            Since = tree.Names[change.Since],
            Caveat = { change.Caveats.Words() },
            Features = { features?.NamesAt(change.Locus) ?? [] },
        };
    }
}
