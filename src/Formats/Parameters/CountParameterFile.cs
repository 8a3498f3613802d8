using System.Text.Json;
using System.Text.Json.Nodes;
using PhyloEpi.Tracks.Model.Levels;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Formats.Parameters;

/// <summary>The count model's section of a <see cref="ParameterFile"/>.</summary>
public static class CountParameterFile
{
    public const string Key = "countModel";

    private static readonly JsonSerializerOptions Strict = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static JsonNode ToJson(CountParameters parameters) => JsonSerializer.SerializeToNode(parameters, Strict)!;

    /// <summary>Null if the file has no such section.</summary>
    public static CountParameters? Read(string path, LineageTree tree)
    {
        var root = ParameterSection.Open(path);
        var parameters = root.Optional<CountParameters>(Key, Strict);
        if (parameters is null)
        {
            return null;
        }

        var (key, problem) = ParameterCheck.Problems(parameters, tree).FirstOrDefault();
        if (key is not null)
        {
            throw root.Problem($"{Key}.{key}", problem);
        }

        return parameters;
    }
}
