using System.Buffers;
using System.Globalization;
using System.Text.Json;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats.Bbi;
using PhyloEpi.Tracks.Queries.Requests;
using PhyloEpi.Tracks.Queries.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.TrackServer.Ucsc;

/// <summary>The reply of <c>/getData/track</c>.</summary>
internal sealed class UcscData
{
    private const int MaxItems = 1_000_000;
    private const int PieceSize = 1 << 16;

    private readonly UcscRequest request;
    private readonly Track[] tracks;
    private readonly Locus? place;
    private readonly int maxItems;
    private readonly bool asArrays;

    public UcscData(UcscRequest request)
    {
        this.request = request;
        tracks = [.. request["track"]!.Split(',').Distinct().Select(request.Track)];
        place = PlaceOf(request);
        var mostItems = request.Integer("maxItemsOutput") ?? -1;
        maxItems = mostItems switch
        {
            -1 => MaxItems,
            >= 1 and <= MaxItems => mostItems,
            _ => throw Refusal.Malformed($"maxItemsOutput must be from 1 to {MaxItems}, or -1 for the most."),
        };
        asArrays = request.Flag("jsonOutputArrays");
    }

    /// <param name="whenCutShort">
    /// Called before the first piece, while the status can still be set. That takes a pass of its own.
    /// </param>
    public IEnumerable<ReadOnlyMemory<byte>> Pieces(Action whenCutShort)
    {
        // As at UCSC, reaching the limit is enough, though no row may be left.
        var isCutShort = tracks.SelectMany(Rows).Skip(maxItems - 1).Any();
        if (isCutShort)
        {
            whenCutShort();
        }

        var buffer = new ArrayBufferWriter<byte>();
        var written = 0;
        using var json = new Utf8JsonWriter(buffer);
        WriteHead(json);
        foreach (var track in tracks)
        {
            Chromosome? open = null;
            BeginTrack(json, track);
            foreach (var (chromosome, span, value, columns) in Rows(track).Take(maxItems - written))
            {
                if (track.Columns is null)
                {
                    open = TurnTo(json, open, chromosome);
                    WriteRow(json, UcscColumns.OfBigWig, [span.Start, span.End, value]);
                }
                else
                {
                    WriteRow(json, track.Columns, [chromosome.Name, span.Start, span.End, .. columns!.Split('\t')]);
                }

                written++;
                if (buffer.WrittenCount + json.BytesPending >= PieceSize)
                {
                    json.Flush();
                    yield return buffer.WrittenMemory;
                    buffer.ResetWrittenCount();
                }
            }

            EndTrack(json, track, open);
        }

        WriteTail(json, written, isCutShort);
        json.Flush();
        yield return buffer.WrittenMemory;
    }

    private static Locus? PlaceOf(UcscRequest request)
    {
        var start = request.Integer("start");
        var end = request.Integer("end");
        if (request["chrom"] is not { } name)
        {
            return start is null && end is null ? null : throw IncompletePlace();
        }

        var chromosome = request.Dataset.Genome.Find(name)
            ?? throw Refusal.Malformed(Places.NoChromosome(request.Dataset, name).Message);
        return (start, end) switch
        {
            (null, null) => Locus.Whole(chromosome),
            (null, _) or (_, null) => throw IncompletePlace(),
            _ => Places.OfInterval(request.Dataset, new() { Chrom = name, Start = start.Value, End = end.Value }),
        };

        static DatasetException IncompletePlace() => Refusal.Malformed("start and end come together, and with chrom.");
    }

    private static void Begin(Utf8JsonWriter json, bool asArray)
    {
        if (asArray)
        {
            json.WriteStartArray();
        }
        else
        {
            json.WriteStartObject();
        }
    }

    private static void End(Utf8JsonWriter json, bool asArray)
    {
        if (asArray)
        {
            json.WriteEndArray();
        }
        else
        {
            json.WriteEndObject();
        }
    }

    private static void BeginTrack(Utf8JsonWriter json, Track track)
    {
        json.WritePropertyName(track.Id);
        Begin(json, asArray: track.Columns is not null);
    }

    // A bigWig's rows are grouped by chromosome.
    private static Chromosome? TurnTo(Utf8JsonWriter json, Chromosome? open, Chromosome? next)
    {
        if (open is not null && open != next)
        {
            json.WriteEndArray();
        }

        if (next is not null && open != next)
        {
            json.WriteStartArray(next.Name);
        }

        return next;
    }

    private static void EndTrack(Utf8JsonWriter json, Track track, Chromosome? open)
    {
        TurnTo(json, open, next: null);
        End(json, asArray: track.Columns is not null);
    }

    private static Interval Clipped(Interval bases, Interval asked) =>
        new(Math.Max(bases.Start, asked.Start), Math.Min(bases.End, asked.End));

    private static object Typed(object field, BedColumn column) =>
        field is string text && UcscColumns.IsNumber(column)
        && double.TryParse(text, CultureInfo.InvariantCulture, out var number)
            ? number
            : field;

    private IEnumerable<Row> Rows(Track track)
    {
        using var reader = request.Dataset.OpenTrack(track);
        var loci = place is { } one ? [one] : request.Dataset.Genome.Chromosomes.Select(Locus.Whole);
        foreach (var (chromosome, span) in loci)
        {
            var rows = track.Columns is null
                ? reader.Values(chromosome.Name, span)
                    .Select(row => new Row(chromosome, Clipped(row.Span, span), row.Value, Columns: null))
                : reader.Items(chromosome.Name, span)
                    .Select(row => new Row(chromosome, row.Span, Value: 0, row.Columns));
            foreach (var row in rows)
            {
                yield return row;
            }
        }
    }

    private void WriteHead(Utf8JsonWriter json)
    {
        var track = tracks[^1];
        request.BeginReply(json);
        json.WriteString("genome", request.Genome);
        json.WriteString("trackType", track.HubType());
        json.WriteString("track", request["track"]);
        if (place is { Chromosome: var chromosome, Span: var span })
        {
            json.WriteString("chrom", chromosome.Name);
            json.WriteNumber("chromSize", chromosome.Length);
            json.WriteNumber("start", span.Start);
            json.WriteNumber("end", span.End);
        }
        else
        {
            json.WriteNumber("chromCount", request.Dataset.Genome.Chromosomes.Count);
        }

        json.WriteString("bigDataUrl", request.UrlOf(track.Path));
        if (asArrays)
        {
            UcscColumns.WriteTypes(json, track);
        }
    }

    private void WriteTail(Utf8JsonWriter json, int items, bool isCutShort)
    {
        if (items > 0)
        {
            json.WriteNumber("itemsReturned", items);
        }

        if (isCutShort)
        {
            json.WriteBoolean("maxItemsLimit", true);
        }

        request.EndReply(json);
    }

    private void WriteRow(Utf8JsonWriter json, IReadOnlyList<BedColumn> columns, ReadOnlySpan<object> fields)
    {
        Begin(json, asArrays);
        for (var index = 0; index < Math.Min(columns.Count, fields.Length); index++)
        {
            if (!asArrays)
            {
                json.WritePropertyName(columns[index].Name);
            }

            MessageJson.WriteValue(json, Typed(fields[index], columns[index]));
        }

        End(json, asArrays);
    }

    /// <param name="Value">A bigWig's.</param>
    /// <param name="Columns">A bigBed's, from the fourth on.</param>
    private readonly record struct Row(Chromosome Chromosome, Interval Span, float Value, string? Columns);
}
