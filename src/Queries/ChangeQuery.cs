using PhyloEpi.Tracks.V1;
using Change = PhyloEpi.Tracks.Datasets.Change;
using Dataset = PhyloEpi.Tracks.Datasets.Dataset;

namespace PhyloEpi.Tracks.Queries;

/// <summary>The count model's gains and losses. Its cursor is a row or a rank.</summary>
public sealed class ChangeQuery : PagedQuery<ChangePage>
{
    private readonly HashSet<int> branches;
    private readonly bool? wantsGain;
    private readonly double maxQValue;
    private readonly bool isRanked;

    public ChangeQuery(Dataset dataset, ChangesRequest request)
        : base(dataset.HasCountModel ? dataset : throw Refusal.NoCountModel("changes"), request)
    {
        branches = [.. Choices.Branches(dataset.Tree, request.Branches)];
        wantsGain = request.Direction.Length == 0 ? null : Choices.OneOf("direction", request.Direction, ["gain", "loss"]) == 0;
        maxQValue = Limits.Within("The q-value", request.MaxQ ?? 1, 0, 1);
        isRanked = request.Ranked;
    }

    /// <summary>A narrow filter may read the whole table for one page.</summary>
    public override bool IsHeavy => IsWholeGenome;

    private protected override (ChangePage Page, long? Next) Fill(long cursor, CancellationToken cancellation)
    {
        using var table = Dataset.OpenChanges();
        var rows = isRanked
            ? TableRows.Ranked(table, IsWholeGenome ? null : Loci, RowAt, cursor).TakeWhile(found => found.Row.QValue <= maxQValue)
            : TableRows.InOrder(table, Loci, cursor);
        var page = new ChangePage();
        return (page, Take(rows.Where(found => IsWanted(found.Row)), Describe, page.Changes));

        int RowAt(int rank) => table.HasRanks ? table.RowsByRank[rank] : Dataset.ChangeRowsByRank[rank];
    }

    private bool IsWanted(Change change) =>
        branches.Contains(change.Branch) && change.IsGain == (wantsGain ?? change.IsGain) && change.QValue <= maxQValue;

    private V1.Change Describe(Change change)
    {
        var (tree, gene) = (Dataset.Tree, Dataset.NamedGenes.Nearest(change.Locus));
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
        };
    }
}
