using PhyloEpi.Tracks.Model.Changes.Design;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Changes.Scan;

/// <summary>
/// The reads on the two sides of each branch. Those of near relatives count for more than those of distant ones, so a
/// change elsewhere on the tree hides little, and shallow samples still lend each other strength.
/// </summary>
internal sealed class BranchSides
{
    // All that lies beyond a branch is worth at most this many reads of the cell type before it.
    private const float MostWeightAcrossBranch = 100;

    public BranchSides(StudyDesign design, SiteLevels levels)
    {
        var tree = design.Tree;
        Below = Array.ConvertAll(design.Replicates, replicates => Side.Of(levels, replicates));
        Above = new Side[tree.Count];
        var lentToParent = new Side[tree.Count];
        foreach (var branch in tree.Branches.Reverse())
        {
            lentToParent[branch] = Below[branch].Limited(MostWeightAcrossBranch);
            Below[tree.Parent(branch)].Add(lentToParent[branch]);
        }

        foreach (var branch in tree.Branches)
        {
            var parent = tree.Parent(branch);
            Above[branch] = Below[parent].Without(lentToParent[branch]);
            if (parent != LineageTree.Root)
            {
                Above[branch].Add(Above[parent].Limited(MostWeightAcrossBranch));
            }
        }
    }

    /// <summary>By branch, its child and that one's descendants.</summary>
    public Side[] Below { get; }

    /// <summary>By branch, all other cell types.</summary>
    public Side[] Above { get; }
}
