using PhyloEpi.Tracks.Datasets;

namespace PhyloEpi.Tracks.Queries.Tables;

/// <summary>What changes on each branch, and how well the reads bear it out. Its cursor counts the branches.</summary>
internal sealed class BranchQuery(Dataset dataset, V1.BranchesRequest request)
    : RowQuery<V1.BranchPage, V1.LineageBranch>(dataset, request)
{
    /// <summary>It reads the whole table of changes.</summary>
    public override bool IsHeavy => Dataset.HasCountModel;

    protected override IEnumerable<(long Cursor, V1.LineageBranch Row)> RowsFrom(
        long cursor, CancellationToken cancellation)
    {
        V1.LineageBranch[] rows = [.. Dataset.Tree.Branches.Select(Describe)];
        if (Dataset.HasCountModel)
        {
            AddChanges(rows);
        }

        for (var number = cursor; number < rows.Length; number++)
        {
            yield return (number, rows[number]);
        }
    }

    private V1.LineageBranch Describe(int branch)
    {
        var names = Dataset.Tree.Names;
        var check = Dataset.Manifest.Checks?.Branches[branch - 1];
        return new V1.LineageBranch
        {
            Branch = names[branch],
            Parent = names[Dataset.Tree.Parent(branch)],
            Length = Dataset.Models.Genome.Parameters.BranchLengths[branch],
            GlobalDelta = (float)(Dataset.Manifest.GlobalDeltas?[branch] ?? double.NaN),
            Support = check?.Support ?? double.NaN,
            BetterParent = check?.BetterParent is { } parent ? names[parent] : "",
            SharesAncestorWith = { check?.SharesAncestorWith.Select(sister => names[sister]) ?? [] },
        };
    }

    private void AddChanges(V1.LineageBranch[] rows)
    {
        using var changes = Dataset.OpenChanges();
        var counts = changes.Where(change => change.IsSignificant)
            .CountBy(change => (change.Branch, change.IsGain)).ToDictionary();
        foreach (var (row, branch) in rows.Zip(Dataset.Tree.Branches))
        {
            row.Gains = counts.GetValueOrDefault((branch, IsGain: true));
            row.Losses = counts.GetValueOrDefault((branch, IsGain: false));
        }
    }
}
