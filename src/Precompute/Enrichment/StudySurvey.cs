using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Enrichment;
using PhyloEpi.Tracks.Model.Enrichment.Matching;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Enrichment;

/// <summary>Draws controls for a dataset's changes, and measures both.</summary>
internal static class StudySurvey
{
    // The density of a place is that of the sites within this many bases.
    private const int Flank = 500;

    public static Survey Of(Dataset dataset, IEnumerable<Change> changes, int threads)
    {
        Place[] changed = [.. changes.Index().Where(change => change.Item.IsSignificant).Select(PlaceOf)];
        var draw = new ControlDraw(changed);
        var changesByChromosome = changed.ToLookup(change => change.Chromosome);
        Chromosome[] chromosomes =
            [.. dataset.Genome.Chromosomes.Where(own => changed.Length > 0 && dataset.ShardsOf(own).Count > 0)];
        Work.For(chromosomes.Length, threads, index =>
        {
            var (starts, ends) = Sites(dataset, chromosomes[index]);
            draw.Count(chromosomes[index].Index, starts, ends);
        });
        var parts = Work.Map(chromosomes, threads, chromosome =>
            Measure(dataset, chromosome, draw, changesByChromosome[chromosome.Index]));

        Place[] places = [.. parts.SelectMany(part => part.Places)];
        byte[][] shapes =
        [
            Array.ConvertAll(places, place => Trait.OfAmount(place.Sites)),
            Array.ConvertAll(places, place => Trait.OfAmount(place.Length)),
            [.. parts.SelectMany(part => part.Densities)],
        ];
        return new Survey(places, shapes, Joined(own => own.ParentLevels), Joined(own => own.Depths), draw.KeptShare);

        byte[][] Joined(Func<BranchTraits, byte[][]> trait) =>
            [.. dataset.Tree.Names.Select((_, node) => parts.SelectMany(part => trait(part.Traits)[node]).ToArray())];
    }

    public static Locus LocusIn(this Place place, Genome genome) =>
        new(genome.Chromosomes[place.Chromosome], new Interval(place.Start, place.End));

    private static Place PlaceOf((int Row, Change Change) row)
    {
        var (chromosome, span) = row.Change.Locus;
        return new Place(chromosome.Index, span.Start, span.End, row.Change.Sites)
        {
            Contrast = row.Change.Contrast,
            Row = row.Row,
        };
    }

    private static (int[] Starts, int[] Ends) Sites(Dataset dataset, Chromosome chromosome)
    {
        List<int> starts = [];
        List<int> ends = [];
        foreach (var shard in dataset.ShardsOf(chromosome))
        {
            using var sites = dataset.OpenSites(shard);
            starts.AddRange(sites.Starts);
            ends.AddRange(sites.Ends);
        }

        return ([.. starts], [.. ends]);
    }

    private static Part Measure(Dataset dataset, Chromosome chromosome, ControlDraw draw, IEnumerable<Place> changes)
    {
        var (starts, ends) = Sites(dataset, chromosome);
        Place[] places = [.. draw.Draw(chromosome.Index, starts, ends).Concat(changes).OrderBy(place => place.Middle)];
        var sums = new PlaceSums(dataset, Array.ConvertAll(places, place => (SitesBefore(place.Start), place.Sites)));
        var traits = new BranchTraits(dataset.Tree, places, sums.Over(dataset.ShardsOf(chromosome)));
        var densities = Array.ConvertAll(places, place =>
            Trait.OfAmount(SitesBefore(place.Middle + Flank) - SitesBefore(place.Middle - Flank)));
        return new Part(places, densities, traits);

        int SitesBefore(int position) => Sorted.CountWhile(starts.Length, site => starts[site] < position);
    }

    private sealed record Part(Place[] Places, byte[] Densities, BranchTraits Traits);
}
