using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Model.Enrichment.Matching;
using PhyloEpi.Tracks.Model.Enrichment.Sets;

namespace PhyloEpi.Tracks.Precompute.Enrichment;

/// <summary>A place is in a set of features if it overlaps one of them.</summary>
internal static class FeatureFamily
{
    public static SetFamily Of(Dataset dataset, Survey survey, ICollection<string> notes)
    {
        var names = FeatureStage.Sets(dataset);
        using var table = dataset.OpenFeatureSets()!;
        var setsOfPlaces = Array.ConvertAll(survey.Places, place => table.SetsAt(place.LocusIn(dataset.Genome)));

        var met = setsOfPlaces.SelectMany(sets => sets).ToHashSet();
        string[] unmet =
        [
            .. names.Index().GroupBy(set => set.Item.Collection, set => met.Contains(set.Index))
                .Where(collection => !collection.Contains(true))
                .Select(collection => Wording.Quote(collection.Key)),
        ];
        if (unmet.Length > 0 && survey.Places.Length > 0)
        {
            notes.Add($"No feature of {Wording.List(unmet)} overlaps a change or a control. Check that they are for "
                + $"this species, and for {dataset.Genome.Name}.");
        }

        var sets = new PlaceSets(names.Count, setsOfPlaces);
        return new SetFamily(SetKind.Features, [.. names.Select(set => (set.Collection, set.Name))], survey, sets.Test);
    }
}
