using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats;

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
        var sums = new LocusSums(sortedDisjointLoci);
        foreach (var (chromosome, stretch) in Stretches(sortedDisjointLoci))
        {
            foreach (var (span, score) in names[chromosome].SelectMany(name => input.Reader.Values(name, stretch)))
            {
                sums.Add(new Locus(chromosome, span.ClippedTo(stretch)), score);
            }
        }

        return sums.Values;
    }

    public void Dispose() => input.Dispose();

    // Loci near each other share a block of the file, so they share a query.
    private static IEnumerable<Locus> Stretches(Locus[] loci)
    {
        const int Near = 2048;
        for (int first = 0, last = 0; first < loci.Length; first = ++last)
        {
            while (last + 1 < loci.Length && loci[last + 1].Chromosome.Index == loci[last].Chromosome.Index
                && loci[last].Span.GapTo(loci[last + 1].Span) < Near)
            {
                last++;
            }

            yield return loci[first] with { Span = new Interval(loci[first].Span.Start, loci[last].Span.End) };
        }
    }
}
