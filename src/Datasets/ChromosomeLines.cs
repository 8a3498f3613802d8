using System.Text.Json;
using System.Text.Json.Serialization;

namespace PhyloEpi.Tracks.Datasets;

/// <summary>Gives each chromosome one line of the manifest. Indenting would double that of a draft assembly.</summary>
internal sealed class ChromosomeLines : JsonConverter<IReadOnlyList<ChromosomeEntry>>
{
    public override IReadOnlyList<ChromosomeEntry>? Read(
        ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        JsonSerializer.Deserialize(ref reader, ChromosomeJson.Default.ChromosomeEntryArray);

    public override void Write(
        Utf8JsonWriter writer, IReadOnlyList<ChromosomeEntry> value, JsonSerializerOptions options)
    {
        var lines = value.Select(entry => JsonSerializer.Serialize(entry, ChromosomeJson.Default.ChromosomeEntry));
        writer.WriteRawValue($"[\n    {string.Join(",\n    ", lines)}\n  ]", skipInputValidation: true);
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(ChromosomeEntry[]))]
internal sealed partial class ChromosomeJson : JsonSerializerContext;
