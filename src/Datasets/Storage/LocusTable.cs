using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>A table whose rows each have a locus, and are in genome order.</summary>
public abstract class LocusTable<T> : StoredTable<T>
{
    private protected const int KeyColumns = 4;

    private const int ChromColumn = 0;
    private const int StartColumn = 1;
    private const int EndColumn = 2;
    private const int FurthestEndColumn = 3;

    private readonly Genome genome;

    private protected LocusTable(ColumnFile file, Genome genome)
        : base(file) => this.genome = genome;

    public Locus LocusOf(int row) => new(
        genome.Chromosomes[File.Values<int>(ChromColumn)[row]],
        new Interval(File.Values<int>(StartColumn)[row], File.Values<int>(EndColumn)[row]));

    /// <summary>The numbers of the rows that share a base with the locus, ascending.</summary>
    public IEnumerable<int> RowsOverlapping(Locus locus)
    {
        for (var row = Sorted.CountWhile(Count, row => AllEndBefore(row, locus)); row < Count; row++)
        {
            var own = LocusOf(row);
            if (own.Chromosome.Index != locus.Chromosome.Index || own.Span.Start >= locus.Span.End)
            {
                yield break;
            }

            if (own.Span.Overlaps(locus.Span))
            {
                yield return row;
            }
        }
    }

    public IEnumerable<T> Overlapping(Locus locus) => RowsOverlapping(locus).Select(Read);

    /// <param name="loci">In genome order.</param>
    private protected static void Write(Stream stream, Genome genome, Locus[] loci, IEnumerable<Column> columns)
    {
        var names = genome.Chromosomes.Select(chromosome => chromosome.Name);
        Column.Write(stream,
        [
            Column.Labelled("chrom", Array.ConvertAll(loci, locus => locus.Chromosome.Index), names),
            Column.Of("start", Array.ConvertAll(loci, locus => locus.Span.Start)),
            Column.Of("end", Array.ConvertAll(loci, locus => locus.Span.End)),
            Column.Of("furthest_end", FurthestEnds(loci)),
            .. columns,
        ]);
    }

    // The furthest end so far on the chromosome ascends even where rows nest, so it can be searched.
    private static int[] FurthestEnds(Locus[] loci)
    {
        var ends = Array.ConvertAll(loci, locus => locus.Span.End);
        for (var row = 1; row < loci.Length; row++)
        {
            if (loci[row] < loci[row - 1])
            {
                throw new ArgumentException($"{loci[row]} is out of order.", nameof(loci));
            }

            if (loci[row].Chromosome.Index == loci[row - 1].Chromosome.Index)
            {
                ends[row] = Math.Max(ends[row], ends[row - 1]);
            }
        }

        return ends;
    }

    private bool AllEndBefore(int lastRow, Locus locus)
    {
        var chromosome = File.Values<int>(ChromColumn)[lastRow];
        return chromosome == locus.Chromosome.Index
            ? File.Values<int>(FurthestEndColumn)[lastRow] <= locus.Span.Start
            : chromosome < locus.Chromosome.Index;
    }
}
