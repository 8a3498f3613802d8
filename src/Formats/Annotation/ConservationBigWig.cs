using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Annotation;

/// <summary>Conservation scores with an index, so that several threads can each ask for a few loci.</summary>
public sealed class ConservationBigWig : IDisposable
{
    private readonly string path;
    private readonly BbiInput input;
    private readonly ILookup<Chromosome?, string> names;

    private ConservationBigWig(string path, Genome genome)
    {
        this.path = path;
        input = BbiInput.Open(path, genome, bigWig: true);
        names = input.Chromosomes.ToLookup(entry => entry.Match, entry => entry.Name);
    }

    /// <summary>Null if the file is text.</summary>
    public static ConservationBigWig? Open(string path, Genome genome) =>
        InputFile.IsBbi(path) ? new(path, genome) : null;

    /// <summary>Each locus's sum over the bases that have a score.</summary>
    public ScoreSum[] SumOver(Locus[] sortedDisjointLoci)
    {
        var sums = new LocusSums(path, sortedDisjointLoci);
        var wanted = new IntervalSet(sortedDisjointLoci);
        foreach (var spans in sortedDisjointLoci.GroupBy(locus => locus.Chromosome, locus => locus.Span))
        {
            var chromosome = spans.Key;
            var hull = new Interval(spans.First().Start, spans.Last().End);
            bool IsWanted(Interval block) => wanted.Overlaps(new Locus(chromosome, block));
            var scores = names[chromosome].SelectMany(name => input.Reader.Values(name, hull, IsWanted));
            foreach (var (span, score) in scores)
            {
                sums.Add(new Locus(chromosome, span), score);
            }
        }

        return sums.Values;
    }

    public void Dispose() => input.Dispose();
}
