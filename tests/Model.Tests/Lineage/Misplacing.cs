using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Samples;
using PhyloEpi.Tracks.Model.Simulation;

namespace PhyloEpi.Tracks.Model.Tests.Lineage;

/// <summary>Puts the samples of the blood lineage on wrong trees, and says what is doubted.</summary>
internal static class Misplacing
{
    public static List<string> Doubts(LineageTree tree, SitePanel panel)
    {
        List<string> doubts = [];
        foreach (var check in BranchCheck.Run(tree, panel, []))
        {
            var name = tree.Names[check.Branch];
            doubts.AddRange(check.BetterParent is { } parent ? [$"{name} under {tree.Names[parent]}"] : []);
            doubts.AddRange(check.SharesAncestorWith.Select(sister => $"{name} with {tree.Names[sister]}"));
        }

        return doubts;
    }

    public static SitePanel On(this SitePanel panel, LineageTree tree)
    {
        var names = BloodLineage.Tree.Names;
        var samples = panel.Samples.Select(sample => sample with { Node = tree.Find(names[sample.Node])!.Value });
        return panel.Labelled(samples);
    }

    public static LineageTree Rehang(this LineageTree tree, string moved, string host)
    {
        int ParentOf(int node) => tree.Names[node] == moved ? tree.Find(host)!.Value : tree.Parent(node);
        List<(string Name, int Parent)> nodes = [];
        Add(LineageTree.Root, LineageTree.NoParent);
        return new LineageTree(nodes);

        void Add(int node, int parent)
        {
            var number = nodes.Count;
            nodes.Add((tree.Names[node], parent));
            foreach (var child in tree.Branches.Where(child => ParentOf(child) == node))
            {
                Add(child, number);
            }
        }
    }
}
