using Google.Protobuf.Reflection;
using Microsoft.OpenApi;
using PhyloEpi.Tracks.V1;

namespace PhyloEpi.Tracks.TrackServer.Api;

/// <summary>The contract's messages as JSON schemas.</summary>
internal static class OpenApiSchemas
{
    public const string Error = "Error";

    public static Dictionary<string, IOpenApiSchema> All()
    {
        var schemas = TracksReflection.Descriptor.MessageTypes.ToDictionary(type => type.Name, Of);
        schemas[Error] = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Properties = new Dictionary<string, IOpenApiSchema>
            {
                ["error"] = Typed(JsonSchemaType.String),
                ["statusCode"] = Typed(JsonSchemaType.Integer),
                ["statusMessage"] = Typed(JsonSchemaType.String),
            },
            Required = new HashSet<string> { "error", "statusCode", "statusMessage" },
        };
        return schemas;
    }

    public static OpenApiSchema Typed(JsonSchemaType type) => new() { Type = type };

    public static IOpenApiSchema Reference(MessageDescriptor type) =>
        type.File == TracksReflection.Descriptor ? new OpenApiSchemaReference(type.Name) : Typed(JsonSchemaType.Object);

    public static OpenApiSchema Of(FieldDescriptor field)
    {
        var type = RequestBinder.ScalarTypeOf(field);
        var value = type switch
        {
            FieldType.Message => Reference(field.MessageType),
            FieldType.String => Typed(JsonSchemaType.String),
            FieldType.Bool => Typed(JsonSchemaType.Boolean),
            FieldType.Float or FieldType.Double => Typed(JsonSchemaType.Number),
            _ => Typed(JsonSchemaType.Integer),
        };
        var mayBeUnset = field.FieldType == FieldType.Message && !field.IsRepeated;
        if (mayBeUnset || type is FieldType.Float or FieldType.Double)
        {
            value = new OpenApiSchema { AnyOf = [value, Typed(JsonSchemaType.Null)] };
        }

        // A bare reference is left only among the items of a list.
        return field.IsRepeated
            ? new OpenApiSchema { Type = JsonSchemaType.Array, Items = value }
            : (OpenApiSchema)value;
    }

    private static IOpenApiSchema Of(MessageDescriptor type) => new OpenApiSchema
    {
        Type = JsonSchemaType.Object,
        Description = ProtoSource.CommentOn(type),
        Properties = type.Fields.InDeclarationOrder().ToDictionary(field => field.JsonName, Described),

        // An answer always has every field, and a request may leave out any.
        Required = IsAsked(type) ? null : type.Fields.InDeclarationOrder().Select(field => field.JsonName).ToHashSet(),
    };

    private static bool IsAsked(MessageDescriptor type) =>
        type == Interval.Descriptor || TrackService.Descriptor.Methods.Any(method => method.InputType == type);

    private static IOpenApiSchema Described(FieldDescriptor field)
    {
        var schema = Of(field);
        schema.Description = ProtoSource.CommentOn(field);
        return schema;
    }
}
