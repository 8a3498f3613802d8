using CsCheck;

namespace PhyloEpi.Tracks.Regions.Tests;

public class IntervalQueryTests
{
    private const string Seed = "0N0XIzNsQ0O2";

    private static readonly Genome Genome = new("toy", [("chr1", 300), ("chr2", 300), ("chrM", 300)]);

    private static readonly Gen<Locus> AnyLocus =
        Gen.Select(Gen.Int[0, 2], Gen.Int[0, 200], Gen.Int[1, 60], (index, start, length) =>
            new Locus(Genome.Chromosomes[index], new Interval(start, start + length)));

    [Fact]
    public void IndexesAgreeWithAScan() => Gen.Select(AnyLocus.Array[0, 20], AnyLocus).Sample(
        (loci, query) =>
        {
            var index = new FeatureIndex(loci.Select(locus => new Feature(locus, "gene")));
            var neighbours = loci.Where(locus => locus.Chromosome == query.Chromosome).Order().ToList();
            var overlapping = neighbours
                .Where(locus => locus.Span.Start < query.Span.End && query.Span.Start < locus.Span.End)
                .ToList();

            Assert.Equal(overlapping, index.Overlapping(query).Select(feature => feature.Locus));
            Assert.Equal(overlapping.Count > 0, new IntervalSet(loci).Overlaps(query));
            Assert.Equal(
                neighbours.Min(locus => (int?)locus.Span.GapTo(query.Span)),
                index.Nearest(query)?.Locus.Span.GapTo(query.Span));
        },
        seed: Seed,
        iter: 2000,
        threads: 1);
}
