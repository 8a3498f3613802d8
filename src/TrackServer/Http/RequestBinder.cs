using System.Collections;
using System.Globalization;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Microsoft.AspNetCore.WebUtilities;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Queries;
using PhyloEpi.Tracks.V1;

namespace PhyloEpi.Tracks.TrackServer.Http;

/// <summary>
/// Makes a request of the contract from a body, a query string and a path. Nothing is ignored: a misspelt filter is an error.
/// </summary>
internal static class RequestBinder
{
    public static async Task<IMessage> BindAsync(HttpRequest http, JsonCall call, string[] path)
    {
        var type = call.Method.InputType;
        var request = HttpMethods.IsPost(http.Method) ? await ReadBodyAsync(http, type) : type.Parser.ParseFrom(ByteString.Empty);
        Dictionary<string, string> place = [];
        HashSet<FieldDescriptor> given = [];
        foreach (var pair in new QueryStringEnumerable(http.QueryString.Value))
        {
            var (name, text) = (pair.DecodeName().ToString(), pair.DecodeValue().ToString());
            if (name is "chrom" or "start" or "end" && IntervalField(type) is not null)
            {
                place[name] = place.ContainsKey(name) ? throw Repeated(name) : text;
            }
            else
            {
                var field = FieldNamed(type, name);
                Set(request, given.Add(field) || field.IsRepeated ? field : throw Repeated(name), Parse(field, text));
            }
        }

        if (place.Count > 0)
        {
            Set(request, IntervalField(type)!, IntervalOf(place));
        }

        foreach (var (segment, text) in call.Segments.Zip(path).Where(pair => pair.First[0] == '{'))
        {
            Set(request, type.FindFieldByName(segment[1..^1]), text);
        }

        return request;
    }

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

    private static async Task<IMessage> ReadBodyAsync(HttpRequest http, MessageDescriptor type)
    {
        using var reader = new StreamReader(http.Body);
        var body = await reader.ReadToEndAsync(http.HttpContext.RequestAborted);
        if (!body.AsSpan().TrimStart().StartsWith('{') && type.Parser.ParseFrom(ByteString.Empty) is IPagedRequest request)
        {
            request.Intervals.AddRange(BedIntervals.Read(new StringReader(body), "The body"));
            return request;
        }

        try
        {
            return JsonParser.Default.Parse(body, type);
        }
        catch (Exception error) when (error is InvalidJsonException or InvalidProtocolBufferException)
        {
            throw Refusal.Malformed($"The body is not a {type.Name} in JSON: {Wording.Quote(error.Message)}.");
        }
    }

    private static FieldDescriptor FieldNamed(MessageDescriptor type, string name)
    {
        var plural = name switch
        {
            "category" => "categories",
            "branch" => "branches",
            "cellType" or "cell_type" => "cell_types",
            _ => name,
        };
        var fields = type.Fields.InDeclarationOrder().Where(field => ScalarTypeOf(field) != FieldType.Message);
        return fields.FirstOrDefault(field => field.Name == plural || field.JsonName == plural) ?? throw Refusal.Malformed(
            $"There is no parameter {Wording.Quote(name)}. {Wording.Nearest(name, fields.Select(field => field.JsonName))}".TrimEnd());
    }

    private static object Parse(FieldDescriptor field, string text) => ScalarTypeOf(field) switch
    {
        FieldType.Int32 => Integer(field.JsonName, text),
        FieldType.Double => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number
            : throw Refusal.Malformed($"{field.JsonName} must be a number, not {Wording.Quote(text)}."),
        FieldType.Bool => text.ToLowerInvariant() switch
        {
            "true" or "1" or "" => true,
            "false" or "0" => false,
            _ => throw Refusal.NotOneOf($"parameter {field.JsonName}", text, ["true", "false"]),
        },
        _ => text,
    };

    private static Interval IntervalOf(Dictionary<string, string> place) => new()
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

    private static Datasets.DatasetException Repeated(string name) =>
        Refusal.Malformed($"Give {name} once. For many intervals, POST a BED file.");
}
