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

    /// <param name="changes">In genome order. The manifest says how many are significant.</param>
    public static Survey Of(Dataset dataset, CountSource reads, IEnumerable<Change> changes)
    {
        var places = ChangedPlaces(changes, dataset.Manifest.Totals.Changes!.Value);
        var draw = new ControlDraw(places);
        Chromosome[] chromosomes =
            [.. dataset.Genome.Chromosomes.Where(own => places.Length > 0 && dataset.ShardsOf(own).Count > 0)];
        Work.For(chromosomes.Length, reads.Threads, index => draw.Count(SitesOf(dataset, chromosomes[index])));
        var controls = Work.Map(chromosomes, reads.Threads, own => draw.Draw(SitesOf(dataset, own)).ToArray());
        places = Interleaved(places, chromosomes, controls);

        var densities = new byte[places.Length];
        var traits = new BranchTraitTable(places, dataset.Tree.Count);
        Work.For(chromosomes.Length, reads.Threads, index => Measure(chromosomes[index]));
        byte[][] shapes =
        [
            Array.ConvertAll(places, place => Trait.OfAmount(place.Sites)),
            Array.ConvertAll(places, place => Trait.OfAmount(place.Length)),
            densities,
        ];
        return new Survey(places, shapes, traits, draw.Shares.Of);

        void Measure(Chromosome chromosome)
        {
            var sites = SitesOf(dataset, chromosome);
            var first = Place.CountBefore(places, chromosome.Index, 0);
            var ranges = new SiteRange[Place.CountBefore(places, chromosome.Index, chromosome.Length) - first];
            for (var index = 0; index < ranges.Length; index++)
            {
                var place = places[first + index];
                ranges[index] = sites.RangeOf(place);
                densities[first + index] =
                    Trait.OfAmount(sites.CountBefore(place.Middle + Flank) - sites.CountBefore(place.Middle - Flank));
            }

            var calls = new PlaceCalls(dataset.Tree, reads.Samples);
            foreach (var (index, (nearby, firstRow)) in reads.ReadEach(ranges).Index())
            {
                calls.Load(nearby, firstRow, firstRow + ranges[index].Count);
                traits.Set(first + index, calls);
            }
        }
    }

    public static Locus LocusIn(this Place place, Genome genome) =>
        new(genome.Chromosomes[place.Chromosome], new Interval(place.Start, place.End));

    private static Place[] ChangedPlaces(IEnumerable<Change> changes, int significant)
    {
        var places = new Place[significant];
        var count = 0;
        foreach (var (row, change) in changes.Index().Where(change => change.Item.IsSignificant))
        {
            var (chromosome, span) = change.Locus;
            places[count++] = new Place(chromosome.Index, span.Start, span.End, change.Sites)
            {
                Contrast = change.Contrast,
                Row = row,
            };
        }

        return places;
    }

    private static ChromosomeSites SitesOf(Dataset dataset, Chromosome chromosome)
    {
        var count = dataset.ShardsOf(chromosome).Sum(shard => shard.Sites);
        var all = new ChromosomeSites(chromosome.Index, new int[count], new int[count]);
        var done = 0;
        foreach (var shard in dataset.ShardsOf(chromosome))
        {
            using var sites = dataset.OpenSites(shard);
            sites.Starts.CopyTo(all.Starts.AsSpan(done));
            sites.Ends.CopyTo(all.Ends.AsSpan(done));
            done += shard.Sites;
        }

        return all;
    }

    /// <summary>By chromosome, and then by their middles.</summary>
    private static Place[] Interleaved(ReadOnlySpan<Place> changes, Chromosome[] chromosomes, Place[][] controls)
    {
        var places = new Place[changes.Length + controls.Sum(own => own.Length)];
        var done = 0;
        foreach (var (chromosome, ownControls) in chromosomes.Zip(controls))
        {
            var ownChanges = 0;
            while (ownChanges < changes.Length && changes[ownChanges].Chromosome == chromosome.Index)
            {
                ownChanges++;
            }

            var own = places.AsSpan(done, ownControls.Length + ownChanges);
            ownControls.CopyTo(own);
            changes[..ownChanges].CopyTo(own[ownControls.Length..]);
            SortByMiddle(own);
            changes = changes[ownChanges..];
            done += own.Length;
        }

        return places;
    }

    // Those with one middle keep their order.
    private static void SortByMiddle(Span<Place> places)
    {
        var keys = new long[places.Length];
        for (var place = 0; place < places.Length; place++)
        {
            keys[place] = ((long)places[place].Middle << 32) | (uint)place;
        }

        keys.AsSpan().Sort(places);
    }
}
