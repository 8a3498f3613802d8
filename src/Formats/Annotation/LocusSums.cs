using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Annotation;

/// <summary>Adds scored intervals, in any order, to the sorted and disjoint loci that they overlap.</summary>
internal sealed class LocusSums(Locus[] loci)
{
    /// <summary>The first locus that does not end before the last score, which is usually right for the next one too.</summary>
    private int first;

    public ScoreSum[] Values { get; } = new ScoreSum[loci.Length];

    public void Add(Locus scored, double score)
    {
        if ((first > 0 && !EndsBefore(first - 1, scored)) || (first < loci.Length && EndsBefore(first, scored)))
        {
            var found = Array.BinarySearch(loci, scored);
            first = found < 0 ? ~found : found;
            while (first > 0 && !EndsBefore(first - 1, scored))
            {
                first--;
            }
        }

        for (var locus = first; double.IsFinite(score) && locus < loci.Length && StartsBeforeEndOf(locus, scored); locus++)
        {
            var shared = loci[locus].Span.SharedBases(scored.Span);
            Values[locus] += new ScoreSum(score * shared, shared);
        }
    }

    private bool EndsBefore(int locus, Locus scored) =>
        (loci[locus].Chromosome.Index, loci[locus].Span.End).CompareTo((scored.Chromosome.Index, scored.Span.Start)) <= 0;

    private bool StartsBeforeEndOf(int locus, Locus scored) =>
        loci[locus].Chromosome.Index == scored.Chromosome.Index && loci[locus].Span.Start < scored.Span.End;
}
