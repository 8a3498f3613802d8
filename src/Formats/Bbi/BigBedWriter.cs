using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PhyloEpi.Tracks.Formats.Bbi.Deflate;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Bbi;

/// <summary>
/// Writes a bigBed. Add items in <see cref="TrackOrder"/> and by their starts, then call <see cref="Finish"/>.
/// </summary>
/// <param name="stream">Seekable and empty; it is left open.</param>
/// <param name="expectedItems">Roughly how many will be added; it sets the finest zoom level.</param>
public sealed class BigBedWriter(Stream stream, Genome genome, BedSchema schema, long expectedItems) : IDisposable
{
    private const int BlockBytes = 32 * 1024;
    private const int ItemHeaderSize = 3 * sizeof(int);

    private readonly BbiWriter file = new(stream, genome, expectedItems, schema);
    private readonly List<Row> rows = [];
    private readonly List<(byte[] Name, int Block)> names = [];

    // A bigBed's summaries are of depth. These are the ends, descending, of the items that cover `summarisedTo`.
    private readonly List<int> openEnds = [];
    private int summarisedTo;

    private byte[] block = new byte[2 * BlockBytes];
    private int blockSize;
    private int chromosomeId;
    private int blockStart;
    private int blockEnd;
    private long items;

    /// <param name="columns">The fourth column onward, joined by tabs, in UTF-8.</param>
    /// <param name="kind">
    /// For a track of millions of items: a number that they share if they differ only in their positions. Such a track
    /// is deflated much faster.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Chromosome chromosome, Interval span, ReadOnlySpan<byte> columns, int? kind = null)
    {
        file.CheckItem(chromosome, span, BlockEntry.Point(chromosomeId, summarisedTo));
        if (file.Order.IdOf(chromosome) != chromosomeId)
        {
            EndChromosome();
            chromosomeId = file.Order.IdOf(chromosome);
        }
        else if (blockSize >= BlockBytes)
        {
            Flush();
        }

        if (blockSize == 0)
        {
            blockStart = span.Start;
            blockEnd = span.End;
        }

        blockEnd = Math.Max(blockEnd, span.End);
        var size = ItemHeaderSize + columns.Length + 1;
        if (blockSize + size + RowDeflater.Slack > block.Length)
        {
            Array.Resize(ref block, blockSize + size + RowDeflater.Slack);
        }

        if (kind is { } known)
        {
            // The chromosome's id goes with the end of the item before, which repeats as it does.
            rows.Add(new Row(blockSize + sizeof(int), known));
        }

        var item = block.AsSpan(blockSize, size);
        BinaryPrimitives.WriteInt32LittleEndian(item, chromosomeId);
        BinaryPrimitives.WriteInt32LittleEndian(item[sizeof(int)..], span.Start);
        BinaryPrimitives.WriteInt32LittleEndian(item[(2 * sizeof(int))..], span.End);
        columns.CopyTo(item[ItemHeaderSize..]);
        item[size - 1] = 0;
        blockSize += size;
        items++;
        if (schema.IsSearchable)
        {
            names.Add((columns[..columns.IndexOf((byte)'\t')].ToArray(), file.BlockCount));
        }

        if (openEnds is [var onlyEnd] && onlyEnd <= span.Start)
        {
            // The usual case: no overlap.
            file.Zooms.Add(chromosomeId, summarisedTo, onlyEnd, 1);
            summarisedTo = span.Start;
            openEnds[0] = span.End;
        }
        else
        {
            SummariseTo(span.Start);
            openEnds.Insert(LongerThan(span.End), span.End);
        }
    }

    public void Finish()
    {
        EndChromosome();
        file.Finish(items, names);
    }

    public void Dispose() => file.Dispose();

    private int LongerThan(int end) => openEnds.FindLastIndex(other => other >= end) + 1;

    private void SummariseTo(int position)
    {
        while (openEnds is [.., var firstEnd])
        {
            var end = Math.Min(firstEnd, position);
            if (end > summarisedTo)
            {
                file.Zooms.Add(chromosomeId, summarisedTo, end, openEnds.Count);
                summarisedTo = end;
            }

            if (firstEnd > position)
            {
                break;
            }

            openEnds.RemoveAt(openEnds.Count - 1);
        }

        summarisedTo = position;
    }

    private void EndChromosome()
    {
        SummariseTo(int.MaxValue);
        Flush();
    }

    private void Flush()
    {
        if (rows.Count > 0)
        {
            var span = new Interval(blockStart, blockEnd);
            file.WriteDataBlock(chromosomeId, span, block, blockSize, CollectionsMarshal.AsSpan(rows));
        }
        else if (blockSize > 0)
        {
            file.WriteDataBlock(chromosomeId, blockStart, blockEnd, block.AsSpan(0, blockSize));
        }

        rows.Clear();
        blockSize = 0;
    }
}
