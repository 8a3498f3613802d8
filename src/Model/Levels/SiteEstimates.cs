using System.Numerics;
using PhyloEpi.Tracks.Model.Levels.Inference;

namespace PhyloEpi.Tracks.Model.Levels;

/// <summary>The count model's results for consecutive sites. Each array is by site.</summary>
/// <param name="ChangeChance">The chance that some two cell types differ by a real change.</param>
/// <param name="Nodes">By node. The expected change on a branch is the child's estimate less the parent's.</param>
public sealed record SiteEstimates(float[] ChangeChance, NodeEstimates[] Nodes)
{
    public SiteEstimates(int nodes, int sites)
        : this(new float[sites], Arrays.Of(nodes, _ => new NodeEstimates(sites)))
    {
    }

    private IEnumerable<float[]> Columns =>
        Nodes.SelectMany(node => node.Columns).Prepend(ChangeChance);

    public void CopyTo(int first, SiteEstimates target, int targetFirst, int count)
    {
        foreach (var (from, to) in Columns.Zip(target.Columns))
        {
            Array.Copy(from, first, to, targetFirst, count);
        }
    }
}

/// <param name="Estimate">The posterior mean level.</param>
/// <param name="Lower">With <paramref name="Upper"/>, a 95% credible interval.</param>
/// <param name="StateChances">By state, the chance that an assay at the site's usual depth reads it.</param>
public sealed record NodeEstimates(float[] Estimate, float[] Lower, float[] Upper, float[][] StateChances)
{
    private const float Tail = 0.025f;

    internal NodeEstimates(int sites)
        : this(new float[sites], new float[sites], new float[sites], Arrays.Zeros<float>(States.Count, sites))
    {
    }

    internal float[][] Columns => [Estimate, Lower, Upper, .. StateChances];

    internal void SetLevels(int first, in LevelVector chances)
    {
        // Each level's chance is spread evenly over its bin.
        Vector<float> lower = default, upper = default, before = default;
        for (var level = 0; level < LevelGrid.Count; level++)
        {
            var width = new Vector<float>(LevelGrid.Edges[level + 1] - LevelGrid.Edges[level]);
            var slope = width / chances[level];
            lower += Vector.ClampNative((new Vector<float>(Tail) - before) * slope, Vector<float>.Zero, width);
            upper += Vector.ClampNative((new Vector<float>(1 - Tail) - before) * slope, Vector<float>.Zero, width);
            before += chances[level];
        }

        var mean = chances.Dot(LevelGrid.Levels);
        mean.CopyTo(Estimate, first);
        Vector.MinNative(lower, mean).CopyTo(Lower, first);
        Vector.ClampNative(upper, mean, Vector<float>.One).CopyTo(Upper, first);
    }
}
