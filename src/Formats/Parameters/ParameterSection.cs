using System.Text.Json;
using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Parameters;

/// <summary>An object in a parameter file, read with errors that name the file and the key.</summary>
internal sealed class ParameterSection(JsonElement element, string path, string prefix)
{
    private const string Source = "Give the output of `phyloepi model DIR`.";
    private const int LongestQuote = 40;

    // The file is held whole. One fit takes some kilobytes, and there is at most one for each chromosome.
    private const int MostBytes = 256 << 20;

    private static readonly JsonDocumentOptions AsEditedByHand = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        AllowDuplicateProperties = false,
    };

    public IEnumerable<string> Keys => element.EnumerateObject().Select(property => property.Name);

    public static ParameterSection Open(string path)
    {
        if (!File.Exists(path))
        {
            throw InputException.In(path, $"there is no such file. {Source}");
        }

        try
        {
            var root = JsonElement.Parse(ReadText(path), AsEditedByHand);
            return root.ValueKind == JsonValueKind.Object
                ? new ParameterSection(root, path, "")
                : throw InputException.In(path, $"this is not a JSON object. {Source}");
        }
        catch (JsonException error)
        {
            var line = (error.LineNumber ?? 0) + 1;
            throw InputException.At(path, line, $"this is not valid JSON, or it repeats a key. {Source}");
        }
    }

    public InputException Problem(string key, string problem) =>
        InputException.In(path, $"\"{prefix}{key}\" {problem}");

    public ParameterSection Section(string key) => OptionalSection(key) ?? throw Unusable(key, "an object");

    public ParameterSection? OptionalSection(string key) => AsSection(key, Find(key));

    /// <summary>Every value of this object, each of which must be an object.</summary>
    public IEnumerable<(string Key, ParameterSection Section)> Sections() => element.EnumerateObject()
        .Select(entry => (entry.Name, AsSection(entry.Name, entry.Value) ?? throw Unusable(entry.Name, "an object")));

    public double Number(string key, Func<double, bool> isValid, string expected)
    {
        var value = OptionalNumber(key);
        return double.IsFinite(value) && isValid(value) ? value : throw Unusable(key, expected);
    }

    /// <summary>NaN if there is no such number.</summary>
    public double OptionalNumber(string key)
    {
        var found = Find(key);
        return found.ValueKind == JsonValueKind.Number && found.TryGetDouble(out var value) ? value : double.NaN;
    }

    /// <summary>A section that is plain data; null if there is none.</summary>
    public T? Optional<T>(string key, JsonSerializerOptions options)
        where T : class
    {
        try
        {
            return element.TryGetProperty(key, out var found) ? found.Deserialize<T>(options) : null;
        }
        catch (JsonException error)
        {
            var innerKey = key + error.Path?.TrimStart('$');
            throw Problem(innerKey, $"is incomplete, or holds the wrong kind of value. {Source}");
        }
    }

    public bool IsTrue(string key) => Find(key).ValueKind == JsonValueKind.True;

    public IEnumerable<string> Texts(string key)
    {
        var found = Find(key);
        return found.ValueKind == JsonValueKind.Array ? found.EnumerateArray().Select(item => item.ToString()) : [];
    }

    private static string ReadText(string path)
    {
        using var file = InputFile.Open(path);
        if (file.Length > MostBytes)
        {
            throw InputException.In(path, $"this is larger than the limit of {MostBytes >> 20} MiB. {Source}");
        }

        // Only as much as the file's size says is read, since a device has no end.
        var bytes = new byte[file.Length];
        file.ReadExactly(bytes);

        // The reader follows a byte-order mark, as PowerShell's redirection writes one.
        using var reader = new StreamReader(new MemoryStream(bytes));
        return reader.ReadToEnd();
    }

    private ParameterSection? AsSection(string key, JsonElement value) =>
        value.ValueKind == JsonValueKind.Object ? new ParameterSection(value, path, $"{prefix}{key}.") : null;

    private JsonElement Find(string key) => element.TryGetProperty(key, out var value) ? value : default;

    private InputException Unusable(string key, string expected) => element.TryGetProperty(key, out var found)
        ? Problem(key, $"is {string.Concat(found.GetRawText().Take(LongestQuote))}, but must be {expected}.")
        : Problem(key, $"is missing; it must be {expected}. {Source}");
}
