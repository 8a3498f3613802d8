using System.Collections;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Model.Enrichment;
using PhyloEpi.Tracks.Model.Enrichment.Matching;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Enrichment;

/// <summary>
/// The backgrounds of all contrasts as one table in genome order. A control serves many contrasts, so only the places
/// are sorted, and each has a list of its contrasts.
/// </summary>
internal sealed class MatchedRows : IReadOnlyCollection<MatchedPlace>
{
    private readonly Genome genome;
    private readonly Place[] places;
    private readonly int[] inGenomeOrder;

    // By place, where its contrasts end in the one list of all.
    private readonly int[] contrastEnds;
    private readonly Contrast[] contrasts;

    public MatchedRows(Genome genome, Survey survey, ContrastResult[] results)
    {
        this.genome = genome;
        places = survey.Places;
        var uses = new int[places.Length];
        Array.ForEach(results, result => Array.ForEach(result.Matched, place => uses[place]++));
        inGenomeOrder = [.. Enumerable.Range(0, places.Length).Where(place => uses[place] > 0)];
        Array.Sort(inGenomeOrder, (left, right) => OrderOf(left).CompareTo(OrderOf(right)));

        // Each place's list begins empty, and grows to its end.
        contrastEnds = new int[places.Length];
        for (var place = 1; place < places.Length; place++)
        {
            contrastEnds[place] = contrastEnds[place - 1] + uses[place - 1];
        }

        contrasts = new Contrast[uses.Sum()];
        foreach (var result in results)
        {
            Array.ForEach(result.Matched, place => contrasts[contrastEnds[place]++] = result.Contrast);
        }
    }

    public int Count => contrasts.Length;

    public IEnumerator<MatchedPlace> GetEnumerator()
    {
        foreach (var place in inGenomeOrder)
        {
            var locus = places[place].LocusIn(genome);
            for (var use = place == 0 ? 0 : contrastEnds[place - 1]; use < contrastEnds[place]; use++)
            {
                yield return new MatchedPlace(locus, contrasts[use], places[place].IsControl);
            }
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private (int, int, int, int) OrderOf(int place) =>
        (places[place].Chromosome, places[place].Start, places[place].End, place);
}
