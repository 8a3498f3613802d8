using System.Collections;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>Rows in genome order, each with a locus, left on disk and made into objects as they are asked for.</summary>
public abstract class LocusTable<T> : IReadOnlyList<T>, IDisposable
{
    private protected const int KeyColumns = 4;

    private readonly Genome genome;
    private ColumnFile? file;

    private protected LocusTable(ColumnFile file, Genome genome) => (this.file, this.genome) = (file, genome);

    public int Count => File.Rows;

    private protected ColumnFile File => file ?? throw new ObjectDisposedException(GetType().Name);

    public T this[int index] => Read(index, LocusOf(index));

    /// <summary>The numbers of the rows that share a base with the locus, ascending.</summary>
    public IEnumerable<int> RowsOverlapping(Locus locus)
    {
        var first = Sorted.CountWhile(Count, row =>
            (File.Values<int>(0)[row], File.Values<int>(3)[row]).CompareTo((locus.Chromosome.Index, locus.Span.Start)) <= 0);
        return Enumerable.Range(first, Count - first)
            .TakeWhile(row =>
                LocusOf(row) is var own && own.Chromosome.Index == locus.Chromosome.Index && own.Span.Start < locus.Span.End)
            .Where(row => LocusOf(row).Span.Overlaps(locus.Span));
    }

    public IEnumerable<T> Overlapping(Locus locus) => RowsOverlapping(locus).Select(row => this[row]);

    public IEnumerator<T> GetEnumerator() => Enumerable.Range(0, Count).Select(row => this[row]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public void Dispose()
    {
        Interlocked.Exchange(ref file, null)?.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <param name="loci">In genome order.</param>
    private protected static void Write(Stream stream, Genome genome, Locus[] loci, IEnumerable<Column> columns)
    {
        // The furthest end so far on the chromosome ascends even where rows nest, so it can be searched.
        var reach = Array.ConvertAll(loci, locus => locus.Span.End);
        for (var row = 1; row < loci.Length; row++)
        {
            if (loci[row] < loci[row - 1])
            {
                throw new ArgumentException($"{loci[row]} is out of order.", nameof(loci));
            }

            reach[row] = loci[row].Chromosome.Index == loci[row - 1].Chromosome.Index
                ? Math.Max(reach[row], reach[row - 1])
                : reach[row];
        }

        var names = genome.Chromosomes.Select(chromosome => chromosome.Name);
        Column.Write(stream,
        [
            Column.Labelled("chrom", Array.ConvertAll(loci, locus => locus.Chromosome.Index), names),
            Column.Of("start", Array.ConvertAll(loci, locus => locus.Span.Start)),
            Column.Of("end", Array.ConvertAll(loci, locus => locus.Span.End)),
            Column.Of("furthest_end", reach),
            .. columns,
        ]);
    }

    private protected abstract T Read(int row, Locus locus);

    public Locus LocusOf(int row) =>
        new(genome.Chromosomes[File.Values<int>(0)[row]], new Interval(File.Values<int>(1)[row], File.Values<int>(2)[row]));
}
