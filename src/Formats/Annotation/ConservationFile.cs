using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Annotation;

/// <summary>Conservation scores, as bigWig or as bedGraph in any order. Memory follows the loci, not the file.</summary>
public static class ConservationFile
{
    /// <summary>Each locus's sum over the bases that have a score.</summary>
    public static ScoreSum[] SumOver(string path, Genome genome, Locus[] sortedDisjointLoci)
    {
        using var bigWig = ConservationBigWig.Open(path, genome);
        return bigWig?.SumOver(sortedDisjointLoci) ?? SumBedGraph(path, genome, sortedDisjointLoci, headOnly: false);
    }

    /// <summary>Throws for the faults that the start of the file shows.</summary>
    public static void CheckHead(string path, Genome genome)
    {
        using var bigWig = ConservationBigWig.Open(path, genome);
        if (bigWig is null)
        {
            SumBedGraph(path, genome, [], headOnly: true);
        }
    }

    private static ScoreSum[] SumBedGraph(string path, Genome genome, Locus[] loci, bool headOnly)
    {
        var head = TextHead.Read(path);
        if (head.Rows is not [{ Cells.Length: 4 }, ..] || head.Rows[0][0].EndsWith("Step", StringComparison.Ordinal))
        {
            throw InputException.In(path, "this is neither a bigWig nor a bedGraph (chromosome, start, end, score). "
                + "UCSC's wigToBigWig converts a wiggle file.");
        }

        using var rows = head.OpenRows(path);
        var (sums, lookup) = (new LocusSums(loci), new ChromosomeLookup(genome));
        var (known, unknown) = (0L, 0L);
        while (rows.Read() && !(headOnly && rows.Line > head.Rows[^1].Line))
        {
            if (lookup.Find(rows, 0) is not { } chromosome)
            {
                unknown += head.IsNotData(rows) ? 0 : 1;
                continue;
            }

            var span = rows.ReadSpan(1, 2, firstBase: 0, chromosome, genome);
            var score = Numbers.Real(rows[3]);
            if (span.Length == 0 || (double.IsNaN(score) && (rows[3].IsEmpty || !Numbers.IsMissing(rows[3]))))
            {
                throw span.Length == 0
                    ? rows.Error("the end equals the start, but bedGraph is 0-based and half-open.")
                    : rows.Expected(3, "a score");
            }

            sums.Add(new Locus(chromosome, span), score);
            known++;
        }

        return !headOnly && unknown > known
            ? throw InputException.In(path, ChromosomeLookup.MostlyUnknown(lookup.Unknown, genome))
            : sums.Values;
    }
}
