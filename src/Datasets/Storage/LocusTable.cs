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
        genome.Chromosomes[Cell<int>(ChromColumn, row)],
        new Interval(Cell<int>(StartColumn, row), Cell<int>(EndColumn, row)));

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
    private protected static void Write(Stream stream, Genome genome, Locus[] loci, IEnumerable<Column> columns) =>
        Column.Write(stream, KeyColumnsOf(genome, loci, locus => locus).Concat(columns));

    /// <param name="rows">In genome order.</param>
    private protected static IEnumerable<Column> KeyColumnsOf<TRow>(
        Genome genome, IReadOnlyCollection<TRow> rows, Func<TRow, Locus> locusOf)
    {
        var names = genome.Chromosomes.Select(chromosome => chromosome.Name);
        yield return Column.Labelled("chrom", ValuesOf(rows, row => locusOf(row).Chromosome.Index), names);
        yield return Column.Of("start", ValuesOf(rows, row => locusOf(row).Span.Start));
        yield return Column.Of("end", ValuesOf(rows, row => locusOf(row).Span.End));
        yield return Column.Of("furthest_end", FurthestEnds(rows.Select(locusOf), rows.Count));
    }

    private protected static TValue[] ValuesOf<TRow, TValue>(IReadOnlyCollection<TRow> rows, Func<TRow, TValue> valueOf)
    {
        var values = new TValue[rows.Count];
        var count = 0;
        foreach (var row in rows)
        {
            values[count++] = valueOf(row);
        }

        return values;
    }

    // The furthest end so far on the chromosome ascends even where rows nest, so it can be searched.
    private static int[] FurthestEnds(IEnumerable<Locus> loci, int count)
    {
        var ends = new int[count];
        var previous = default(Locus);
        foreach (var (row, locus) in loci.Index())
        {
            if (row > 0 && locus < previous)
            {
                throw new ArgumentException($"{locus} is out of order.", nameof(loci));
            }

            var follows = row > 0 && locus.Chromosome.Index == previous.Chromosome.Index;
            ends[row] = follows ? Math.Max(locus.Span.End, ends[row - 1]) : locus.Span.End;
            previous = locus;
        }

        return ends;
    }

    private bool AllEndBefore(int lastRow, Locus locus)
    {
        var chromosome = Cell<int>(ChromColumn, lastRow);
        return chromosome == locus.Chromosome.Index
            ? Cell<int>(FurthestEndColumn, lastRow) <= locus.Span.Start
            : chromosome < locus.Chromosome.Index;
    }
}
