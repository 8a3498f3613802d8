using System.Text.Json.Nodes;
using PhyloEpi.Tracks.Datasets;

namespace PhyloEpi.Tracks.Pipeline.Tests.Report;

/// <summary>Reads the numbers that a report holds.</summary>
internal static class Reports
{
    public static string PageOf(Dataset dataset) => File.ReadAllText(dataset.FullPathOf(DatasetLayout.Report));

    public static JsonNode DataOf(Dataset dataset) =>
        JsonNode.Parse(PageOf(dataset).Split("id=\"data\">")[1].Split("</script>")[0])!;

    /// <param name="path">Keys and indices between dots.</param>
    public static JsonNode At(this JsonNode json, string path)
    {
        foreach (var step in path.Split('.'))
        {
            json = (json is JsonArray ? json[int.Parse(step, provider: null)] : json[step])!;
        }

        return json;
    }

    public static double Number(this JsonNode json, string path) => (double)json.At(path);

    public static long[] Counts(this JsonNode json, string path) => [.. json.At(path).AsArray().GetValues<long>()];

    public static IEnumerable<JsonNode> Items(this JsonNode json, string path) =>
        json.At(path).AsArray().OfType<JsonNode>();
}
