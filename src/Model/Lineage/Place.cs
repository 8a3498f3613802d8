using PhyloEpi.Tracks.Model.Samples;

namespace PhyloEpi.Tracks.Model.Lineage;

/// <summary>
/// A point on the lineage: a sampled cell type, or the fork where the paths between several groups of them meet.
/// </summary>
/// <param name="Sides">The cell type alone, or the nearest sampled cell types in each direction from the fork.</param>
internal sealed record Place(int[][] Sides)
{
    public bool IsFork => Sides.Length > 1;

    /// <summary>Exact on a tree, if the path between the two places leaves each by none of its sides.</summary>
    public double DistanceTo(Place other, Distance distance)
    {
        var sum = 0.0;
        foreach (var side in Sides)
        {
            foreach (var otherSide in other.Sides)
            {
                sum += distance.Between(side, otherSide);
            }
        }

        return sum / (Sides.Length * other.Sides.Length) - Radius(distance) - other.Radius(distance);
    }

    /// <summary>The mean distance from the fork to its sides.</summary>
    public double Radius(Distance distance)
    {
        var sum = 0.0;
        for (var one = 1; one < Sides.Length; one++)
        {
            for (var other = 0; other < one; other++)
            {
                sum += distance.Between(Sides[one], Sides[other]);
            }
        }

        return IsFork ? sum / (Sides.Length * (Sides.Length - 1)) : 0;
    }
}
