using System.Buffers;
using System.Collections;
using System.Globalization;
using System.IO.Pipelines;
using System.Text.Json;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Microsoft.AspNetCore.WebUtilities;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Queries.Requests;
using PhyloEpi.Tracks.TrackServer.Calls;

namespace PhyloEpi.Tracks.TrackServer.Api;

/// <summary>
/// Makes a request of the contract from a body, a query string and a path. Nothing is ignored: a misspelt filter is an
/// error.
/// </summary>
internal sealed class RequestBinder(RequestBodies bodies)
{
    /// <summary>The field that the parameters chrom, start and end fill.</summary>
    public static FieldDescriptor? IntervalField(MessageDescriptor type) =>
        type.FindFieldByName("intervals") ?? type.FindFieldByName("interval");

    /// <summary>For a wrapper, the type that it wraps.</summary>
    public static FieldType ScalarTypeOf(FieldDescriptor field) =>
        field.FieldType == FieldType.Message && field.MessageType.File.Name == "google/protobuf/wrappers.proto"
            ? field.MessageType.Fields[1].FieldType
            : field.FieldType;

    public static int Integer(string name, string text) =>
        int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw Refusal.Malformed($"{name} must be a whole number below 2^31, not {Wording.Quote(text)}.");

    public async ValueTask<IMessage> BindAsync(HttpRequest http, MessageDescriptor type)
    {
        var request = HttpMethods.IsPost(http.Method) ? await ReadBodyAsync(http.HttpContext, type) : Empty(type);
        ReadQuery(http.QueryString, request);
        foreach (var (name, value) in http.RouteValues)
        {
            if (type.FindFieldByName(name) is { } field)
            {
                Set(request, field, value!);
            }
        }

        return request;
    }

    private static IMessage Empty(MessageDescriptor type) => type.Parser.ParseFrom(ByteString.Empty);

    private static IMessage ParseBody(RequestBody body, MessageDescriptor type)
    {
        using var text = TextOf(body.Bytes);
        if (!BeginsAsJson(body.Bytes) && Empty(type) is V1.IPlacedRequest request)
        {
            BodyLimits.CheckLines(body.Bytes);
            request.Intervals.AddRange(BedIntervals.Read(text, "The body"));
            return request;
        }

        try
        {
            if (body.IsLarge)
            {
                BodyLimits.CheckJson(body.Bytes);
            }

            return JsonParser.Default.Parse(text, type);
        }
        catch (Exception error) when (error is InvalidJsonException or InvalidProtocolBufferException or JsonException)
        {
            throw Refusal.Malformed($"The body is not a {type.Name} in JSON: {Wording.Quote(error.Message)}.");
        }
    }

    private static StreamReader TextOf(ReadOnlySequence<byte> bytes) => new(PipeReader.Create(bytes).AsStream());

    private static bool BeginsAsJson(ReadOnlySequence<byte> bytes)
    {
        using var text = TextOf(bytes);
        var letter = text.Read();
        while (letter >= 0 && char.IsWhiteSpace((char)letter))
        {
            letter = text.Read();
        }

        return letter == '{';
    }

    private static void ReadQuery(QueryString query, IMessage request)
    {
        var type = request.Descriptor;
        Dictionary<string, string> place = [];
        HashSet<FieldDescriptor> given = [];
        foreach (var pair in new QueryStringEnumerable(query.Value))
        {
            var name = pair.DecodeName().ToString();
            var text = pair.DecodeValue().ToString();
            if (name is "chrom" or "start" or "end" && IntervalField(type) is not null)
            {
                if (!place.TryAdd(name, text))
                {
                    throw Repeated(name);
                }
            }
            else
            {
                var field = FieldNamed(type, name);
                if (!given.Add(field) && !field.IsRepeated)
                {
                    throw Repeated(name);
                }

                Set(request, field, Parse(field, text));
            }
        }

        if (place.Count > 0)
        {
            Set(request, IntervalField(type)!, IntervalOf(place));
        }
    }

    private static FieldDescriptor FieldNamed(MessageDescriptor type, string name)
    {
        var plural = name switch
        {
            "category" => "categories",
            "branch" => "branches",
            "kind" => "kinds",
            "cellType" or "cell_type" => "cell_types",
            _ => name,
        };
        var fields = type.Fields.InDeclarationOrder().Where(field => ScalarTypeOf(field) != FieldType.Message);
        if (fields.FirstOrDefault(field => field.Name == plural || field.JsonName == plural) is { } found)
        {
            return found;
        }

        var hint = Wording.Nearest(name, fields.Select(field => field.JsonName));
        throw Refusal.Malformed($"There is no parameter {Wording.Quote(name)}. {hint}".TrimEnd());
    }

    private static object Parse(FieldDescriptor field, string text) => ScalarTypeOf(field) switch
    {
        FieldType.Int32 => Integer(field.JsonName, text),
        FieldType.Double => Number(field.JsonName, text),
        FieldType.Bool => Flag(field.JsonName, text),
        _ => text,
    };

    private static double Number(string name, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw Refusal.Malformed($"{name} must be a number, not {Wording.Quote(text)}.");

    private static bool Flag(string name, string text) => text.ToLowerInvariant() switch
    {
        "true" or "1" or "" => true,
        "false" or "0" => false,
        _ => throw Refusal.NotOneOf($"parameter {name}", text, ["true", "false"]),
    };

    private static V1.Interval IntervalOf(Dictionary<string, string> place) => new()
    {
        Chrom = place.GetValueOrDefault("chrom", ""),
        Start = place.TryGetValue("start", out var start) ? Integer("start", start) : 0,
        End = place.TryGetValue("end", out var end) ? Integer("end", end) : int.MaxValue,
    };

    private static void Set(IMessage request, FieldDescriptor field, object value)
    {
        if (field.IsRepeated)
        {
            ((IList)field.Accessor.GetValue(request)).Add(value);
        }
        else
        {
            field.Accessor.SetValue(request, value);
        }
    }

    private static DatasetException Repeated(string name) =>
        Refusal.Malformed($"Give {name} once. For many intervals, POST a BED file.");

    private async Task<IMessage> ReadBodyAsync(HttpContext context, MessageDescriptor type)
    {
        using var body = await bodies.ReceiveAsync(context);
        return ParseBody(body, type);
    }
}
