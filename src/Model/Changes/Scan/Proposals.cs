using PhyloEpi.Tracks.Model.Changes.Design;

namespace PhyloEpi.Tracks.Model.Changes.Scan;

/// <summary>The runs of a stretch that are worth judging, each with all that seem shifted there.</summary>
internal static class Proposals
{
    /// <summary>Where the two sides of a branch differ.</summary>
    public static ILookup<Run, BranchSplit> OfBranches(StudyDesign design, SiteLevels sites, float shift)
    {
        var scan = new RunScan(sites.Starts, shift);
        var sides = new BranchSides(design, sites);
        var proposals =
            from split in design.Splits
            from run in scan.Find(sides.Below[split.Branch], sides.Above[split.Branch])
            select (Run: run, Split: split);
        return proposals.ToLookup(proposal => proposal.Run, proposal => proposal.Split);
    }

    /// <summary>Where a group differs from all other samples.</summary>
    public static ILookup<Run, int> OfGroups(StudyDesign design, SiteLevels sites, float shift)
    {
        var scan = new RunScan(sites.Starts, shift);
        var all = Side.Of(sites, Arrays.Of(design.Samples.Count, sample => sample));
        var proposals =
            from index in Enumerable.Range(0, design.Groups.Length)
            let members = Side.Of(sites, design.Groups[index].Members)
            from run in scan.Find(members, all.Without(members))
            select (Run: run, Group: index);
        return proposals.ToLookup(proposal => proposal.Run, proposal => proposal.Group);
    }
}
