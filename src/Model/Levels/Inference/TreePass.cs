using System.Numerics;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Levels.Inference;

/// <summary>
/// Belief propagation over the tree, for one set of transitions and one block of sites. Each array is by node.
/// </summary>
internal sealed class TreePass(LineageTree tree)
{
    // A product of more messages could underflow, and is taken in logarithms.
    private const int MaxDirectChildren = 3;

    /// <summary>The likelihood of the reads of a node and its descendants, scaled to a size of about 1.</summary>
    public LevelVector[] Inside { get; } = new LevelVector[tree.Count];

    /// <summary><see cref="Inside"/> as a function of the parent's level.</summary>
    public LevelVector[] Message { get; } = new LevelVector[tree.Count];

    /// <summary>The weight of each level of the parent, from all reads outside the node's subtree.</summary>
    public LevelVector[] Outside { get; } = new LevelVector[tree.Count];

    /// <summary>The same for the node's own level. Times <see cref="Inside"/>, it is the posterior.</summary>
    public LevelVector[] Above { get; } = new LevelVector[tree.Count];

    /// <summary>
    /// Passes from the leaves to the root, and returns the logarithm of the scale that was taken out.
    /// </summary>
    public Vector<float> Up(Transition[] transitions, ReadOnlySpan<LevelVector> evidence)
    {
        var logScale = Vector<float>.Zero;
        for (var node = tree.Count - 1; node >= LineageTree.Root; node--)
        {
            if (tree.Children(node).IsEmpty)
            {
                Inside[node] = evidence[node];
            }
            else
            {
                logScale += MultiplyMessages(ref Inside[node], evidence[node], tree.Children(node));
                logScale += Vector.Log(Inside[node].Normalise());
            }

            if (node != LineageTree.Root)
            {
                Message[node].SetTransformed(Inside[node], transitions[node].Upward);
            }
        }

        return logScale;
    }

    /// <summary>Passes from the root, whose <see cref="Above"/> the caller has set, to the leaves.</summary>
    public void Down(Transition[] transitions)
    {
        for (var node = 1; node < tree.Count; node++)
        {
            ref var outside = ref Outside[node];
            ref var message = ref Message[node];
            ref var above = ref Above[tree.Parent(node)];
            ref var inside = ref Inside[tree.Parent(node)];
            for (var level = 0; level < LevelGrid.Count; level++)
            {
                outside[level] = LevelVector.Floored(above[level] * inside[level] / message[level]);
            }

            Above[node].SetTransformed(outside, transitions[node].Downward);
        }
    }

    private Vector<float> MultiplyMessages(ref LevelVector product, in LevelVector evidence, ReadOnlySpan<int> children)
    {
        if (children.Length <= MaxDirectChildren)
        {
            product.SetProduct(evidence, Message[children[0]]);
            foreach (var child in children[1..])
            {
                product.SetProduct(product, Message[child]);
            }

            return Vector<float>.Zero;
        }

        for (var level = 0; level < LevelGrid.Count; level++)
        {
            product[level] = Vector.Log(evidence[level]);
            foreach (var child in children)
            {
                product[level] += Vector.Log(Message[child][level]);
            }
        }

        return product.Exponentiate(LevelVector.Negligible);
    }
}
