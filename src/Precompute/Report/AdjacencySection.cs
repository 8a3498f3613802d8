using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Evaluation;

namespace PhyloEpi.Tracks.Precompute.Report;

/// <summary>The paper's figures 3b and 3c, for the sites inside islands or for those outside.</summary>
/// <param name="Groups">By the number of adjacent CpGs.</param>
/// <param name="BinomialLog10P">Tests whether invariant sites are as often m as u.</param>
internal sealed record AdjacencySection(IReadOnlyList<SiteGroup> Groups, ChiSquaredTest? Test, double? BinomialLog10P)
{
    public static AdjacencySection Of(SiteStrata strata, bool inIsland)
    {
        var groups = new SiteGroup[SiteStrata.Adjacencies];
        for (var adjacent = 0; adjacent < groups.Length; adjacent++)
        {
            groups[adjacent] = strata.Where(sites => sites.InIsland == inIsland && sites.AdjacentCpgs == adjacent);
        }

        var states = strata.Where(sites => sites.InIsland == inIsland).InvariantStates;
        var methylated = states[(int)MethylationState.Methylated];
        var unmethylated = states[(int)MethylationState.Unmethylated];
        return new(groups, SiteGroup.TestOfInvariance(groups), Significance.Binomial(methylated, unmethylated));
    }
}
