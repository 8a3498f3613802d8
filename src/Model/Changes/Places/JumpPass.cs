using PhyloEpi.Tracks.Model.Changes.Design;
using PhyloEpi.Tracks.Model.Changes.Scan;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Simulation;

namespace PhyloEpi.Tracks.Model.Changes.Places;

/// <summary>
/// Exact inference at one place, by belief propagation. The level is handed down from the root to each cell type, donor
/// and sample, and at each step it stays as it is or, rarely, jumps. It is one thread's workspace.
/// </summary>
internal sealed class JumpPass(StudyDesign design)
{
    // The running product of scales is moved into a logarithm before it can underflow.
    private const double SmallScale = 1e-200;

    private readonly LineageTree tree = design.Tree;

    // By node: the likelihood of all samples below it, and the same as its parent sees it.
    private readonly AngleCurve[] inside = new AngleCurve[design.Tree.Count];
    private readonly AngleCurve[] toParent = new AngleCurve[design.Tree.Count];

    // By node: its parent's level from the parent's own samples and earlier children, and then from all other samples.
    private readonly AngleCurve[] outside = new AngleCurve[design.Tree.Count];

    // By node: its own level, from the samples that are not below it.
    private readonly AngleCurve[] above = new AngleCurve[design.Tree.Count];

    // By group, the likelihood of its samples.
    private readonly AngleCurve[] ofGroup = new AngleCurve[design.Groups.Length];

    private float[] groupRates = [];
    private float[] branchRates = [];
    private double scale;
    private double logScale;

    public double LogLikelihood => logScale + Math.Log(scale);

    /// <param name="samples">The likelihood of each sample's level.</param>
    public void Run(AngleCurve[] samples, Regime regime)
    {
        groupRates = regime.Groups;
        branchRates = regime.Branches;
        scale = 1;
        logScale = 0;
        for (var node = tree.Count - 1; node >= LineageTree.Root; node--)
        {
            Gather(node, samples);
        }

        above[LineageTree.Root] = AngleCurve.Flat;
        for (var node = LineageTree.Root; node < tree.Count; node++)
        {
            HandDown(node);
        }
    }

    /// <summary>The chances of a jump on a branch and of none. Either may be too small to be had from the other.</summary>
    public (double Jump, double Steady) Chances(int branch)
    {
        var jump = (double)branchRates[branch] / AngleCurve.Points;
        var steady = (1.0 - branchRates[branch]) * outside[branch].Dot(inside[branch]);
        return (jump / (jump + steady), steady / (jump + steady));
    }

    /// <summary>The change of level on a branch, given that it jumps.</summary>
    public float Delta(int branch) => inside[branch].MeanLevel() - outside[branch].MeanLevel();

    /// <summary>The chance that a group within one cell type is shifted from it, and by how much it then is.</summary>
    public (float Chance, float Shift) EffectOf(int group)
    {
        var sample = design.Groups[group].Members[0];
        var node = design.Samples[sample].Node;
        var level = default(AngleCurve);
        level.SetProduct(above[node], inside[node]);
        var seenFromNode = default(AngleCurve);
        seenFromNode.SetAcrossJump(ofGroup[group], groupRates[group]);

        var jumped = groupRates[group] * ofGroup[group].Sum() / AngleCurve.Points;
        var chance = Math.Min(1, jumped * level.SumOfRatios(seenFromNode));
        if (design.NestedDonor[sample] is { } donor && donor != group)
        {
            // A sample that lies with its shifted donor has no effect of its own.
            chance *= 1 - EffectOf(donor).Chance;
        }

        return (chance, ofGroup[group].MeanLevel() - level.MeanLevel());
    }

    private void Gather(int node, AngleCurve[] samples)
    {
        ref var product = ref inside[node];
        product = AngleCurve.Flat;
        foreach (var sample in design.Replicates[node])
        {
            if (design.NestedDonor[sample] is not { } donor)
            {
                MultiplyBySample(ref product, sample, samples);
            }
            else if (design.Groups[donor].Members[0] == sample)
            {
                MultiplyByDonor(ref product, donor, samples);
            }
        }

        foreach (var child in tree.Children(node))
        {
            outside[child] = product;
            Multiply(ref product, toParent[child]);
        }

        toParent[node].SetAcrossJump(product, branchRates[node]);
    }

    private void HandDown(int node)
    {
        var children = tree.Children(node);
        var fromAboveAndLater = above[node];
        for (var index = children.Length - 1; index >= 0; index--)
        {
            var child = children[index];
            outside[child].SetProduct(outside[child], fromAboveAndLater);
            above[child].SetAcrossJump(outside[child], branchRates[child]);
            if (index > 0)
            {
                fromAboveAndLater.SetProduct(fromAboveAndLater, toParent[child]);
            }
        }
    }

    private void MultiplyByDonor(ref AngleCurve product, int donor, AngleCurve[] samples)
    {
        ofGroup[donor] = AngleCurve.Flat;
        foreach (var sample in design.Groups[donor].Members)
        {
            MultiplyBySample(ref ofGroup[donor], sample, samples);
        }

        MultiplyByGroup(ref product, donor);
    }

    private void MultiplyBySample(ref AngleCurve product, int sample, AngleCurve[] samples)
    {
        if (design.OwnGroup[sample] is { } group)
        {
            ofGroup[group] = samples[sample];
            MultiplyByGroup(ref product, group);
        }
        else
        {
            Multiply(ref product, samples[sample]);
        }
    }

    private void MultiplyByGroup(ref AngleCurve product, int group)
    {
        var seenFromAbove = default(AngleCurve);
        seenFromAbove.SetAcrossJump(ofGroup[group], groupRates[group]);
        Multiply(ref product, seenFromAbove);
    }

    private void Multiply(ref AngleCurve product, in AngleCurve factor)
    {
        scale *= product.SetProduct(product, factor);
        if (scale < SmallScale)
        {
            logScale += Math.Log(scale);
            scale = 1;
        }
    }
}
