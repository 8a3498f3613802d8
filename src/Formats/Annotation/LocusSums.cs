using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Annotation;

/// <summary>Adds scored intervals, in any order, to the sorted and disjoint loci that they overlap.</summary>
internal sealed class LocusSums(string path, Locus[] loci)
{
    // Scores should not overlap at all. The limit bounds the work, since one row may span every locus.
    private const long MostScoresPerBase = 100;

    // The first locus that does not end before the last score, which is usually right for the next one too.
    private int first;

    public ScoreSum[] Values { get; } = new ScoreSum[loci.Length];

    public void Add(Locus scored, double score)
    {
        if (!double.IsFinite(score))
        {
            return;
        }

        MoveTo(scored);
        for (var locus = first; locus < loci.Length && StartsBeforeEndOf(locus, scored); locus++)
        {
            var span = loci[locus].Span;
            var shared = span.SharedBases(scored.Span);
            Values[locus] += new ScoreSum(score * shared, shared);
            if (Values[locus].Bases > MostScoresPerBase * span.Length)
            {
                throw TooManyScores(loci[locus]);
            }
        }
    }

    private InputException TooManyScores(Locus locus) => InputException.In(
        path, $"{locus} is scored more than the limit of {MostScoresPerBase} times. Give each base one score.");

    private void MoveTo(Locus scored)
    {
        var isTooFar = first > 0 && !EndsBefore(first - 1, scored);
        var isShort = first < loci.Length && EndsBefore(first, scored);
        if (isTooFar || isShort)
        {
            var found = Array.BinarySearch(loci, scored);
            first = found < 0 ? ~found : found;
            while (first > 0 && !EndsBefore(first - 1, scored))
            {
                first--;
            }
        }
    }

    private bool EndsBefore(int locus, Locus scored) =>
        loci[locus].Chromosome.Index == scored.Chromosome.Index
            ? loci[locus].Span.End <= scored.Span.Start
            : loci[locus].Chromosome.Index < scored.Chromosome.Index;

    private bool StartsBeforeEndOf(int locus, Locus scored) =>
        loci[locus].Chromosome.Index == scored.Chromosome.Index && loci[locus].Span.Start < scored.Span.End;
}
