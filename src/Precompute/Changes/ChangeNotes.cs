using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Model.Changes;
using PhyloEpi.Tracks.Model.Changes.Design;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Precompute.Changes;

/// <summary>Says once what the study's design cannot answer, and what would resolve it.</summary>
internal static class ChangeNotes
{
    // A smaller trend is within what differences of conversion between libraries give.
    private const double NotableTrend = 0.05;

    private const int MostNames = 8;

    /// <param name="changes">The significant ones.</param>
    /// <param name="trends">By branch, the genome-wide change of level.</param>
    public static IEnumerable<string> Of(
        Dataset dataset, IEnumerable<BranchChange> changes, IReadOnlyList<double> trends) =>
        [.. Twins(dataset), .. Confounding(dataset), .. UnknownSexes(dataset, changes), .. Trends(dataset, trends)];

    private static IEnumerable<string> Twins(Dataset dataset)
    {
        var names = dataset.Tree.Names;
        var splits = BranchSplit.Of(dataset.Tree, dataset.Manifest.Samples)
            .Where(split => split.Twins.Length > 0)
            .ToArray();
        if (splits is [var first, ..])
        {
            var others = splits.Length > 1 ? $" The same holds for {splits.Length - 1} more of the branches." : "";
            yield return $"No reads can tell a change on the branch to {names[first.Branch]} from one on the branch to "
                + $"{names[first.Twins[0]]}, as the ancestor between them has no samples. Such changes are listed "
                + $"once, under {names[first.Branch]}, with the other as their alternative.{others}";
        }
    }

    private static IEnumerable<string> Confounding(Dataset dataset)
    {
        var tree = dataset.Tree;
        var design = new DesignCaveats(tree, dataset.Manifest.Samples);
        string? BranchesWith(Caveats caveat) =>
            Branches(tree, [.. tree.Branches.Where(branch => design.Of(branch, false).HasFlag(caveat))]);

        if (BranchesWith(Caveats.Unreplicated) is { } unreplicated)
        {
            yield return $"One side of {unreplicated} rests on one donor, so a change there may be that donor's own "
                + "variant or a faulty library. Such changes have the caveat 'unreplicated'. Samples from a second "
                + "donor would resolve it.";
        }

        if (BranchesWith(Caveats.Sex) is { } bySex)
        {
            yield return $"Sex goes with {bySex}, so a change there may be a difference between the sexes, above all "
                + "on X and Y. Such changes have the caveat 'sex'. Samples of one sex on both sides would resolve it.";
        }

        if (BranchesWith(Caveats.Batch) is { } byBatch)
        {
            yield return $"No batch or platform has samples on both sides of {byBatch}, so a change there may be an "
                + "effect of that. Such changes have the caveat 'batch'. Cell types from both sides in one batch, on "
                + "one platform, would resolve it.";
        }
    }

    private static IEnumerable<string> UnknownSexes(Dataset dataset, IEnumerable<BranchChange> changes)
    {
        var design = new DesignCaveats(dataset.Tree, dataset.Manifest.Samples);
        bool GoesWithSex(int branch) => design.Of(branch, isOnSexChromosome: false).HasFlag(Caveats.Sex);
        var doubted = changes.Count(change =>
            change.Caveats.HasFlag(Caveats.Sex)
            && !change.Path(dataset.Tree).Any(GoesWithSex));
        if (doubted > 0)
        {
            yield return $"The sheet does not give every sample's sex, so {doubted:N0} of the changes on X and Y may "
                + "be differences between the sexes, and have the caveat 'sex'. A column 'sex' would resolve it.";
        }
    }

    private static IEnumerable<string> Trends(Dataset dataset, IReadOnlyList<double> trends)
    {
        var tree = dataset.Tree;
        string[] notable =
        [
            .. tree.Branches.Where(branch => Math.Abs(trends[branch]) >= NotableTrend)
                .OrderByDescending(branch => Math.Abs(trends[branch]))
                .Select(branch => $"{trends[branch]:+0.00;-0.00} on the branch to {tree.Names[branch]}"),
        ];
        if (notable.Length > 0)
        {
            yield return $"The level shifts all over the genome, by {Listed(notable)}. Changes are called against "
                + "that trend, and their delta leaves it out.";
        }
    }

    private static string? Branches(LineageTree tree, int[] branches) => branches switch
    {
        [] => null,
        [var only] => $"the branch to {tree.Names[only]}",
        _ => $"the branches to {Listed(Array.ConvertAll(branches, branch => tree.Names[branch]))}",
    };

    private static string Listed(string[] items) => items.Length switch
    {
        1 => items[0],
        <= MostNames => $"{string.Join(", ", items[..^1])} and {items[^1]}",
        _ => $"{string.Join(", ", items[..MostNames])} and {items.Length - MostNames} more",
    };
}
