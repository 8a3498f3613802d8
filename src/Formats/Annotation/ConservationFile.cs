using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Annotation;

/// <summary>
/// Conservation scores, as a <see cref="ConservationBigWig"/> or as bedGraph in any order.
/// Memory follows the loci, not the file.
/// </summary>
public static class ConservationFile
{
    private const int ScoreColumn = 3;

    /// <summary>Each locus's sum over the bases that have a score. A bigWig is read by its own class.</summary>
    public static ScoreSum[] SumBedGraph(string path, Genome genome, Locus[] sortedDisjointLoci) =>
        SumBedGraph(path, genome, sortedDisjointLoci, headOnly: false);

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
        var sums = new LocusSums(path, loci);
        var lookup = new ChromosomeLookup(genome);
        var lastLine = headOnly ? head.Rows[^1].Line : long.MaxValue;
        long known = 0;
        long unknown = 0;
        while (rows.Read() && rows.Line <= lastLine)
        {
            if (lookup.Find(rows, 0) is not { } chromosome)
            {
                unknown += head.IsNotData(rows) ? 0 : 1;
                continue;
            }

            var span = rows.ReadSpan(1, 2, firstBase: 0, chromosome, genome);
            if (span.Length == 0)
            {
                throw rows.Error("the end equals the start, but bedGraph is 0-based and half-open.");
            }

            sums.Add(new Locus(chromosome, span), ReadScore(rows));
            known++;
        }

        if (!headOnly && unknown > known)
        {
            throw InputException.In(path, ChromosomeLookup.MostlyUnknown(lookup.Unknown, genome));
        }

        return sums.Values;
    }

    /// <summary>NaN where the file says that there is none.</summary>
    private static double ReadScore(RowReader rows)
    {
        var text = rows[ScoreColumn];
        var score = Numbers.Real(text);
        if (double.IsNaN(score) && (text.IsEmpty || !Numbers.IsMissing(text)))
        {
            throw rows.Expected(ScoreColumn, "a score");
        }

        return score;
    }
}
