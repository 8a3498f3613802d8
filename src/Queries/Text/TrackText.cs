using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats.Bbi;
using PhyloEpi.Tracks.Queries.Requests;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Queries.Text;

/// <summary>A bigWig as bedGraph or a bigBed as BED, unclipped. A piece is valid until the next.</summary>
public static class TrackText
{
    private const int PieceSize = 1 << 16;
    private const int PlaceColumns = 3;

    /// <summary>Without a region or an interval, the whole track.</summary>
    public static IEnumerable<ReadOnlyMemory<byte>> Of(
        Dataset dataset, string trackId, TextFormat format, string region, V1.Interval? interval)
    {
        var track = Choices.Track(dataset, trackId);
        var own = track.Columns is null ? TextFormat.BedGraph : TextFormat.Bed;
        if (format != own)
        {
            throw Refusal.Malformed(
                $"Ask for {track.Id}.{own.Extension()}: a bigWig is sent as bedGraph and a bigBed as BED.");
        }

        var loci = region.Length == 0 && interval is null
            ? dataset.Genome.Chromosomes.Select(Locus.Whole)
            : [Places.One(dataset, region, interval)];
        using var reader = dataset.OpenTrack(track);
        var line = new LineWriter();
        foreach (var (chromosome, span) in loci)
        {
            if (track.Columns is { } columns)
            {
                foreach (var item in reader.Items(chromosome.Name, span))
                {
                    WriteItem(line, chromosome, item, columns);
                    if (line.Length >= PieceSize)
                    {
                        yield return line.Drain();
                    }
                }
            }
            else
            {
                foreach (var value in reader.Values(chromosome.Name, span))
                {
                    WriteValue(line, chromosome, value);
                    if (line.Length >= PieceSize)
                    {
                        yield return line.Drain();
                    }
                }
            }
        }

        yield return line.Drain();
    }

    private static void WriteValue(LineWriter line, Chromosome chromosome, WigValue value)
    {
        WritePlace(line, chromosome, value.Span);
        line.Number(value.Value);
        line.EndLine();
    }

    private static void WriteItem(
        LineWriter line, Chromosome chromosome, BedItem item, IReadOnlyList<BedColumn> columns)
    {
        WritePlace(line, chromosome, item.Span);
        var column = PlaceColumns;
        foreach (var range in item.Columns.AsSpan().Split('\t'))
        {
            var field = item.Columns.AsSpan(range);
            var isText = column < columns.Count && columns[column].Type == "string";
            line.Plain(isText ? LineWriter.NoFormula(field) : field);
            column++;
        }

        line.EndLine();
    }

    private static void WritePlace(LineWriter line, Chromosome chromosome, Interval span)
    {
        line.Text(chromosome.Name);
        line.Integer(span.Start);
        line.Integer(span.End);
    }
}
