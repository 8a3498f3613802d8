using System.Numerics;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Levels.Inference;

/// <summary>
/// The exact chance that some two nodes differ by a real change, whether in one step or by drift. Otherwise all levels
/// lie in one narrow window. The windows that hold them are consecutive, so adding the chance of each window and taking
/// away that of each overlap of two counts every such case once.
/// </summary>
internal sealed class ChangeChance
{
    private const float NotWorthAPass = 1e-4f;

    private readonly ModelTables tables;
    private readonly List<(int First, int End, float Sign)> windows = [];
    private readonly LevelVector[] confined;

    public ChangeChance(ModelTables tables, double minChange)
    {
        this.tables = tables;
        confined = new LevelVector[tables.Tree.Count];
        var previousEnd = 0;
        foreach (var (first, end) in LevelGrid.FirstHigherBy(minChange).Index().DistinctBy(window => window.Item))
        {
            windows.Add((first, end, 1));
            windows.Add((first, Math.Max(first, previousEnd), -1));
            previousEnd = end;
        }
    }

    public Vector<float> Of(Posterior posterior)
    {
        var chance = Vector<float>.One;
        for (var tempo = 0; tempo < ClassChain.Tempos; tempo++)
        {
            foreach (var (first, end, sign) in windows)
            {
                chance -= sign * AllWithin(posterior.Tempos[tempo], tempo, first, end);
            }
        }

        return Vector.Clamp(chance, Vector<float>.Zero, Vector<float>.One);
    }

    private static Vector<float> AtRoot(TreePass pass, in LevelVector inside, int first, int end)
    {
        var sum = Vector<float>.Zero;
        for (var level = first; level < end; level++)
        {
            sum += pass.Above[LineageTree.Root][level] * inside[level];
        }

        return sum;
    }

    // The upward pass again, on the same scale, with every node confined to the window.
    private Vector<float> AllWithin(TreePass pass, int tempo, int first, int end)
    {
        var rootWithin = AtRoot(pass, pass.Inside[LineageTree.Root], first, end);
        if (Vector.LessThanAll(rootWithin, new Vector<float>(NotWorthAPass)))
        {
            return Vector<float>.Zero;
        }

        var tree = tables.Tree;
        var message = default(LevelVector);
        for (var node = tree.Count - 1; node > LineageTree.Root; node--)
        {
            // A parent starts from its unconfined likelihood, and swaps each child's message for the confined one.
            var parent = tree.Parent(node);
            var isLeaf = tree.SubtreeEnd(node) == node + 1;
            var isLastChild = tree.SubtreeEnd(node) == tree.SubtreeEnd(parent);
            var upward = tables.Transitions[tempo][node].Upward;
            message.SetTransformed((isLeaf ? pass.Inside : confined)[node], upward, first, end);
            ref var before = ref (isLastChild ? pass.Inside : confined)[parent];
            ref var after = ref confined[parent];
            ref var unconfined = ref pass.Message[node];
            for (var level = first; level < end; level++)
            {
                after[level] = LevelVector.Floored(message[level] / unconfined[level] * before[level]);
            }
        }

        return tree.Count == 1 ? rootWithin : AtRoot(pass, confined[LineageTree.Root], first, end);
    }
}
