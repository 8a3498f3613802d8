using System.Text;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Model.Enrichment;
using PhyloEpi.Tracks.Model.Enrichment.Matching;
using PhyloEpi.Tracks.Model.Enrichment.Sets;

namespace PhyloEpi.Tracks.Precompute.Enrichment;

/// <summary>A place is in a motif's set if the motif occurs in the window around its middle.</summary>
internal sealed class MotifFamily
{
    // As in HOMER.
    private const int WindowBases = 200;
    private const int LeastKnownBases = 180;
    private const int WindowsAtATime = 64;

    private readonly Place[] places;
    private readonly MotifScanner scanner;
    private readonly int[][] motifsOfPlaces;
    private readonly byte[] gcContents;
    private readonly byte[] cpgCounts;
    private readonly bool[] lacksSequence;

    private MotifFamily(Place[] places, IReadOnlyList<Motif> motifs)
    {
        this.places = places;
        scanner = new MotifScanner(motifs);
        motifsOfPlaces = new int[places.Length][];
        gcContents = new byte[places.Length];
        cpgCounts = new byte[places.Length];
        lacksSequence = Array.ConvertAll(places, _ => true);
    }

    public static SetFamily Of(
        BuildRun run, Survey survey, IReadOnlyList<Collection<Motif>> collections, ICollection<string> notes)
    {
        Motif[] motifs = [.. collections.SelectMany(collection => collection.Items)];
        var family = new MotifFamily(survey.Places, motifs);
        foreach (var (chromosome, letters) in run.Study.Reference!.ReadLetters(run.Study.Genome))
        {
            var first = Place.CountBefore(survey.Places, chromosome.Index, 0);
            var end = Place.CountBefore(survey.Places, chromosome.Index, chromosome.Length);
            run.ForEach([.. Enumerable.Range(first, end - first).Chunk(WindowsAtATime)], some =>
                family.Scan(some, letters));
        }

        family.NoteMissingSequence(notes);
        var matched = survey with
        {
            Shapes = [.. survey.Shapes, family.gcContents, family.cpgCounts],
            Unusable = family.lacksSequence,
        };
        var sets = new PlaceSets(motifs.Length, family.motifsOfPlaces);
        return new SetFamily(SetKind.Motifs, [.. collections.SelectMany(NamesIn)], matched, sets.Test);
    }

    private static IEnumerable<(string Collection, string Name)> NamesIn(Collection<Motif> collection)
    {
        var distinct = new DistinctNames();
        return collection.Items.Select(motif => (collection.Name, distinct.For(motif.Name)));
    }

    private static ReadOnlyMemory<byte> Window(Place place, ReadOnlyMemory<byte> letters)
    {
        var start = Math.Clamp(place.Middle - (WindowBases / 2), 0, Math.Max(0, letters.Length - WindowBases));
        return letters.Slice(start, Math.Min(WindowBases, letters.Length));
    }

    private void Scan(int[] some, ReadOnlyMemory<byte> letters)
    {
        var windows = Array.ConvertAll(some, place => Window(places[place], letters));
        foreach (var (place, window, motifs) in some.Zip(windows, scanner.Scan(windows)))
        {
            motifsOfPlaces[place] = motifs;
            Measure(place, window.Span);
        }
    }

    private void Measure(int place, ReadOnlySpan<byte> window)
    {
        Span<byte> capitals = stackalloc byte[window.Length];
        Ascii.ToUpper(window, capitals, out _);
        var strong = capitals.CountAny("CG"u8);
        var known = strong + capitals.CountAny("AT"u8);
        lacksSequence[place] = known < LeastKnownBases;
        gcContents[place] = Trait.OfGcContent((double)strong / Math.Max(1, known));
        cpgCounts[place] = Trait.OfAmount(capitals.Count("CG"u8));
    }

    private void NoteMissingSequence(ICollection<string> notes)
    {
        bool[] ofChanges = [.. lacksSequence.Where((_, place) => !places[place].IsControl)];
        if (ofChanges.Count(lacks => lacks) is > 0 and var missing)
        {
            notes.Add($"{missing:N0} of the {ofChanges.Length:N0} changes are not searched for motifs, since the "
                + $"reference has fewer than {LeastKnownBases} known bases around them.");
        }
    }
}
