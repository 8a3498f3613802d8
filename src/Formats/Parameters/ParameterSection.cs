using System.Text.Json;

namespace PhyloEpi.Tracks.Formats.Parameters;

/// <summary>An object in a parameter file, read with errors that name the file and the key.</summary>
internal sealed class ParameterSection(JsonElement element, string path, string prefix)
{
    private const string Source = "Give the output of `phyloepi model DIR`.";

    public IEnumerable<string> Keys => element.EnumerateObject().Select(property => property.Name);

    public static ParameterSection Open(string path)
    {
        if (!File.Exists(path))
        {
            throw InputException.In(path, $"there is no such file. {Source}");
        }

        try
        {
            // ReadAllText follows a byte-order mark, as PowerShell's redirection writes one.
            var options = new JsonDocumentOptions
            {
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
                AllowDuplicateProperties = false
            };
            var root = JsonElement.Parse(File.ReadAllText(path), options);
            return root.ValueKind == JsonValueKind.Object
                ? new ParameterSection(root, path, "")
                : throw InputException.In(path, $"this is not a JSON object. {Source}");
        }
        catch (JsonException error)
        {
            throw InputException.At(path, (error.LineNumber ?? 0) + 1, $"this is not valid JSON, or it repeats a key. {Source}");
        }
    }

    public InputException Problem(string key, string problem) => InputException.In(path, $"\"{prefix}{key}\" {problem}");

    public ParameterSection Section(string key) => OptionalSection(key) ?? throw Unusable(key, "an object");

    public ParameterSection? OptionalSection(string key) =>
        Find(key) is { ValueKind: JsonValueKind.Object } section ? new ParameterSection(section, path, $"{prefix}{key}.") : null;

    public double Number(string key, Func<double, bool> isValid, string expected) =>
        OptionalNumber(key) is var value && double.IsFinite(value) && isValid(value) ? value : throw Unusable(key, expected);

    /// <summary>NaN if there is no such number.</summary>
    public double OptionalNumber(string key) =>
        Find(key) is { ValueKind: JsonValueKind.Number } number && number.TryGetDouble(out var value) ? value : double.NaN;

    /// <summary>A section that is plain data; null if there is none.</summary>
    public T? Optional<T>(string key, JsonSerializerOptions options)
        where T : class
    {
        try
        {
            return Find(key) is { ValueKind: not JsonValueKind.Undefined } found ? found.Deserialize<T>(options) : null;
        }
        catch (JsonException error)
        {
            throw Problem(key + error.Path?.TrimStart('$'), $"is incomplete, or holds the wrong kind of value. {Source}");
        }
    }

    public bool IsTrue(string key) => Find(key).ValueKind == JsonValueKind.True;

    public IEnumerable<string> Texts(string key) =>
        Find(key) is { ValueKind: JsonValueKind.Array } array ? array.EnumerateArray().Select(item => item.ToString()) : [];

    private JsonElement Find(string key) => element.TryGetProperty(key, out var value) ? value : default;

    private InputException Unusable(string key, string expected) => Find(key) is { ValueKind: not JsonValueKind.Undefined } found
        ? Problem(key, $"is {string.Concat(found.GetRawText().Take(40))}, but must be {expected}.")
        : Problem(key, $"is missing; it must be {expected}. {Source}");
}
