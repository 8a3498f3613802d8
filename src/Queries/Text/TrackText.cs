using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats.Bbi;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Queries.Text;

/// <summary>A bigWig as bedGraph or a bigBed as BED, unclipped, in pieces that are each valid until the next.</summary>
public static class TrackText
{
    private const int PieceSize = 1 << 16;

    /// <summary>Without a region or an interval, the whole track.</summary>
    public static IEnumerable<ReadOnlyMemory<byte>> Of(
        Dataset dataset, string trackId, TextFormat format, string region, V1.Interval? interval)
    {
        var track = Choices.Track(dataset, trackId);
        var own = track.Columns is null ? TextFormat.BedGraph : TextFormat.Bed;
        if (format != own)
        {
            throw Refusal.Malformed(
                $"Ask for {track.Id}.{own.ToString().ToLowerInvariant()}: a bigWig is sent as bedGraph and a bigBed as BED.");
        }

        var loci = region.Length == 0 && interval is null
            ? dataset.Genome.Chromosomes.Select(Locus.Whole)
            : [Places.One(dataset, region, interval)];
        using var reader = dataset.OpenTrack(track);
        var line = new LineWriter();
        foreach (var (chromosome, span) in loci)
        {
            var rows = track.Columns is { } columns
                ? reader.Items(chromosome.Name, span).Select(item => WriteItem(line, chromosome, item, columns))
                : reader.Values(chromosome.Name, span).Select(value => WriteValue(line, chromosome, value));
            foreach (var _ in rows.Where(waiting => waiting >= PieceSize))
            {
                yield return line.Drain();
            }
        }

        yield return line.Drain();
    }

    private static int WriteValue(LineWriter line, Chromosome chromosome, WigValue value)
    {
        WritePlace(line, chromosome, value.Span);
        line.Number(value.Value);
        return line.EndLine();
    }

    private static int WriteItem(LineWriter line, Chromosome chromosome, BedItem item, IReadOnlyList<BedColumn> columns)
    {
        WritePlace(line, chromosome, item.Span);
        var column = 3;
        foreach (var range in item.Columns.AsSpan().Split('\t'))
        {
            var field = item.Columns.AsSpan(range);
            line.Plain(columns.ElementAtOrDefault(column++)?.Type == "string" ? LineWriter.NoFormula(field) : field);
        }

        return line.EndLine();
    }

    private static void WritePlace(LineWriter line, Chromosome chromosome, Interval span)
    {
        line.Text(chromosome.Name);
        line.Integer(span.Start);
        line.Integer(span.End);
    }
}
