using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Formats.Parameters;

/// <summary>The JSON that <c>phyloepi model</c> prints and <c>--params</c> reads.</summary>
public static partial class ParameterFile
{
    internal const int FormatVersion = 1;

    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true, NewLine = "\n" };

    public static string ToText(JsonNode json) =>
        NumberOnItsOwnLine().Replace(json.ToJsonString(Indented), NumberInRow) + "\n";

    public static JsonObject ToJson(FittedModels models, LineageTree tree)
    {
        var json = ToJson(models.Genome, tree);
        if (models.ByChromosome.Count > 0)
        {
            json["perChromosome"] = ToObject(models.ByChromosome.Select(own => (own.Key, ToJson(own.Value, tree))));
        }

        json["formatVersion"] = FormatVersion;
        return json;
    }

    /// <summary>Reads a file for the given tree. Only the parameters themselves are required of it.</summary>
    public static FittedModels Read(string path, LineageTree tree)
    {
        var root = ParameterSection.Open(path);
        if (root.OptionalNumber("formatVersion") > FormatVersion)
        {
            throw InputException.In(path, "it was written by a later version of phyloepi. Upgrade to read it.");
        }

        var chromosomes = root.OptionalSection("perChromosome")?.Sections() ?? [];
        var byChromosome = chromosomes.ToDictionary(own => own.Key, own => FitReader.Read(own.Section, tree));
        return new FittedModels(FitReader.Read(root, tree), byChromosome);
    }

    // A row of numbers reads best on one line, and the count model has hundreds of rows.
    [GeneratedRegex(@"\n +(?<number>-?[0-9][0-9.E+-]*)((?<comma>,)|\n +)")]
    private static partial Regex NumberOnItsOwnLine();

    private static string NumberInRow(Match line) =>
        line.Groups["number"].Value + (line.Groups["comma"].Success ? ", " : "");

    private static JsonObject ToJson(ModelFit fit, LineageTree tree)
    {
        var json = ToJson(fit.Parameters, tree);
        json["logLikelihood"] = fit.LogLikelihood;
        json["gammaRates"] = new JsonArray([.. fit.Parameters.Rates().Select(Number)]);
        json["sites"] = fit.Sites;
        json["patterns"] = fit.Patterns;
        if (fit.Estimation is { } estimation)
        {
            json["converged"] = estimation.Converged;
            json["freeParameters"] = estimation.FreeParameters;
            json["standardErrors"] = ToJson(estimation.StandardErrors, tree);
            json["standardErrors"]!.AsObject().Remove("rateCategories");
            json["undeterminedBranches"] =
                new JsonArray([.. estimation.UndeterminedBranches.Select(node => (JsonNode)tree.Names[node])]);
            json["notes"] = new JsonArray([.. estimation.Notes.Select(note => (JsonNode)note)]);
        }

        return json;
    }

    public static JsonObject ToJson(ModelParameters parameters, LineageTree tree) => new()
    {
        ["invariantFraction"] = Number(parameters.InvariantFraction),
        ["gammaShape"] = Number(parameters.GammaShape),
        ["rateCategories"] = parameters.RateCategories,
        ["invariantFrequencies"] = ToJson(parameters.InvariantFrequencies),
        ["equilibrium"] = ToJson(parameters.Equilibrium),
        ["exchangeabilities"] = new JsonObject
        {
            ["up"] = Number(parameters.Exchangeabilities.Up),
            ["um"] = Number(parameters.Exchangeabilities.Um),
            ["pm"] = Number(parameters.Exchangeabilities.Pm),
        },
        ["branchLengths"] =
            ToObject(tree.Branches.Select(node => (tree.Names[node], Number(parameters.BranchLengths[node])))),
    };

    private static JsonObject ToJson(PerState values) =>
        new() { ["u"] = Number(values.U), ["p"] = Number(values.P), ["m"] = Number(values.M) };

    private static JsonObject ToObject<TNode>(IEnumerable<(string Key, TNode Value)> entries)
        where TNode : JsonNode? =>
        new(entries.Select(entry => new KeyValuePair<string, JsonNode?>(entry.Key, entry.Value)));

    private static JsonNode? Number(double value) => double.IsFinite(value) ? JsonValue.Create(value) : null;
}
