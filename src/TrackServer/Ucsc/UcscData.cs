using System.Buffers;
using System.Globalization;
using System.Text.Json;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats.Bbi;
using PhyloEpi.Tracks.Queries;
using PhyloEpi.Tracks.Queries.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.TrackServer.Ucsc;

/// <summary>The reply of <c>/getData/track</c>.</summary>
internal sealed class UcscData
{
    private const int MaxItems = 1_000_000;
    private const int PieceSize = 1 << 16;

    private static readonly BedColumn[] WigColumns =
        [new("uint", "start", "First base, 0-based"), new("uint", "end", "Base after the last"), new("float", "value", "Value")];

    private readonly UcscRequest request;
    private readonly Track[] tracks;
    private readonly Locus? place;
    private readonly int maxItems;
    private readonly bool asArrays;

    public UcscData(UcscRequest request)
    {
        this.request = request;
        var ids = request["track"] ?? throw Refusal.Malformed("Give track. /list/tracks lists them.");
        tracks = [.. ids.Split(',').Distinct().Select(request.Track)];
        place = (request["chrom"], request.Integer("start"), request.Integer("end")) switch
        {
            (null, null, null) => null,
            ({ } chrom, _, _) when request.Dataset.Genome.Find(chrom) is null =>
                throw Refusal.Malformed(Places.NoChromosome(request.Dataset, chrom).Message),
            ({ } chrom, null, null) => Locus.Whole(request.Dataset.Genome.Find(chrom)!),
            ({ } chrom, { } start, { } end) =>
                Places.OfInterval(request.Dataset, new V1.Interval { Chrom = chrom, Start = start, End = end }),
            _ => throw Refusal.Malformed("start and end come together, and with chrom."),
        };
        maxItems = request.Integer("maxItemsOutput") switch
        {
            null or -1 => MaxItems,
            >= 1 and <= MaxItems and var given => given,
            _ => throw Refusal.Malformed($"maxItemsOutput must be from 1 to {MaxItems}, or -1 for the most."),
        };
        asArrays = request.Flag("jsonOutputArrays");
    }

    /// <param name="whenCutShort">
    /// Called before the first piece, while the status can still be set. That takes a pass of its own.
    /// </param>
    public IEnumerable<ReadOnlyMemory<byte>> Pieces(Action whenCutShort)
    {
        var isCutShort = tracks.SelectMany(Rows).Skip(maxItems).Any();
        if (isCutShort)
        {
            whenCutShort();
        }

        var (buffer, written) = (new ArrayBufferWriter<byte>(), 0);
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
                    WriteRow(json, WigColumns, [span.Start, span.End, value]);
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

    private static void BeginTrack(Utf8JsonWriter json, Track track)
    {
        json.WritePropertyName(track.Id);
        Action begin = track.Columns is null ? json.WriteStartObject : json.WriteStartArray;
        begin();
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
        Action end = track.Columns is null ? json.WriteEndObject : json.WriteEndArray;
        end();
    }

    private static void WriteTail(Utf8JsonWriter json, int items, bool isCutShort)
    {
        if (items > 0)
        {
            json.WriteNumber("itemsReturned", items);
        }

        if (isCutShort)
        {
            json.WriteBoolean("maxItemsLimit", true);
        }

        json.WriteEndObject();
    }

    private static Interval Clipped(Interval bases, Interval asked) =>
        new(Math.Max(bases.Start, asked.Start), Math.Min(bases.End, asked.End));

    // The colour is declared as a number and written as r,g,b.
    private static bool IsNumber(BedColumn column) => column.Type is "uint" or "int" or "float" && column.Name != "reserved";

    private IEnumerable<(Chromosome Chromosome, Interval Span, float Value, string? Columns)> Rows(Track track)
    {
        using var reader = request.Dataset.OpenTrack(track);
        foreach (var (chromosome, span) in place is { } one ? [one] : request.Dataset.Genome.Chromosomes.Select(Locus.Whole))
        {
            var rows = track.Columns is null
                ? reader.Values(chromosome.Name, span).Select(row => (Clipped(row.Span, span), row.Value, (string?)null))
                : reader.Items(chromosome.Name, span).Select(row => (row.Span, 0f, (string?)row.Columns));
            foreach (var (bases, value, columns) in rows)
            {
                yield return (chromosome, bases, value, columns);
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
        if (place is var (chromosome, span))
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
            json.WriteStartArray("columnTypes");
            foreach (var column in track.Columns ?? WigColumns)
            {
                json.WriteStartObject();
                json.WriteString("name", column.Name);
                json.WriteString("sqlType", column.Type);
                json.WriteString("jsonType", IsNumber(column) ? "number" : "string");
                json.WriteString("description", column.Description);
                json.WriteEndObject();
            }

            json.WriteEndArray();
        }
    }

    private void WriteRow(Utf8JsonWriter json, IReadOnlyList<BedColumn> columns, ReadOnlySpan<object> fields)
    {
        (Action begin, Action end) = asArrays
            ? ((Action)json.WriteStartArray, (Action)json.WriteEndArray)
            : (json.WriteStartObject, json.WriteEndObject);
        begin();
        for (var index = 0; index < Math.Min(columns.Count, fields.Length); index++)
        {
            if (!asArrays)
            {
                json.WritePropertyName(columns[index].Name);
            }

            var field = fields[index] is string text && IsNumber(columns[index])
                && double.TryParse(text, CultureInfo.InvariantCulture, out var number)
                ? number
                : fields[index];
            MessageJson.WriteValue(json, field);
        }

        end();
    }
}
