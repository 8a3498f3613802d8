using PhyloEpi.Tracks.Model.Samples;

namespace PhyloEpi.Tracks.Model.Lineage;

/// <summary>
/// Finds where the data contradict a tree. With a whole genome even a trifle is certain, so each finding must be both
/// sure and large.
/// </summary>
internal sealed class BranchDoubts(LineageTree lineage, UnrootedTree tree, Distances distances)
{
    // A better parent shortens the branch by this share, and by this share of its distance from the present parent.
    private const double MinShortening = 0.1;
    private const double MinShorteningByUnsampled = 0.25;
    private const double MinProgress = 0.5;
    private const double MinProgressFromATip = 0.75;

    // Where nothing changes, some other parent will always seem better by chance.
    private const double MinLengthScore = 3;

    // A missing ancestor accounts for at least this share of the shorter of two sister branches.
    private const double MinCommonPart = 1.0 / 3;
    private const double MinCommonScore = 2.5;

    // An unsampled node on a plain path can slide to either end, so an end that fits nearly as well is named instead.
    private const double NearlyAsGood = 0.8;

    public int? BetterParent(int branch)
    {
        if (Graft.Of(tree, branch, lineage.Parent(branch)) is not { } graft)
        {
            return null;
        }

        double Length(int host) => graft.Length(host)(distances.Observed);
        double Merit(int host) => (Length(graft.Present) - Length(host)) * (graft.IsLandmark(host) ? 1 : NearlyAsGood);
        var better = graft.Best(graft.Hosts, distances).Where(host => IsBetter(graft, host)).ToList();
        return better is [] ? null : better.MaxBy(Merit);
    }

    /// <summary>The length of the way that two sisters have come together; 0 unless that is sure and large.</summary>
    public double CommonPart(int branch, int sister)
    {
        var parent = lineage.Parent(branch);
        var one = tree.Side(branch, parent);
        var other = tree.Side(sister, parent);
        int[][] rest = [.. tree.Sides(parent, branch).Where(side => !side.SequenceEqual(other)).Take(2)];
        if (one is [] || other is [] || rest.Length < 2)
        {
            return 0;
        }

        var fork = new Place(rest);
        var parting = new Place([one, other]);
        double Common(Distance distance) => parting.DistanceTo(fork, distance);
        double Length(int node) => Graft.Of(tree, node, parent)!.Top.DistanceTo(fork, distances.Observed);
        var common = Common(distances.Observed);
        var isLarge = common >= MinCommonPart * Math.Min(Length(branch), Length(sister));
        return isLarge && distances.IsDecisive(Common) && distances.ZScore(Common) >= MinCommonScore ? common : 0;
    }

    private bool IsBetter(Graft graft, int host)
    {
        var length = graft.Length(graft.Present);
        var share = tree.IsSampled(host) ? MinShortening : MinShorteningByUnsampled;
        var needed = share * (length(distances.Observed) + graft.Top.Radius(distances.Observed));
        bool IsClear(Func<Distance, double> gain) => gain(distances.Observed) > needed && distances.IsDecisive(gain);
        var isNextToATip = IsNextToATip(graft, host);
        return IsClear(graft.Gain(host))
            && distances.ZScore(length) >= MinLengthScore
            && CarriesTheWay(graft, host, isNextToATip ? MinProgressFromATip : MinProgress)
            && !IsOnlyASister(graft, host)
            && !LeavesItsTwin(graft, host)
            && (isNextToATip || IsClear(graft.GainBetweenForks(host)));
    }

    /// <summary>Whether the graft has most of the changes that lead from its present parent to the host.</summary>
    private bool CarriesTheWay(Graft graft, int host, double minProgress) => !tree.IsSampled(host)
        || !tree.IsSampled(graft.Present)
        || graft.Gain(host)(distances.Observed) >= minProgress * distances.Observed(host, graft.Present);

    /// <summary>
    /// A leaf or a sister that is close to the graft is its parent only if it clearly comes first on their common path.
    /// </summary>
    private bool IsOnlyASister(Graft graft, int host)
    {
        if (!tree.IsSampled(host) || host == LineageTree.Root)
        {
            return false;
        }

        var place = tree.PlaceOf(host, graft.Node)!;
        Descent From(int origin) => new(tree.PlaceOf(origin, host) ?? graft.Top, place, graft.Top);
        return graft.Around(host).ToList() is [var above]
            ? From(above).LooksLikeSisters(distances.Observed)
            : lineage.Parent(host) == graft.Present && From(graft.Present).IsOpen(distances);
    }

    /// <summary>
    /// Two close cell types stay under their unsampled parent, though a trace of a third may pull one of them away.
    /// </summary>
    private bool LeavesItsTwin(Graft graft, int host)
    {
        int[] nearest = [.. graft.Best(graft.Hosts.Where(tree.IsSampled), distances)];
        double Length(int node) => graft.Length(node)(distances.Observed);
        return !tree.IsSampled(graft.Present)
            && nearest is [var twin, var next, ..]
            && twin != host
            && lineage.Parent(twin) == graft.Present
            && Length(twin) < Descent.TwinDistance * Length(next);
    }

    /// <summary>
    /// The fork of a tip can slide along its branch to its neighbour, so forks cannot tell those two apart. A root is
    /// the exception beside an unsampled node: sites that change back make any root seem to lie off that fork.
    /// </summary>
    private bool IsNextToATip(Graft graft, int host) => tree.IsSampled(graft.Present)
        && graft.Around(graft.Present).SequenceEqual([host])
        && (graft.Present != LineageTree.Root || tree.IsSampled(host));
}
