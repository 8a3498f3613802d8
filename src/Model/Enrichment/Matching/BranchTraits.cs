namespace PhyloEpi.Tracks.Model.Enrichment.Matching;

/// <summary>The traits of a place that differ from branch to branch.</summary>
/// <param name="Depth">The reads for each site on the side of the branch that has fewer; 0 if a side has none.</param>
/// <param name="ParentLevel">
/// The parent's own level, or else the mean of its other neighbours'. The count model's estimate would not do: it
/// leans towards the child where that changes, and so would match changes with each other.
/// </param>
public readonly record struct BranchTraits(byte Depth, byte ParentLevel);

/// <summary>A control has traits on every branch. A change, of which there may be millions, only on its own.</summary>
public sealed class BranchTraitTable
{
    private readonly Place[] places;
    private readonly int nodes;
    private readonly int[] firstOfPlace;
    private readonly BranchTraits[] traits;

    public BranchTraitTable(Place[] places, int nodes)
    {
        this.places = places;
        this.nodes = nodes;
        firstOfPlace = new int[places.Length];
        var count = 0;
        for (var place = 0; place < places.Length; place++)
        {
            firstOfPlace[place] = count;
            count += places[place].IsControl ? nodes : 1;
        }

        traits = new BranchTraits[count];
    }

    public ref BranchTraits this[int place, int branch] =>
        ref traits[firstOfPlace[place] + (places[place].IsControl ? branch : 0)];

    /// <param name="calls">Those at the place.</param>
    public void Set(int place, PlaceCalls calls)
    {
        var own = places[place].Contrast?.Branch;
        for (var branch = own ?? 1; branch <= (own ?? nodes - 1); branch++)
        {
            this[place, branch] = calls.On(branch);
        }
    }
}
