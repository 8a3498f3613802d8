using PhyloEpi.Tracks.Model.Changes;

namespace PhyloEpi.Tracks.Datasets;

/// <summary>The finding that the hub, the pages and the build's summary lead with.</summary>
public static class StrongestChange
{
    /// <summary>
    /// The significant change that moves the most methylation: its delta times its sites. One with a caveat is taken
    /// only for want of another, and so is a block, which would win by its length alone. Null if none is significant.
    /// </summary>
    public static Change? Of(Dataset dataset)
    {
        if (!dataset.HasCountModel)
        {
            return null;
        }

        using var changes = dataset.OpenChanges();
        return changes.Where(change => change.IsSignificant).MinBy(change => (
            change.Caveats != Caveats.None,
            change.Kind == ChangeKind.Block,
            -Math.Abs(change.Delta) * change.Sites,
            change.QValue));
    }

    /// <summary>Such as "chr4:101-229, a loss of 0.92 from CMP to MONO, in Rnf220, q = 1.4e-10".</summary>
    public static string InWords(Dataset dataset, Change change)
    {
        var names = dataset.Tree.Names;
        var gene = dataset.NamedGenes.Nearest(change.Locus);
        var relation = gene?.Locus.Span.GapTo(change.Locus.Span) == 0 ? "in" : "near";
        var caveat = change.Caveats == Caveats.None ? "" : $" (caveat: {string.Join(", ", change.Caveats.Words())})";
        return $"{change.Locus}, a {change.Direction} of {Math.Abs(change.Delta):F2} "
            + $"from {names[change.Since]} to {names[change.Branch]}, "
            + $"{(gene is null ? "" : $"{relation} {gene.Name}, ")}q = {change.QValue:g2}{caveat}";
    }
}
