using System.Text.Json.Nodes;
using Google.Protobuf.Reflection;
using Microsoft.OpenApi;
using PhyloEpi.Tracks.Queries.Text;
using PhyloEpi.Tracks.TrackServer.Calls;
using PhyloEpi.Tracks.TrackServer.Monitoring;
using PhyloEpi.Tracks.TrackServer.Ucsc;
using Content = System.Collections.Generic.Dictionary<string, Microsoft.OpenApi.IOpenApiMediaType>;

namespace PhyloEpi.Tracks.TrackServer.Api;

/// <summary>The OpenAPI description. It is made from the contract and the routes, so it cannot fall behind.</summary>
internal static class OpenApi
{
    private const string TokenScheme = "token";

    public static async Task SendAsync(HttpContext context)
    {
        var json = await Document().SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1, context.RequestAborted);
        await context.SendTextAsync(json, Replies.JsonType);
    }

    private static OpenApiDocument Document()
    {
        var document = new OpenApiDocument
        {
            Info = new OpenApiInfo
            {
                Title = ServiceInfo.Name,
                Version = ServiceInfo.Version,
                Description = "DNA methylation on a cell lineage tree. "
                    + "A numeric start is 0-based and an end is exclusive; a region as text is 1-based.",
            },
            Servers = [new OpenApiServer { Url = "." }],
            Components = new OpenApiComponents { Schemas = OpenApiSchemas.All() },
        };
        document.AddComponent<IOpenApiSecurityScheme>(
            TokenScheme, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
        document.Security = [[], new() { [new OpenApiSecuritySchemeReference(TokenScheme, document)] = [] }];

        foreach (var call in JsonCall.All)
        {
            AddCall(document.Paths, call);
        }

        AddOtherRoutes(document.Paths);
        return document;
    }

    private static void AddCall(OpenApiPaths paths, JsonCall call)
    {
        var method = call.Method;
        var answer = Json(OpenApiSchemas.Reference(method.OutputType));
        var item = Get(method.Name, ProtoSource.CommentOn(method), ParametersOf(call), answer);
        paths[call.Path] = item;
        if (!method.IsServerStreaming)
        {
            return;
        }

        const string AsText = "All pages at once, as `phyloepi query` prints them.";
        var hasPlaces = method.OutputType.Fields[1].MessageType.FindFieldByName("chrom") is not null;
        var format = Format(hasPlaces ? Enum.GetValues<TextFormat>() : [TextFormat.Tsv, TextFormat.Json]);
        var anyFormat = answer.Concat(Text()).ToDictionary();
        paths[call.DownloadPath] = Get($"{method.Name}AsText", AsText, [.. ParametersOf(call), format], anyFormat);
        if (RequestBinder.IntervalField(method.InputType) is not null)
        {
            const string ByPost = "The same, for a request as JSON or the intervals of a BED file.";
            var post = Operation($"{method.Name}InIntervals", ByPost, ParametersOf(call), answer);
            var bodies = Json(OpenApiSchemas.Reference(method.InputType)).Concat(Text());
            post.RequestBody = new OpenApiRequestBody { Content = bodies.ToDictionary() };
            item.AddOperation(HttpMethod.Post, post);
        }
    }

    private static void AddOtherRoutes(OpenApiPaths paths)
    {
        OpenApiParameter[] ofDownload =
        [
            InPath("dataset"),
            InPath("track"),
            Format([TextFormat.BedGraph, TextFormat.Bed], "bedgraph for a bigWig, bed for a bigBed."),
            InQuery("region"),
            .. IntervalParameters(),
        ];
        paths[ApiRoutes.TrackDownloadPath] =
            Get("DownloadTrack", "A track as text; without a place, all of it.", ofDownload, Text());

        var anyObject = Json(OpenApiSchemas.Typed(JsonSchemaType.Object));
        foreach (var (path, (required, optional)) in UcscRequest.ParametersByPath)
        {
            var words = path[1..].Split('/').Select(word => char.ToUpperInvariant(word[0]) + word[1..]);
            var parameters = required.Concat(optional).Select(name => InQuery(name, required.Contains(name)));
            paths[path] = Get($"Ucsc{string.Concat(words)}", "As in UCSC's REST API.", parameters, anyObject);
        }

        paths[UcscRequest.DataPath].Operations![HttpMethod.Get].Responses!["206"] =
            new OpenApiResponse { Description = "The first maxItemsOutput rows.", Content = anyObject };
        paths["/service-info"] = Get("GetServiceInfo", "GA4GH service-info.", [], anyObject);
        paths["/healthz"] = Get("GetHealth", "200 while any dataset can be served.", [], anyObject);
        paths["/metrics"] = Get("GetMetrics", "In Prometheus's text format.", [], Text());
    }

    private static IEnumerable<OpenApiParameter> ParametersOf(JsonCall call)
    {
        var type = call.Method.InputType;
        return type.Fields.InDeclarationOrder().SelectMany(field =>
            field == RequestBinder.IntervalField(type) ? IntervalParameters() : [ParameterOf(field, call.Path)]);
    }

    private static IEnumerable<OpenApiParameter> IntervalParameters() =>
        V1.Interval.Descriptor.Fields.InDeclarationOrder().Select(field => ParameterOf(field, path: ""));

    private static OpenApiParameter ParameterOf(FieldDescriptor field, string path)
    {
        var isInPath = path.Contains($"{{{field.Name}}}", StringComparison.Ordinal);
        var isSearchText = field == V1.SearchRequest.Descriptor.Fields[V1.SearchRequest.QueryFieldNumber];
        var parameter = isInPath ? InPath(field.JsonName) : InQuery(field.JsonName, isRequired: isSearchText);
        parameter.Description = ProtoSource.CommentOn(field);
        parameter.Schema = OpenApiSchemas.Of(field);
        return parameter;
    }

    private static OpenApiParameter InQuery(string name, bool isRequired = false) => new()
    {
        Name = name,
        In = ParameterLocation.Query,
        Required = isRequired,
        Schema = OpenApiSchemas.Typed(JsonSchemaType.String),
    };

    private static OpenApiParameter Format(TextFormat[] formats, string? description = null)
    {
        var parameter = InPath("format", description);
        var choices = formats.Select(format => (JsonNode)format.Extension());
        parameter.Schema = new OpenApiSchema { Type = JsonSchemaType.String, Enum = [.. choices] };
        return parameter;
    }

    private static OpenApiParameter InPath(string name, string? description = null) => new()
    {
        Name = name,
        In = ParameterLocation.Path,
        Required = true,
        Description = description,
        Schema = OpenApiSchemas.Typed(JsonSchemaType.String),
    };

    private static OpenApiPathItem Get(
        string id, string summary, IEnumerable<OpenApiParameter> parameters, Content answer) =>
        new() { Operations = new() { [HttpMethod.Get] = Operation(id, summary, parameters, answer) } };

    private static OpenApiOperation Operation(
        string id, string summary, IEnumerable<OpenApiParameter> parameters, Content answer) => new()
        {
            OperationId = id,
            Summary = summary,
            Parameters = [.. parameters],
            Responses = new OpenApiResponses
            {
                ["200"] = new OpenApiResponse { Description = "The answer, which may be empty.", Content = answer },
                ["default"] = new OpenApiResponse
                {
                    Description = "400 malformed or beyond a limit, 401 no token, 404 unknown name, "
                        + "429 busy, 500 damaged dataset.",
                    Content = Json(new OpenApiSchemaReference(OpenApiSchemas.Error)),
                },
            },
        };

    private static Content Json(IOpenApiSchema schema) =>
        new() { ["application/json"] = new OpenApiMediaType { Schema = schema } };

    private static Content Text() =>
        new() { ["text/plain"] = new OpenApiMediaType { Schema = OpenApiSchemas.Typed(JsonSchemaType.String) } };
}
