using System.Runtime.InteropServices;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Changes;

/// <summary>The shape of a change. False discoveries are controlled within each.</summary>
public enum ChangeKind : byte
{
    /// <summary>Three or more neighbouring CpGs or probes, or rows that are regions.</summary>
    Region,

    /// <summary>One or two.</summary>
    Site,

    /// <summary>Ten kilobases or more.</summary>
    Block,

    /// <summary>A region that moves the same way on successive branches.</summary>
    Gradual,
}

/// <summary>What else a change could be, which the study cannot rule out.</summary>
[Flags]
public enum Caveats : byte
{
    None = 0,

    /// <summary>One side of the branch rests on one donor.</summary>
    Unreplicated = 1,

    /// <summary>Sex goes with the branch, or the change is on X or Y and the sexes are unknown.</summary>
    Sex = 2,

    /// <summary>The batch or the platform goes with the branch.</summary>
    Batch = 4,

    /// <summary>It rests on a sample that may not be what the sheet says.</summary>
    Sample = 8,

    /// <summary>The data doubt the branch.</summary>
    Tree = 16,
}

/// <summary>A run of sites that gains or loses methylation between an ancestor and its descendant.</summary>
/// <param name="Start">The 0-based position of the first site's C.</param>
/// <param name="End">The position after the last base of its sites.</param>
/// <param name="Since">The ancestor: the branch's parent, unless the change is gradual.</param>
/// <param name="Branch">The descendant.</param>
/// <param name="Delta">The mean change of level beyond the genome-wide trend: positive for a gain.</param>
/// <param name="Score">The log odds of the change against noise, donors and batches.</param>
[StructLayout(LayoutKind.Auto)]
public readonly record struct BranchChange(
    SiteRange Sites, int Start, int End, int Since, int Branch, float Delta, float Score)
{
    /// <summary>A shorter run is of the kind <see cref="ChangeKind.Site"/>.</summary>
    internal const int MinRegionSites = 3;

    // A genome may have millions, and two bytes hold any node. The root is no branch, so it can stand for none.
    private readonly short since = (short)Since;
    private readonly short branch = (short)Branch;
    private readonly short alternative;

    public int Since { get => since; init => since = (short)value; }

    public int Branch { get => branch; init => branch = (short)value; }

    /// <summary>
    /// Ranks the change against the null's. In a small tree the score is capped by the chance that two other branches
    /// changed instead, so it cannot tell a blatant difference from a lone sample's outlier. This adds what it lacks.
    /// </summary>
    public float Strength => Score + Boost;

    public float Boost { get; init; }

    public ChangeKind Kind { get; init; }

    public Caveats Caveats { get; init; }

    /// <summary>Another branch that would explain the reads about as well, if there is one.</summary>
    public int? Alternative
    {
        get => alternative == LineageTree.Root ? null : alternative;
        init => alternative = (short)(value ?? LineageTree.Root);
    }

    /// <summary>The false discovery rate among the changes of its kind that are at least as strong.</summary>
    public double QValue { get; init; }

    public bool IsGain => Delta > 0;

    /// <summary>The branches from <see cref="Since"/> to <see cref="Branch"/>, the last first.</summary>
    public IEnumerable<int> Path(LineageTree tree) => tree.PathUp(Branch, Since);

    /// <summary>The same change, with the caveats of all those branches added.</summary>
    internal BranchChange WithCaveatsOfPath(LineageTree tree, IReadOnlyList<Caveats> byBranch)
    {
        var caveats = Caveats;
        for (var step = Branch; step != Since; step = tree.Parent(step))
        {
            caveats |= byBranch[step];
        }

        return this with { Caveats = caveats };
    }
}
