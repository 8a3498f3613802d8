using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Queries.Requests;

/// <summary>The part of the genome that a request is about.</summary>
/// <param name="Loci">In genome order, and no two touch.</param>
/// <param name="IsWholeGenome">Whether the request named no place.</param>
internal sealed record Selection(IReadOnlyList<Locus> Loci, bool IsWholeGenome = false)
{
    private const int PositionBits = 32;

    /// <summary>One number for a base, which ascends through the genome.</summary>
    public static long Point(Chromosome chromosome, int position) =>
        ((long)chromosome.Index << PositionBits) + position;

    /// <summary>The parts of the loci that lie at or after a <see cref="Point"/>.</summary>
    public IEnumerable<Locus> From(long point)
    {
        for (var index = FirstEndingAfter(point); index < Loci.Count; index++)
        {
            var (chromosome, span) = Loci[index];
            var start = Math.Max(span.Start, point - Point(chromosome, 0));
            yield return new Locus(chromosome, new Interval((int)start, span.End));
        }
    }

    public bool Overlaps(Locus locus)
    {
        var next = FirstEndingAfter(Point(locus.Chromosome, locus.Span.Start));
        return next < Loci.Count
            && Loci[next].Chromosome.Index == locus.Chromosome.Index
            && Loci[next].Span.Overlaps(locus.Span);
    }

    private int FirstEndingAfter(long point) =>
        Sorted.CountWhile(Loci.Count, index => Point(Loci[index].Chromosome, Loci[index].Span.End) <= point);
}
