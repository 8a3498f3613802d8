namespace PhyloEpi.Tracks.Model.Changes;

/// <summary>A run of sites that gains or loses methylation on one branch.</summary>
/// <param name="FirstStart">The 0-based position of the first site's C.</param>
/// <param name="LastStart">That of the last site's C.</param>
/// <param name="Delta">The mean change of level from parent to child: positive for a gain.</param>
/// <param name="Score">The evidence: a log-likelihood ratio, discounted for the correlation of neighbours.</param>
/// <param name="Alternative">Another branch that would explain the reads about as well, if there is one.</param>
/// <param name="QValue">The false discovery rate among the regions with at least this score; 1 until it is known.</param>
public sealed record BranchChange(
    SiteRange Sites, int FirstStart, int LastStart, int Branch, double Delta, double Score, int? Alternative, double QValue = 1)
{
    public bool IsGain => Delta > 0;
}
