using System.Buffers.Binary;
using System.Buffers.Text;
using System.Runtime.CompilerServices;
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
    private const int BlockBytes = 64 * 1024;
    private const int MostDigits = 10;
    private const int ItemHeaderSize = 3 * sizeof(int);

    private readonly BbiWriter file = new(stream, genome, expectedItems, schema);
    private readonly ItemRows rows = new();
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
    public void Add(Chromosome chromosome, Interval span, ReadOnlySpan<byte> columns)
    {
        columns.CopyTo(BeginItem(chromosome, span, columns.Length));
        EndItem(span, columns.Length);
    }

    /// <summary>For a track of millions of items, which is deflated much faster so. Add all of them this way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Chromosome chromosome, Interval span, BedKind kind)
    {
        var before = kind.BeforeThick;
        var after = kind.AfterThick;
        var columns = BeginItem(chromosome, span, before.Length + (2 * MostDigits) + 1 + after.Length);
        before.CopyTo(columns);
        Utf8Formatter.TryFormat(span.Start, columns[before.Length..], out var startDigits);
        var tab = before.Length + startDigits;
        columns[tab] = (byte)'\t';
        Utf8Formatter.TryFormat(span.End, columns[(tab + 1)..], out var endDigits);
        var tail = tab + 1 + endDigits;
        after.CopyTo(columns[tail..]);

        var text = blockSize + ItemHeaderSize;
        var places = new ItemPlaces(
            rows.Block, span.Start, blockSize + sizeof(int), text, text + before.Length, text + tab, text + tail);
        rows.Add(places, kind);
        EndItem(span, tail + after.Length);
    }

    public void Finish()
    {
        EndChromosome();
        file.Finish(items, names);
    }

    public void Dispose() => file.Dispose();

    // Returns room for its columns.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> BeginItem(Chromosome chromosome, Interval span, int mostBytes)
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
        var room = blockSize + ItemHeaderSize + mostBytes + 1 + RowDeflater.Slack;
        if (room > block.Length)
        {
            Array.Resize(ref block, room);
        }

        var item = block.AsSpan(blockSize);
        BinaryPrimitives.WriteInt32LittleEndian(item, chromosomeId);
        BinaryPrimitives.WriteInt32LittleEndian(item[sizeof(int)..], span.Start);
        BinaryPrimitives.WriteInt32LittleEndian(item[(2 * sizeof(int))..], span.End);
        return item[ItemHeaderSize..];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndItem(Interval span, int size)
    {
        var columns = block.AsSpan(blockSize + ItemHeaderSize, size + 1);
        columns[size] = 0;
        blockSize += ItemHeaderSize + columns.Length;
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
        if (!rows.Rows.IsEmpty)
        {
            var span = new Interval(blockStart, blockEnd);
            file.WriteDataBlock(chromosomeId, span, block, blockSize, rows.Rows);
        }
        else if (blockSize > 0)
        {
            file.WriteDataBlock(chromosomeId, blockStart, blockEnd, block.AsSpan(0, blockSize));
        }

        rows.EndBlock();
        blockSize = 0;
    }
}
