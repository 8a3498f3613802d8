using PhyloEpi.Tracks.Model.Samples;

namespace PhyloEpi.Tracks.Model.Lineage;

/// <summary>
/// The claim that one place descends from another, when both are reached from a third. Its rival is that the two are
/// sisters below an unsampled ancestor.
/// </summary>
internal sealed record Descent(Place Origin, Place Parent, Place Child)
{
    // Two cell types are twins if their distance is under this share of their distance from the rest.
    public const double TwinDistance = 1.0 / 3;

    // A child lies beyond its parent by at least this share of their distance; a sister lies beside it.
    private const double MinLead = 0.5;

    /// <summary>How much further from the origin the child is than the parent.</summary>
    public double Lead(Distance distance) => Child.DistanceTo(Origin, distance) - Parent.DistanceTo(Origin, distance);

    /// <summary>The way from the origin that the two have come together.</summary>
    public double Stem(Distance distance) =>
        (Parent.DistanceTo(Origin, distance) + Child.DistanceTo(Origin, distance) - Apart(distance)) / 2;

    public bool LooksLikeSisters(Distance distance) =>
        Apart(distance) < TwinDistance * Parent.DistanceTo(Origin, distance)
        || Lead(distance) < MinLead * Apart(distance);

    /// <summary>Whether they look like sisters, and the data do not decide which comes first.</summary>
    public bool IsOpen(Distances distances) => LooksLikeSisters(distances.Observed) && !distances.IsDecisive(Lead);

    private double Apart(Distance distance) => Child.DistanceTo(Parent, distance);
}
