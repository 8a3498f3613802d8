using System.Text.Json;
using System.Text.Json.Serialization;

namespace PhyloEpi.Tracks.Datasets;

/// <summary>Reads and writes <c>manifest.json</c>.</summary>
public static class ManifestFile
{
    public static byte[] ToBytes(Manifest manifest) =>
        JsonSerializer.SerializeToUtf8Bytes(manifest, ManifestJson.Default.Manifest);

    /// <summary>Sets up the reader, which takes a third of a small query's time, ahead of its first use.</summary>
    public static void Prepare() => _ = ManifestJson.Default.Manifest;

    public static Manifest Read(string folder)
    {
        try
        {
            using var json = JsonDocument.Parse(File.ReadAllBytes(Path.Combine(folder, DatasetLayout.Manifest)));
            var root = json.RootElement;
            if (!IsOurs(root))
            {
                throw NoDataset(folder);
            }

            var version = root.GetProperty("formatVersion").GetInt32();
            if (version > Manifest.CurrentFormatVersion)
            {
                throw new DatasetException(
                    DatasetFault.Damaged,
                    $"The dataset has format version {version}, from a later phyloepi. Upgrade to open it.");
            }

            return root.Deserialize(ManifestJson.Default.Manifest)!;
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw NoDataset(folder);
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException
            or FormatException or IOException or UnauthorizedAccessException)
        {
            throw DatasetException.Damaged(DatasetLayout.Manifest, "it cannot be read");
        }
    }

    private static bool IsOurs(JsonElement root) =>
        root.ValueKind == JsonValueKind.Object
        && root.TryGetProperty("format", out var format)
        && format.ToString() == Manifest.FormatName;

    private static DatasetException NoDataset(string folder) => new(
        DatasetFault.Unknown,
        $"'{Dataset.NameOf(folder)}' is not a dataset: it has no {DatasetLayout.Manifest} of ours. Give a folder that "
            + "`phyloepi build` wrote.");
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    WriteIndented = true,
    NewLine = "\n",
    UseStringEnumConverter = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(Manifest))]
internal sealed partial class ManifestJson : JsonSerializerContext;
