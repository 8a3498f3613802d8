using System.Numerics;
using PhyloEpi.Tracks.Model.Levels;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Changes;

/// <summary>
/// How well each site's reads fit a gain or a loss on each branch, against a steady level. The other branches are steady
/// too, but for a rare jump. Learnt transitions are not used: a branch that often changes would explain away its
/// neighbours' changes, and the fit would have seen the very regions that are being tested.
/// </summary>
internal sealed class BranchEvidence
{
    /// <summary>The share of a changing region's sites that are taken not to follow it.</summary>
    private const float Bystanders = 0.1f;

    // A steady level may drift by up to this share of a real change. Anything further is a jump.
    private const double DriftLimit = 0.75;
    private const float DriftChance = 0.3f;
    private const float JumpChance = 0.003f;

    private readonly LineageTree tree;
    private readonly TreePass pass;
    private readonly int[] firstGain;
    private readonly Transition steadyBranch;
    private readonly Transition[] otherBranches;

    public BranchEvidence(ModelTables tables, double minChange, int capacity)
    {
        (tree, pass, Splits) = (tables.Tree, new TreePass(tables.Tree), BranchSplit.Of(tables.Tree, tables.Samples));
        firstGain = LevelGrid.FirstHigherBy(DriftLimit * minChange);
        steadyBranch = Background(jumpChance: 0);
        otherBranches = [.. Enumerable.Repeat(Background(JumpChance), tree.Count)];
        Gains = Rows.Of(tree.Count, _ => new Direction(capacity));
        Losses = Rows.Of(tree.Count, _ => new Direction(capacity));
        LogSteady = Rows.Of(tree.Count, _ => new float[capacity]);
    }

    public BranchSplit[] Splits { get; }

    /// <summary>By branch.</summary>
    public Direction[] Gains { get; }

    public Direction[] Losses { get; }

    /// <summary>By branch and site, the log of the chance that the branch is steady.</summary>
    public float[][] LogSteady { get; }

    public void Weigh(Evidence evidence, int sites)
    {
        for (var first = 0; first < sites; first += LevelVector.Lanes)
        {
            // Every level is equally likely at the root, whose inside sums to 1.
            pass.Up(otherBranches, evidence.Block(first));
            ((Span<Vector<float>>)pass.Above[LineageTree.Root]).Fill(Vector<float>.One);
            pass.Down(otherBranches);
            foreach (var split in Splits)
            {
                Weigh(split, first);
            }
        }
    }

    private Transition Background(float jumpChance) => new(from =>
    {
        var (lossEnd, gain) = (LevelGrid.Count - firstGain[^(from + 1)], firstGain[from]);
        var (losses, drifts, gains) = ((0, lossEnd), (lossEnd, gain - lossEnd), (gain, LevelGrid.Count - gain));
        return [((from, 1), 1 - DriftChance), (drifts, DriftChance), (losses, jumpChance), (gains, jumpChance)];
    });

    private void Weigh(BranchSplit split, int first)
    {
        var (parent, child) = (pass.Outside[split.Branch], pass.Inside[split.Branch]);
        foreach (var twin in split.Twins)
        {
            // A twin is held still, or it would take over the change.
            var isAncestor = twin < split.Branch && split.Branch < tree.SubtreeEnd(twin);
            var (still, moved) = isAncestor ? (pass.Outside, pass.Above) : (pass.Inside, pass.Message);
            for (var level = 0; level < LevelGrid.Count; level++)
            {
                parent[level] *= still[twin][level] / moved[twin][level];
            }
        }

        var byLevel = default(LevelVector);
        byLevel.SetTransformed(child, steadyBranch.Upward);
        byLevel.SetProduct(byLevel, parent);
        var steady = byLevel.Sum();
        Vector.Log(steady).CopyTo(LogSteady[split.Branch], first);
        var (gain, gainSize) = Jumps(parent, child);
        Gains[split.Branch].Set(first, steady, gain, gainSize);

        // The grid is symmetric, so a loss is a gain seen from the other end.
        ((Span<Vector<float>>)parent).Reverse();
        ((Span<Vector<float>>)child).Reverse();
        var (loss, lossSize) = Jumps(parent, child);
        Losses[split.Branch].Set(first, steady, loss, -lossSize);
    }

    // Every level beyond the reach of drift is equally likely. The size is summed with the likelihood as its weight.
    private (Vector<float> Likelihood, Vector<float> Size) Jumps(in LevelVector parent, in LevelVector child)
    {
        Vector<float> beyond = default, levelsBeyond = default, sum = default, sizeSum = default;
        var to = LevelGrid.Count;
        for (var from = LevelGrid.Count - 1; from >= 0; from--)
        {
            while (to > firstGain[from])
            {
                var chance = child[--to];
                beyond += chance;
                levelsBeyond += chance * LevelGrid.Levels[to];
            }

            var weight = parent[from] * (1f / Math.Max(1, LevelGrid.Count - to));
            sum += weight * beyond;
            sizeSum += weight * (levelsBeyond - beyond * LevelGrid.Levels[from]);
        }

        return (sum, sizeSum);
    }

    /// <summary>One branch and direction, by site.</summary>
    public sealed class Direction(int capacity)
    {
        /// <summary>The log-likelihood ratio of lying in a changing region to lying in a steady one.</summary>
        public float[] Scores { get; } = new float[capacity];

        /// <summary>The expected change of level, if the site lies in a changing region.</summary>
        public float[] Deltas { get; } = new float[capacity];

        public void Set(int first, Vector<float> steady, Vector<float> changed, Vector<float> size)
        {
            var inRegion = Bystanders * steady + (1 - Bystanders) * changed;
            Vector.Log(inRegion / steady).CopyTo(Scores, first);
            ((1 - Bystanders) * size / inRegion).CopyTo(Deltas, first);
        }
    }
}
