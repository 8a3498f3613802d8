namespace PhyloEpi.Tracks.Regions;

/// <summary>GREAT's rule (McLean et al. 2010): a basal domain, extended up to those of the neighbours.</summary>
public static class RegulatoryDomains
{
    private const int Upstream = 5000;
    private const int Downstream = 1000;
    private const int Reach = 1_000_000;

    /// <summary>One for each name on each chromosome, from the longest of its transcripts.</summary>
    public static IEnumerable<Feature> Of(IEnumerable<Feature> transcripts) => transcripts
        .Where(transcript => transcript.Name != "")
        .GroupBy(transcript => (transcript.Locus.Chromosome, transcript.Name))
        .Select(gene => gene.MaxBy(transcript => transcript.Locus.Span.Length)!)
        .GroupBy(gene => gene.Locus.Chromosome)
        .SelectMany(genes => OnChromosome(genes.Key, [.. genes.OrderBy(StartOf)]));

    private static int StartOf(Feature gene) =>
        gene.Strand == Strand.Minus ? gene.Locus.Span.End : gene.Locus.Span.Start;

    // Without a strand, transcription may start at either end.
    private static (long Start, long End) Basal(Feature gene) => gene.Strand switch
    {
        Strand.Plus => (StartOf(gene) - Upstream, (long)StartOf(gene) + Downstream),
        Strand.Minus => (StartOf(gene) - Downstream, (long)StartOf(gene) + Upstream),
        _ => (gene.Locus.Span.Start - Downstream, (long)gene.Locus.Span.End + Downstream),
    };

    private static IEnumerable<Feature> OnChromosome(Chromosome chromosome, Feature[] genes)
    {
        var basal = Array.ConvertAll(genes, Basal);
        var nextStarts = new long[genes.Length];
        nextStarts[^1] = chromosome.Length;
        for (var index = genes.Length - 2; index >= 0; index--)
        {
            nextStarts[index] = Math.Min(nextStarts[index + 1], basal[index + 1].Start);
        }

        long previousEnd = 0;
        foreach (var (index, gene) in genes.Index())
        {
            var start = Math.Min(basal[index].Start, Math.Max(previousEnd, StartOf(gene) - Reach));
            var end = Math.Max(basal[index].End, Math.Min(nextStarts[index], (long)StartOf(gene) + Reach));
            var span = new Interval((int)Math.Max(0, start), (int)Math.Min(chromosome.Length, end));
            yield return gene with { Locus = new Locus(chromosome, span) };
            previousEnd = Math.Max(previousEnd, basal[index].End);
        }
    }
}
