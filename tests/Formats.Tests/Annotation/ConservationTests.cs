using PhyloEpi.Tracks.Formats.Annotation;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Tests.Annotation;

public sealed class ConservationTests : IDisposable
{
    private const string ToBigWig = """
        import pyBigWig, sys
        out = pyBigWig.open(sys.argv[2], 'w')
        out.addHeader([('1', 9000), ('2', 9000)])
        for chrom, start, end, score in map(str.split, open(sys.argv[1])):
            out.addEntries([chrom], [int(start)], ends=[int(end)], values=[float(score)])
        out.close()
        """;

    private static readonly Genome Mm9 = KnownGenomes.Find("mm9")!;

    private readonly TempFolder folder = new();
    private readonly Random random = new(1);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheMeanIsOverScoredBasesInEitherFormatAndAnyOrder()
    {
        var scores = Slots(chromosomes: 2, slotBases: 10)
            .Where(_ => random.Next(3) > 0)
            .Select(locus => (Locus: locus, Score: random.Next(-8, 9) / 4.0))
            .ToArray();
        Locus[] loci = [.. Slots(chromosomes: 3, slotBases: 30)];
        var expected = Array.ConvertAll(loci, MeanBaseByBase);
        string[] rows = [.. scores.Select(row => BedGraphRow(row.Locus, row.Score))];
        var sorted = folder.Write("sorted", string.Concat(rows));
        Command.Run(Command.Python, "-c", ToBigWig, sorted, folder["scores.bw"]).Succeeded();
        random.Shuffle(rows);
        var shuffled = folder.Write("shuffled", string.Concat(rows));

        using var bigWig = ConservationBigWig.Open(folder["scores.bw"], Mm9)!;

        Assert.Equal(expected, bigWig.SumOver(loci).Select(sum => sum.Mean));
        Assert.Equal(expected, ConservationFile.SumBedGraph(sorted, Mm9, loci).Select(sum => sum.Mean));
        Assert.Equal(expected, ConservationFile.SumBedGraph(shuffled, Mm9, loci).Select(sum => sum.Mean));

        double MeanBaseByBase(Locus locus)
        {
            var byBase =
                from row in scores
                where row.Locus.Chromosome == locus.Chromosome
                from place in Enumerable.Range(row.Locus.Span.Start, row.Locus.Span.Length)
                where place >= locus.Span.Start && place < locus.Span.End
                select row.Score;
            return byBase.DefaultIfEmpty(double.NaN).Average();
        }
    }

    [Fact]
    public void RowsMayOverlapUpToTheLimit()
    {
        Locus[] site = [new(Mm9.Chromosomes[0], Interval.OfSite(50))];

        Assert.Equal(0.5, SumOfCopies(100).Mean);
        Assert.Contains("chr1:51-52 is scored more", Assert.Throws<InputException>(() => SumOfCopies(101)).Message);

        ScoreSum SumOfCopies(int copies)
        {
            var rows = Enumerable.Repeat(BedGraphRow(Locus.Whole(Mm9.Chromosomes[0]), 0.5), copies);
            return ConservationFile.SumBedGraph(folder.Write("scores", string.Concat(rows)), Mm9, site).Single();
        }
    }

    private static string BedGraphRow(Locus locus, double score) =>
        $"{locus.Chromosome.Index + 1}\t{locus.Span.Start}\t{locus.Span.End}\t{score}\n";

    /// <summary>A locus of random length at the start of each slot in the first 3,000 bases.</summary>
    private IEnumerable<Locus> Slots(int chromosomes, int slotBases) =>
        from chromosome in Mm9.Chromosomes.Take(chromosomes)
        from slot in Enumerable.Range(0, 3000 / slotBases)
        let start = slot * slotBases
        select new Locus(chromosome, new Interval(start, start + random.Next(1, slotBases + 1)));
}
