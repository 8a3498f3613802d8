using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Enrichment.Matching;

/// <summary>A cell type's calls at one place. Whole numbers add up to the same in any order.</summary>
public readonly record struct CallSum(int Calls, long Reads, long Permille)
{
    public double Level => Permille / (1000.0 * Calls);

    public CallSum With(int reads, double level) => new(Calls + 1, Reads + reads, Permille + (long)(1000 * level));
}

/// <summary>The traits of places that differ from branch to branch, by branch and then by place.</summary>
public sealed class BranchTraits
{
    private readonly LineageTree tree;

    /// <param name="calls">By place and node.</param>
    public BranchTraits(LineageTree tree, Place[] places, CallSum[][] calls)
    {
        this.tree = tree;
        Depths = Arrays.Zeros<byte>(tree.Count, places.Length);
        ParentLevels = Arrays.Zeros<byte>(tree.Count, places.Length);
        for (var place = 0; place < places.Length; place++)
        {
            SetDepths(place, calls[place], places[place].Sites);
            SetParentLevels(place, calls[place]);
        }
    }

    /// <summary>The reads for each site on the side of the branch that has fewer.</summary>
    public byte[][] Depths { get; }

    /// <summary>
    /// The parent's own level, or else the mean of its other neighbours'. The count model's estimate would not do: it
    /// leans towards the child where that changes, and so would match changes with each other.
    /// </summary>
    public byte[][] ParentLevels { get; }

    private void SetDepths(int place, CallSum[] calls, int sites)
    {
        var below = Array.ConvertAll(calls, own => own.Reads);
        for (var branch = tree.Count - 1; branch > LineageTree.Root; branch--)
        {
            below[tree.Parent(branch)] += below[branch];
        }

        for (var branch = 1; branch < tree.Count; branch++)
        {
            var fewer = Math.Min(below[branch], below[LineageTree.Root] - below[branch]);
            Depths[branch][place] = Trait.OfAmount((double)fewer / sites);
        }
    }

    // A level is NaN where nothing on that side has reads.
    private void SetParentLevels(int place, CallSum[] calls)
    {
        var fromBelow = new double[tree.Count];
        var around = new Mean[tree.Count];
        for (var branch = tree.Count - 1; branch > LineageTree.Root; branch--)
        {
            fromBelow[branch] = OwnOr(branch, around[branch]);
            around[tree.Parent(branch)] = around[tree.Parent(branch)].With(fromBelow[branch], weight: 1);
        }

        for (var branch = 1; branch < tree.Count; branch++)
        {
            var parent = tree.Parent(branch);
            var level = OwnOr(parent, around[parent].With(fromBelow[branch], weight: -1));
            around[branch] = around[branch].With(level, weight: 1);
            ParentLevels[branch][place] = Trait.OfLevel(level);
        }

        double OwnOr(int node, Mean neighbours) => calls[node].Calls > 0 ? calls[node].Level : neighbours.Value;
    }

    private readonly record struct Mean(double Sum, int Count)
    {
        public double Value => Count > 0 ? Sum / Count : double.NaN;

        public Mean With(double value, int weight) =>
            double.IsNaN(value) ? this : new(Sum + (weight * value), Count + weight);
    }
}
