using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Annotation;

/// <summary>Conservation scores with an index, so that several threads can each ask for a few loci.</summary>
public sealed class ConservationBigWig : IDisposable
{
    private readonly BbiInput input;
    private readonly ILookup<Chromosome?, string> names;

    private ConservationBigWig(BbiInput input) =>
        (this.input, names) = (input, input.Chromosomes.ToLookup(entry => entry.Match, entry => entry.Name));

    /// <summary>Null if the file is text.</summary>
    public static ConservationBigWig? Open(string path, Genome genome) =>
        InputFile.IsBbi(path) ? new(BbiInput.Open(path, genome, bigWig: true)) : null;

    /// <inheritdoc cref="ConservationFile.SumOver"/>
    public ScoreSum[] SumOver(Locus[] sortedDisjointLoci)
    {
        var (sums, wanted) = (new LocusSums(sortedDisjointLoci), new IntervalSet(sortedDisjointLoci));
        foreach (var spans in sortedDisjointLoci.GroupBy(locus => locus.Chromosome, locus => locus.Span))
        {
            var (chromosome, hull) = (spans.Key, new Interval(spans.First().Start, spans.Last().End));
            bool IsWanted(Interval block) => wanted.Overlaps(new Locus(chromosome, block));
            foreach (var (span, score) in names[chromosome].SelectMany(name => input.Reader.Values(name, hull, IsWanted)))
            {
                sums.Add(new Locus(chromosome, span), score);
            }
        }

        return sums.Values;
    }

    public void Dispose() => input.Dispose();
}
