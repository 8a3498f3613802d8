using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Samples;
using PhyloEpi.Tracks.Precompute.Checks;
using PhyloEpi.Tracks.Precompute.Ingest;

namespace PhyloEpi.Tracks.Precompute.Lineage;

/// <summary>What a user must know to judge an inferred lineage.</summary>
/// <param name="tree">The inferred lineage with its names.</param>
internal sealed class LineageNotes(Study study, InferredLineage inferred, LineageTree tree)
{
    public IEnumerable<string> OnRoot(int? wanted)
    {
        var root = tree.Names[LineageTree.Root];
        yield return wanted is not null && inferred.CellTypes[LineageTree.Root] == wanted
            ? $"The root is {root}, as given. Similar methylation is no proof of descent."
            : $"The root is {root}, the node that divides the cell types most evenly. Methylation does not show which "
                + "way cells differentiate, nor prove descent: name a sampled stem cell with --root.";
    }

    public IEnumerable<string> OnSamples(SitePanel panel, IReadOnlyList<Finding> misread)
    {
        if (study.IsSimulated)
        {
            yield return "These data are simulated.";
        }

        var isPlaced = study.Samples.ToLookup(sample => inferred.CellTypes.Contains(sample.Node));
        if (isPlaced[false].Any())
        {
            var names = isPlaced[false].Select(sample => study.Tree.Names[sample.Node]).Distinct();
            yield return $"Left out, for too few sites in common with the others: {Wording.List(names)}.";
        }

        if (study.Samples.DistinctBy(sample => sample.Node).Count() == study.Samples.Count)
        {
            yield return "Without replicates a sample's own noise looks like a branch, so a sampled ancestor may come "
                + "out as a sister of its descendants.";
        }

        var check = CheckSamples(panel, misread);
        foreach (var note in CheckNotes.OnSamples(check, study.Samples, StudySamples.Sources(study)))
        {
            yield return note;
        }

        if (check.Findings.Count > 0)
        {
            yield return "The tree was inferred with the flagged samples. Settle them first.";
        }
    }

    public IEnumerable<string> OnGivenTree(SitePanel panel)
    {
        if (study.Options.Tree is null)
        {
            return [];
        }

        var given = study.Tree;
        string[] cellTypes = [.. inferred.CellTypes.OfType<int>().Select(node => given.Names[node])];
        var (shared, missing, extra) = TreeComparison.Of(given, tree, cellTypes);
        return
        [
            $"The inferred tree has {shared.Count} of the given tree's {shared.Count + missing.Count} branches, and "
                + $"{extra.Count} others.",
            .. missing.Select(branch => $"Only in the given tree: {Describe(given, branch, cellTypes)}."),
            .. extra.Select(branch =>
                $"Only in the inferred tree: {Describe(tree, branch, cellTypes)}, "
                + $"support {inferred.Support[branch]:0.00}."),
            .. CheckNotes.OnBranches(BranchCheck.Run(given, panel, leftOut: []), given),
        ];
    }

    private static string Describe(LineageTree tree, int branch, string[] cellTypes)
    {
        var below = tree.Names.Take(branch..tree.SubtreeEnd(branch)).Intersect(cellTypes);
        return $"{tree.Names[tree.Parent(branch)]} to {tree.Names[branch]} (the clade of {Wording.List(below)})";
    }

    /// <summary>Under the given tree if there is one: the inferred tree has bent to fit any swap.</summary>
    private SampleCheck CheckSamples(SitePanel panel, IReadOnlyList<Finding> misread)
    {
        if (study.Options.Tree is not null)
        {
            return StudySamples.Check(study, panel, misread);
        }

        int NodeOf(int cellType) => tree.Find(study.Tree.Names[cellType]) ?? LineageTree.Root;
        var samples = study.Samples.Select(sample => sample with { Node = NodeOf(sample.Node) });
        return SampleCheck.Run(tree, panel.Labelled(samples), misread);
    }
}
