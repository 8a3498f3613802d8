using System.Runtime.InteropServices;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Bbi;

/// <summary>
/// Writes a bigWig with one value for each region. A bigWig's intervals cannot overlap, so bases that several regions
/// share get their mean. Add chromosomes in <see cref="TrackOrder"/>, then call <see cref="Finish"/>.
/// </summary>
/// <param name="stream">Seekable and empty; it is left open.</param>
/// <param name="expectedRegions">Roughly how many will be added; it sets the finest zoom level.</param>
public sealed class SpanWigWriter(Stream stream, Genome genome, long expectedRegions) : IDisposable
{
    private const int PiecesPerBlock = 1024;

    private readonly BbiWriter file = new(stream, genome, expectedRegions, schema: null);

    /// <param name="regions">All of the chromosome's, by their starts. NaN is no value, and is left out.</param>
    public void Add(Chromosome chromosome, IEnumerable<(Interval Span, float Value)> regions)
    {
        var id = file.Order.IdOf(chromosome);
        foreach (var pieces in Disjoint(regions.Where(region => !float.IsNaN(region.Value))).Chunk(PiecesPerBlock))
        {
            foreach (var piece in pieces)
            {
                file.Zooms.Add(id, piece.Start, piece.End, piece.Value);
            }

            // The header ends in a byte for the kind, a reserved one, and two for the number of items.
            var kindAndCount = (int)WigBlockKind.BedGraph | (pieces.Length << 16);
            var (start, end) = (pieces[0].Start, pieces[^1].End);
            int[] words = [id, start, end, 0, 0, kindAndCount, .. MemoryMarshal.Cast<Piece, int>(pieces)];
            file.WriteDataBlock(id, start, end, MemoryMarshal.AsBytes(words.AsSpan()));
        }
    }

    public void Finish() => file.Finish(file.BlockCount, []);

    public void Dispose() => file.Dispose();

    private static IEnumerable<Piece> Disjoint(IEnumerable<(Interval Span, float Value)> regions)
    {
        PriorityQueue<float, int> openByEnd = new();
        var sum = 0.0;
        var position = 0;
        foreach (var (span, value) in regions.Append((new Interval(int.MaxValue, int.MaxValue), 0)))
        {
            while (position < span.Start && openByEnd.TryPeek(out _, out var firstEnd))
            {
                var end = Math.Min(firstEnd, span.Start);
                if (end > position)
                {
                    yield return new Piece(position, end, (float)(sum / openByEnd.Count));
                }

                position = end;
                sum -= end == firstEnd ? openByEnd.Dequeue() : 0;
            }

            sum = openByEnd.Count == 0 ? value : sum + value;
            position = span.Start;
            openByEnd.Enqueue(value, span.End);
        }
    }

    private readonly record struct Piece(int Start, int End, float Value);
}
