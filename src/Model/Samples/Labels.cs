using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Samples;

/// <summary>The samples that are still trusted, by the cell type that the sheet gives them.</summary>
internal sealed class Labels
{
    private readonly int[][] byNode;

    public Labels(LineageTree tree, IReadOnlyList<Sample> samples, IEnumerable<int> trusted)
    {
        Tree = tree;
        Samples = samples;
        var groups = trusted.ToLookup(sample => samples[sample].Node);
        byNode = [.. Enumerable.Range(0, tree.Count).Select(node => groups[node].ToArray())];
    }

    public LineageTree Tree { get; }

    public IReadOnlyList<Sample> Samples { get; }

    /// <summary>Those with a trusted sample.</summary>
    public IEnumerable<int> CellTypes => Enumerable.Range(0, byNode.Length).Where(node => byNode[node].Length > 0);

    public IEnumerable<int> Trusted => byNode.SelectMany(samples => samples);

    public int[] Of(int node) => byNode[node];

    /// <summary>The other trusted samples of a sample's cell type.</summary>
    public int[] Replicates(int sample) => Array.FindAll(byNode[Samples[sample].Node], other => other != sample);

    public string CellTypeOf(int sample) => Tree.Names[Samples[sample].Node];

    public void SetAside(int sample) => byNode[Samples[sample].Node] = Replicates(sample);

    /// <summary>The samples of the cell types fewest branches from a node, but for its own and a rival's.</summary>
    public int[] Relatives(int node, int rival)
    {
        HashSet<int> seen = [node];
        int[] ring = [node];
        while (ring.Length > 0)
        {
            ring = [.. ring.SelectMany(Tree.Neighbours).Where(seen.Add)];
            int[] found = [.. ring.Where(near => near != rival).SelectMany(Of)];
            if (found.Length > 0)
            {
                return found;
            }
        }

        return [];
    }
}
