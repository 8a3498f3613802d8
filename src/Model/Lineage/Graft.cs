using PhyloEpi.Tracks.Model.Samples;

namespace PhyloEpi.Tracks.Model.Lineage;

/// <summary>
/// A subtree that is cut off at its branch, to see how long the branch would be if it hung elsewhere.
/// </summary>
/// <param name="Top">The place of the subtree's first node.</param>
/// <param name="Present">The parent, or the nearest node to it that still has a place.</param>
internal sealed record Graft(UnrootedTree Tree, int Node, Place Top, int Present)
{
    /// <summary>Null if either side of the branch has no samples.</summary>
    public static Graft? Of(UnrootedTree tree, int node, int parent) =>
        tree.Anchor(node, parent) is { } top && tree.Anchor(parent, node) is { } present
            ? new Graft(tree, node, tree.PlaceOf(top, parent)!, present)
            : null;

    /// <summary>The other nodes that have a place.</summary>
    public IEnumerable<int> Hosts => Tree.Reach(Present, Node).Skip(1).Where(CanHangOn);

    public bool CanHangOn(int host) => Tree.PlaceOf(host, Node) is not null;

    /// <summary>False for an unsampled node on a plain path, which could be anywhere along it.</summary>
    public bool IsLandmark(int node) => Tree.IsSampled(node) || Tree.Sides(node, Node).Skip(2).Any();

    public Func<Distance, double> Length(int host)
    {
        var place = Tree.PlaceOf(host, Node)!;
        return distance => Top.DistanceTo(place, distance);
    }

    /// <summary>How much shorter the branch is on another host.</summary>
    public Func<Distance, double> Gain(int host) => Gain(Facing(Present, host), Facing(host, Present));

    /// <summary>The same between forks, which no noise in the hosts' own samples can sway.</summary>
    public Func<Distance, double> GainBetweenForks(int host) =>
        Gain(Tree.ForkFacing(Present, host, Node)!, Tree.ForkFacing(host, Present, Node)!);

    /// <summary>The few of the hosts on which the branch is shortest, best first.</summary>
    public IEnumerable<int> Best(IEnumerable<int> hosts, Distances distances)
    {
        const int Few = 6;
        return hosts.OrderBy(host => Length(host)(distances.Observed)).Take(Few);
    }

    /// <summary>The nodes with a place that are next to a host, looking past those without one.</summary>
    public IEnumerable<int> Around(int host) => Tree.Neighbours(host).Where(next => next != Node)
        .SelectMany(next => Tree.Reach(next, host, Node).Where(IsLandmark).Take(1));

    private Func<Distance, double> Gain(Place present, Place moved) =>
        distance => Top.DistanceTo(present, distance) - Top.DistanceTo(moved, distance);

    private Place Facing(int host, int rival) =>
        Tree.IsSampled(host) ? new Place([[host]]) : Tree.ForkFacing(host, rival, Node)!;
}
