using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Model.Enrichment;
using PhyloEpi.Tracks.Model.Enrichment.Matching;

namespace PhyloEpi.Tracks.Precompute.Enrichment;

/// <summary>All sets of one kind, ready to be tested.</summary>
/// <param name="Sets">In the order of their numbers in the tests.</param>
/// <param name="Survey">With the traits that this kind is matched for.</param>
internal sealed record SetFamily(
    SetKind Kind, IReadOnlyList<(string Collection, string Name)> Sets, Survey Survey, Func<Background, SetTest[]> Test)
{
    public IEnumerable<SetSource> Collections =>
        Sets.CountBy(set => set.Collection).Select(collection => new SetSource(collection.Key, Kind, collection.Value));
}
