using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace PhyloEpi.Tracks.Pipeline.Tests.Pages;

/// <summary>A record and all that it holds as TypeScript, in the shape that the serializer gives them.</summary>
internal sealed class RecordTypes(JsonSerializerOptions options)
{
    private static readonly Type[] Numbers = [typeof(int), typeof(long), typeof(float), typeof(double)];

    private readonly NullabilityInfoContext nullability = new();
    private readonly HashSet<Type> seen = [];

    // Two types of one name would merge in TypeScript, and are refused here.
    private readonly SortedDictionary<string, string> declarations = new(StringComparer.Ordinal);

    /// <summary>In the order of their names.</summary>
    public static IEnumerable<string> Declare(Type record, JsonSerializerOptions options)
    {
        var types = new RecordTypes(options);
        types.Named(record);
        return types.declarations.Values;
    }

    /// <summary>Declares a record or an enum when it is first met.</summary>
    private string Named(Type type)
    {
        if (seen.Add(type))
        {
            var declaration = type.IsEnum
                ? TypeScript.Words(type.Name, Enum.GetNames(type))
                : TypeScript.Interface(type.Name, options.GetTypeInfo(type).Properties.Select(Field));
            declarations.Add(type.Name, declaration);
        }

        return type.Name;
    }

    private (string Name, string Type) Field(JsonPropertyInfo property) =>
        (property.Name, TypeOf(nullability.Create((PropertyInfo)property.AttributeProvider!)));

    private string TypeOf(NullabilityInfo value) =>
        value.ReadState == NullabilityState.Nullable ? TypeScript.OrNull(PresentType(value)) : PresentType(value);

    private string PresentType(NullabilityInfo value)
    {
        var type = Nullable.GetUnderlyingType(value.Type) ?? value.Type;
        var arguments = value.GenericTypeArguments;
        return options.GetTypeInfo(type).Kind switch
        {
            JsonTypeInfoKind.Object => Named(type),
            JsonTypeInfoKind.Enumerable => TypeScript.ListOf(TypeOf(value.ElementType ?? arguments[0])),
            JsonTypeInfoKind.Dictionary => Dictionary(arguments[0].Type, TypeOf(arguments[1])),
            _ when type == typeof(string) => "string",
            _ when type == typeof(bool) => "boolean",
            _ when Numbers.Contains(type) => "number",
            _ => throw new NotSupportedException($"Say here how {type} is written as JSON."),
        };
    }

    // As a key, an enum is written by its name.
    private string Dictionary(Type key, string value) =>
        key.IsEnum ? $"Partial<Record<{Named(key)}, {value}>>" : $"Record<string, {value}>";
}
