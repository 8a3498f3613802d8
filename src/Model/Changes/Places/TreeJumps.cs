using System.Runtime.CompilerServices;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Changes.Places;

/// <summary>
/// Exact inference over the tree at one place, by belief propagation. On each branch the level stays as it is or,
/// rarely, jumps. Every curve here sums to 1. It is one thread's workspace.
/// </summary>
/// <param name="weighsSizes">Whether to use <see cref="JumpSizes"/>. Otherwise a jump may end anywhere alike.</param>
internal sealed class TreeJumps(LineageTree tree, bool weighsSizes)
{
    // By node: the likelihood of all samples below it, and the same as its parent sees it.
    private readonly AngleCurve[] inside = new AngleCurve[tree.Count];
    private readonly AngleCurve[] toParent = new AngleCurve[tree.Count];

    // By node: its parent's level from the parent's own samples and earlier children, and from all that are not below.
    private readonly AngleCurve[] besideEarlier = new AngleCurve[tree.Count];
    private readonly AngleCurve[] outside = new AngleCurve[tree.Count];

    // By node: its own level, from the samples that are not below it. It is worked out only where it is asked for.
    private readonly AngleCurve[] above = new AngleCurve[tree.Count];
    private readonly bool[] knowsAbove = new bool[tree.Count];

    private float[] rates = [];
    private AngleCurve fromAboveAndLater;
    private AngleCurve jumped;

    /// <summary>Passes from the leaves to the root, and returns the log-likelihood.</summary>
    /// <param name="branchRates">The prior chance of a jump on each branch.</param>
    public double Run(CellTypeCurves own, float[] branchRates)
    {
        rates = branchRates;
        var scale = new ScaleProduct();
        for (var node = tree.Count - 1; node >= LineageTree.Root; node--)
        {
            ref var product = ref inside[node];
            product.Set(own[node]);
            foreach (var child in tree.Children(node))
            {
                besideEarlier[child].Set(product);
                scale.Times(product.SetProduct(product, toParent[child]));
            }

            Cross(node, product, ref toParent[node]);
        }

        Array.Clear(knowsAbove);
        above[LineageTree.Root].Set(AngleCurve.Flat);
        knowsAbove[LineageTree.Root] = true;
        return own.LogScale + scale.Log;
    }

    /// <summary>
    /// The chances of a jump on a branch and of none. Either may be too small to follow from the other.
    /// </summary>
    public (double Jump, double Steady) Chances(int branch)
    {
        HandDownTo(branch);
        var jump = (double)rates[branch] * FitAcrossJump(branch);
        var steady = (1.0 - rates[branch]) * outside[branch].Dot(inside[branch]);
        return (jump / (jump + steady), steady / (jump + steady));
    }

    /// <summary>The change of level on a branch, given that it jumps.</summary>
    public float Delta(int branch)
    {
        HandDownTo(branch);
        if (!weighsSizes)
        {
            return inside[branch].MeanLevel() - outside[branch].MeanLevel();
        }

        var fit = FitAcrossJump(branch);
        JumpSizes.SpreadTimesSize(inside[branch], ref jumped);
        return outside[branch].Dot(jumped) / fit;
    }

    /// <summary>The posterior of a node's level.</summary>
    public AngleCurve LevelOf(int node)
    {
        HandDownTo(node);
        var level = default(AngleCurve);
        level.SetProduct(above[node], inside[node]);
        return level;
    }

    // What a curve says of the level at the other end of a branch.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Cross(int branch, in AngleCurve curve, ref AngleCurve across)
    {
        if (weighsSizes)
        {
            JumpSizes.Spread(curve, ref jumped);
            across.SetMixture(curve, jumped, rates[branch]);
        }
        else
        {
            across.SetAcrossJump(curve, rates[branch]);
        }
    }

    private float FitAcrossJump(int branch)
    {
        if (!weighsSizes)
        {
            return 1f / AngleCurve.Points;
        }

        JumpSizes.Spread(inside[branch], ref jumped);
        return outside[branch].Dot(jumped);
    }

    private void HandDownTo(int node)
    {
        while (!knowsAbove[node])
        {
            var ancestor = tree.Parent(node);
            while (!knowsAbove[ancestor])
            {
                ancestor = tree.Parent(ancestor);
            }

            HandDownFrom(ancestor);
        }
    }

    private void HandDownFrom(int node)
    {
        var children = tree.Children(node);
        fromAboveAndLater.Set(above[node]);
        for (var index = children.Length - 1; index >= 0; index--)
        {
            var child = children[index];
            outside[child].SetProduct(besideEarlier[child], fromAboveAndLater);
            Cross(child, outside[child], ref above[child]);
            knowsAbove[child] = true;
            if (index > 0)
            {
                fromAboveAndLater.SetProduct(fromAboveAndLater, toParent[child]);
            }
        }
    }
}
