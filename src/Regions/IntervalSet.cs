using System.Runtime.InteropServices;

namespace PhyloEpi.Tracks.Regions;

/// <summary>The bases that any of many loci cover, such as the millions of repeats in a genome.</summary>
public sealed class IntervalSet
{
    private readonly Dictionary<int, Interval[]> byChromosome;

    public IntervalSet(IEnumerable<Locus> loci)
    {
        Dictionary<int, List<Interval>> spans = [];
        foreach (var locus in loci.Where(locus => locus.Span.Length > 0))
        {
            ref var own = ref CollectionsMarshal.GetValueRefOrAddDefault(spans, locus.Chromosome.Index, out _);
            own ??= [];
            own.Add(locus.Span);
        }

        byChromosome = spans.ToDictionary(entry => entry.Key, entry => Merge(entry.Value));
    }

    /// <summary>The number of separate stretches.</summary>
    public int Count => byChromosome.Values.Sum(spans => spans.Length);

    /// <summary>The stretches, in genome order.</summary>
    public IEnumerable<Locus> Loci(Genome genome) =>
        from own in byChromosome
        orderby own.Key
        from span in own.Value
        select new Locus(genome.Chromosomes[own.Key], span);

    public bool Overlaps(Locus locus)
    {
        if (!byChromosome.TryGetValue(locus.Chromosome.Index, out var spans))
        {
            return false;
        }

        // Finds the first span that ends beyond the locus's start.
        var low = 0;
        var high = spans.Length;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            if (spans[middle].End <= locus.Span.Start)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low < spans.Length && spans[low].Overlaps(locus.Span);
    }

    private static Interval[] Merge(List<Interval> spans)
    {
        spans.Sort((left, right) => left.Start.CompareTo(right.Start));
        List<Interval> merged = [];
        foreach (var span in spans)
        {
            if (merged.Count > 0 && span.Start <= merged[^1].End)
            {
                merged[^1] = new Interval(merged[^1].Start, Math.Max(merged[^1].End, span.End));
            }
            else
            {
                merged.Add(span);
            }
        }

        return [.. merged];
    }
}
