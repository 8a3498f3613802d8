using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Changes;

/// <summary>One event is seen from several branches, and in parts. This keeps the change that tells it best.</summary>
internal sealed class Echoes(LineageTree tree)
{
    // A change within a longer one stands on its own if it scores at least this.
    private const float DistinctScore = 8;

    /// <param name="changes">Those of one chromosome, in order of their first sites. The list is thinned.</param>
    public List<BranchChange> Remove(List<BranchChange> changes)
    {
        var isEcho = new bool[changes.Count];
        for (var left = 0; left < changes.Count; left++)
        {
            var end = changes[left].Sites.End;
            for (var right = left + 1; right < changes.Count && changes[right].Sites.First < end; right++)
            {
                if (IsEchoOf(changes[right], changes[left]))
                {
                    isEcho[right] = true;
                }
                else if (IsEchoOf(changes[left], changes[right]))
                {
                    isEcho[left] = true;
                }
            }
        }

        var next = 0;
        changes.RemoveAll(_ => isEcho[next++]);
        return changes;
    }

    private static bool IsMostlyWithin(SiteRange sites, SiteRange other) =>
        2 * (Math.Min(sites.End, other.End) - Math.Max(sites.First, other.First)) >= sites.Count;

    private static bool IsWeakerRival(BranchChange echo, BranchChange source) =>
        (echo.Alternative == source.Branch || source.Alternative == echo.Branch) && echo.Score <= source.Score;

    private bool IsEchoOf(BranchChange echo, BranchChange source)
    {
        if (source.Kind == ChangeKind.Site)
        {
            return false;
        }

        if (echo.Kind == ChangeKind.Gradual)
        {
            var isOtherView = source.Kind == ChangeKind.Gradual && SharesPath(echo, source);
            return (isOtherView && echo.Score <= source.Score) || IsWeakPart(echo, source);
        }

        var isStep = source.Kind == ChangeKind.Gradual && SharesPath(echo, source);
        return IsMostlyWithin(echo.Sites, source.Sites)
            && (isStep || IsWeakerRival(echo, source) || IsWeakPart(echo, source));
    }

    private bool SharesPath(BranchChange one, BranchChange other) =>
        one.IsGain == other.IsGain && (one.Path(tree).Contains(other.Branch) || other.Path(tree).Contains(one.Branch));

    // A few sites say little about a change that many of them share, so their noise can move it to another branch.
    private static bool IsWeakPart(BranchChange part, BranchChange whole)
    {
        if (part.Score >= DistinctScore || 2 * part.Sites.Count > whole.Sites.Count)
        {
            return false;
        }

        // Blocks may cover much of the genome, so of the regions in them they only account for those like themselves.
        var isNextBranch = part.Since == whole.Branch || whole.Since == part.Branch;
        return whole.Kind != ChangeKind.Block
            || part.Kind == ChangeKind.Site
            || (isNextBranch && part.IsGain == whole.IsGain);
    }
}
