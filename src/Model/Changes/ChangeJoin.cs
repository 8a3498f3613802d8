using System.Runtime.InteropServices;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Changes;

/// <summary>
/// Turns one chromosome's candidates into changes, so that each stretch is reported once on a branch.
/// </summary>
internal sealed class ChangeJoin(LineageTree tree, float minChange)
{
    // As shares of a real change. A block's mean is thinned by the sites that have no room to move.
    private const float MinDelta = 0.75f;
    private const float MinBlockDelta = 0.5f;
    private const float MinPieceDelta = 0.25f;

    private const int MinBlockBases = 10_000;
    private const int MinBlockSites = 30;

    // A block goes on across a gap of up to so many bases, if it has few sites beside those on its sides.
    private const int MaxBlockGap = 10_000;
    private const double GapOverShorterSide = 2;
    private const double GapOverLongerSide = 0.5;

    /// <summary>The changes in order of position, and then of branch.</summary>
    public List<BranchChange> Join(IEnumerable<BranchChange> candidates)
    {
        var alike = candidates
            .Where(piece => Math.Abs(piece.Delta) >= MinPieceDelta * minChange)
            .GroupBy(piece => (piece.Since, piece.Branch, piece.IsGain));
        List<BranchChange> changes = [.. alike.SelectMany(pieces => WithBlocks(MergeTouching(pieces)))];
        changes.Sort(ByPlace);
        return new Echoes(tree).Remove(changes);
    }

    private static int ByPlace(BranchChange left, BranchChange right) =>
        left.Sites.First != right.Sites.First
            ? left.Sites.First.CompareTo(right.Sites.First)
            : OrderAtOneSite(left).CompareTo(OrderAtOneSite(right));

    private static (int, int, int, float) OrderAtOneSite(BranchChange change) =>
        (change.Sites.End, change.Branch, change.Since, change.Delta);

    // Pieces touch where the edge of a tile cut a run, or where two tiles both saw it.
    private static List<BranchChange> MergeTouching(IEnumerable<BranchChange> pieces)
    {
        List<BranchChange> merged = [];
        foreach (var piece in pieces.OrderBy(piece => piece.Sites.First))
        {
            if (merged.Count > 0 && piece.Sites.First < merged[^1].Sites.End)
            {
                merged[^1] = Merge([merged[^1], piece]);
            }
            else
            {
                merged.Add(piece);
            }
        }

        return merged;
    }

    // A donor can be shifted over all the pieces at once, so their scores do not add up.
    private static BranchChange Merge(List<BranchChange> pieces)
    {
        var best = pieces.MaxBy(piece => piece.Score);
        var sites = pieces[0].Sites with { End = pieces.Max(piece => piece.Sites.End) };
        var isNowRegion = best.Kind == ChangeKind.Site && sites.Count >= BranchChange.MinRegionSites;
        return best with
        {
            Sites = sites,
            Start = pieces[0].Start,
            End = pieces.Max(piece => piece.End),
            Delta = pieces.Sum(piece => piece.Delta * piece.Sites.Count) / pieces.Sum(piece => piece.Sites.Count),
            Kind = isNowRegion ? ChangeKind.Region : best.Kind,
        };
    }

    private List<BranchChange> WithBlocks(List<BranchChange> pieces)
    {
        List<BranchChange> changes = [];
        foreach (var chain in Chains(pieces))
        {
            if (chain.Sites >= MinBlockSites && AsBlock(pieces[chain.First..chain.End]) is { } block)
            {
                changes.Add(block);
                continue;
            }

            foreach (var piece in CollectionsMarshal.AsSpan(pieces)[chain.First..chain.End])
            {
                if (Math.Abs(piece.Delta) >= MinDelta * minChange)
                {
                    changes.Add(piece);
                }
            }
        }

        return changes;
    }

    private BranchChange? AsBlock(List<BranchChange> pieces)
    {
        var whole = Merge(pieces);
        var isLong = whole.End - whole.Start >= MinBlockBases;
        if (!isLong || Math.Abs(whole.Delta) < MinBlockDelta * minChange)
        {
            return null;
        }

        return whole.Kind == ChangeKind.Gradual ? whole : whole with { Kind = ChangeKind.Block };
    }

    // Short pieces join across short gaps, and what they make up can then join across longer ones.
    private static List<Chain> Chains(List<BranchChange> pieces)
    {
        List<Chain> chains = [];
        foreach (var (index, piece) in pieces.Index())
        {
            var chain = new Chain(index, index + 1, piece.Sites.Count);
            while (chains.Count > 0 && AreClose(chains[^1], chain))
            {
                chain = new Chain(chains[^1].First, chain.End, chains[^1].Sites + chain.Sites);
                chains.RemoveAt(chains.Count - 1);
            }

            chains.Add(chain);
        }

        return chains;

        bool AreClose(Chain left, Chain right)
        {
            var before = pieces[left.End - 1];
            var after = pieces[right.First];
            var bridged = Math.Max(
                GapOverShorterSide * Math.Min(left.Sites, right.Sites),
                GapOverLongerSide * Math.Max(left.Sites, right.Sites));
            return after.Start - before.End <= MaxBlockGap
                && after.Sites.First - before.Sites.End <= bridged;
        }
    }

    /// <summary>The pieces from <paramref name="First"/> up to <paramref name="End"/>, and the sites in them.</summary>
    private readonly record struct Chain(int First, int End, int Sites);
}
