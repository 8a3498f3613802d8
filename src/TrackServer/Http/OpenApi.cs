using System.Text.Json.Nodes;
using Google.Protobuf.Reflection;
using PhyloEpi.Tracks.V1;
using Content = (string MediaType, System.Text.Json.Nodes.JsonObject Body);

namespace PhyloEpi.Tracks.TrackServer.Http;

/// <summary>
/// The OpenAPI 3.1 description, made from the contract and the table of routes so that it cannot fall behind them.
/// </summary>
internal static class OpenApi
{
    public static JsonObject Document()
    {
        var schemas = ObjectOf(TracksReflection.Descriptor.MessageTypes.Select(type => (type.Name, Schema(type))));
        schemas["Error"] = Typed("object",
            ObjectOf([("error", Typed("string")), ("statusCode", Typed("integer")), ("statusMessage", Typed("string"))]));
        return new JsonObject
        {
            ["openapi"] = "3.1.0",
            ["info"] = new JsonObject
            {
                ["title"] = ServiceStatus.Name,
                ["version"] = ServiceStatus.Version,
                ["description"] = "DNA methylation on a cell lineage tree. "
                    + "A numeric start is 0-based and an end is exclusive; a region as text is 1-based.",
            },
            ["servers"] = new JsonArray(new JsonObject { ["url"] = "." }),
            ["security"] = new JsonArray(new JsonObject(), new JsonObject { ["token"] = new JsonArray() }),
            ["paths"] = ObjectOf(ApiRoutes.Calls.SelectMany(PathsOf).Concat(OtherPaths())),
            ["components"] = new JsonObject
            {
                ["schemas"] = schemas,
                ["securitySchemes"] = new JsonObject { ["token"] = new JsonObject { ["type"] = "http", ["scheme"] = "bearer" } },
            },
        };
    }

    private static IEnumerable<(string, JsonObject)> PathsOf(JsonCall call)
    {
        var (method, path) = (call.Method, $"/v1/datasets{call.Path}");
        var item = Get(method.Name, ProtoSource.CommentOn(method), ParametersOf(call), Json(Reference(method.OutputType)));
        if (method.IsServerStreaming)
        {
            const string ByPost = "The same, for a request as JSON or the intervals of a BED file.";
            var post = Operation($"{method.Name}InIntervals", ByPost, ParametersOf(call), Json(Reference(method.OutputType)));
            post["requestBody"] = new JsonObject { ["content"] = ObjectOf([Json(Reference(method.InputType)), Text()]) };
            item["post"] = post;

            const string AsText = "All pages at once, as `phyloepi query` prints them.";
            var parameters = ParametersOf(call).Append(Parameter("format", "path", "tsv, json, bed or bedgraph."));
            yield return ($"{path}.{{format}}", Get($"{method.Name}AsText", AsText, parameters, Text()));
        }

        yield return (path, item);
    }

    private static IEnumerable<(string, JsonObject)> OtherPaths()
    {
        JsonObject[] ofDownload =
        [
            Parameter("dataset", "path"),
            Parameter("track", "path"),
            Parameter("format", "path", "bedgraph for a bigWig, bed for a bigBed."),
            Parameter("region", "query"),
            .. IntervalParameters(),
        ];
        var download = Get("DownloadTrack", "A track as text; without a place, all of it.", ofDownload, Text());
        yield return ("/v1/datasets/{dataset}/tracks/{track}.{format}", download);
        foreach (var (path, names) in Ucsc.UcscRequest.ParametersByPath)
        {
            var id = string.Concat(path[1..].Split('/').Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
            var parameters = names.Select(name => Parameter(name, "query"));
            yield return (path, Get($"Ucsc{id}", "As in UCSC's REST API.", parameters, Json(Typed("object"))));
        }

        yield return ("/service-info", Get("GetServiceInfo", "GA4GH service-info.", [], Json(Typed("object"))));
        yield return ("/healthz", Get("GetHealth", "200 while any dataset can be served.", [], Json(Typed("object"))));
        yield return ("/metrics", Get("GetMetrics", "In Prometheus's text format.", [], Text()));
    }

    private static IEnumerable<JsonObject> ParametersOf(JsonCall call) =>
        call.Method.InputType.Fields.InDeclarationOrder().SelectMany(field =>
        {
            var place = call.Segments.Contains($"{{{field.Name}}}") ? "path" : "query";
            return field == RequestBinder.IntervalField(field.ContainingType)
                ? IntervalParameters()
                : [Parameter(field.JsonName, place, ProtoSource.CommentOn(field), Schema(field))];
        });

    private static IEnumerable<JsonObject> IntervalParameters() =>
        Interval.Descriptor.Fields.InDeclarationOrder()
            .Select(field => Parameter(field.JsonName, "query", ProtoSource.CommentOn(field), Schema(field)));

    private static JsonObject Parameter(string name, string place, string description = "", JsonObject? schema = null) =>
        new()
        {
            ["name"] = name,
            ["in"] = place,
            ["required"] = place == "path",
            ["description"] = description,
            ["schema"] = schema ?? Typed("string"),
        };

    private static JsonObject Get(string id, string summary, IEnumerable<JsonObject> parameters, Content answer) =>
        new() { ["get"] = Operation(id, summary, parameters, answer) };

    private static JsonObject Operation(string id, string summary, IEnumerable<JsonObject> parameters, Content answer) => new()
    {
        ["operationId"] = id,
        ["summary"] = summary,
        ["parameters"] = new JsonArray([.. parameters]),
        ["responses"] = new JsonObject
        {
            ["200"] = Response("The answer, which may be empty.", answer),
            ["default"] = Response(
                "400 malformed or beyond a limit, 401 no token, 404 unknown name, 429 busy, 500 damaged dataset.",
                Json(new JsonObject { ["$ref"] = "#/components/schemas/Error" })),
        },
    };

    private static JsonObject Response(string description, Content content) =>
        new() { ["description"] = description, ["content"] = ObjectOf([content]) };

    private static JsonObject Schema(MessageDescriptor type)
    {
        var fields = type.Fields.InDeclarationOrder().Select(field => (field.JsonName, Described(field, Schema(field))));
        return Described(type, Typed("object", ObjectOf(fields)));
    }

    private static JsonObject Schema(FieldDescriptor field)
    {
        var type = RequestBinder.ScalarTypeOf(field);
        var one = type switch
        {
            FieldType.Message => Reference(field.MessageType),
            FieldType.String => Typed("string"),
            FieldType.Bool => Typed("boolean"),
            FieldType.Float or FieldType.Double => Typed("number"),
            _ => Typed("integer"),
        };
        var mayBeNull = type is FieldType.Float or FieldType.Double || (field.FieldType == FieldType.Message && !field.IsRepeated);
        one = mayBeNull ? new JsonObject { ["anyOf"] = new JsonArray(one, Typed("null")) } : one;
        return field.IsRepeated ? new JsonObject { ["type"] = "array", ["items"] = one } : one;
    }

    private static JsonObject Described(IDescriptor described, JsonObject schema)
    {
        schema["description"] = ProtoSource.CommentOn(described);
        return schema;
    }

    private static JsonObject Reference(MessageDescriptor type) =>
        type.File == TracksReflection.Descriptor
            ? new JsonObject { ["$ref"] = $"#/components/schemas/{type.Name}" }
            : Typed("object");

    private static JsonObject Typed(string type) => new() { ["type"] = type };

    private static JsonObject Typed(string type, JsonObject properties) => new() { ["type"] = type, ["properties"] = properties };

    private static Content Json(JsonObject schema) => ("application/json", new JsonObject { ["schema"] = schema });

    private static Content Text() => ("text/plain", new JsonObject { ["schema"] = Typed("string") });

    private static JsonObject ObjectOf(IEnumerable<(string Key, JsonObject Value)> entries) =>
        new(entries.Select(entry => KeyValuePair.Create(entry.Key, (JsonNode?)entry.Value)));
}
