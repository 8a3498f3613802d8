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
        NumberOnItsOwnLine().Replace(json.ToJsonString(Indented), number =>
            number.Groups["number"].Value + (number.Groups["comma"].Success ? ", " : "")) + "\n";

    public static JsonObject ToJson(FittedModels models, LineageTree tree)
    {
        var json = ToJson(models.Genome, tree);
        if (models.ByChromosome.Count > 0)
        {
            json["perChromosome"] = ToObject(models.ByChromosome, entry => entry.Key, entry => ToJson(entry.Value, tree));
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

        var chromosomes = root.OptionalSection("perChromosome");
        var byChromosome = chromosomes?.Keys.ToDictionary(name => name, name => ReadFit(chromosomes.Section(name), tree));
        return new FittedModels(ReadFit(root, tree), byChromosome ?? []);
    }

    // A row of numbers reads best on one line, and the count model has hundreds of rows.
    [GeneratedRegex(@"\n +(?<number>-?[0-9][0-9.E+-]*)((?<comma>,)|\n +)")]
    private static partial Regex NumberOnItsOwnLine();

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
        ["branchLengths"] = ToObject(tree.Branches, node => tree.Names[node], node => Number(parameters.BranchLengths[node])),
    };

    private static JsonObject ToJson(PerState values) =>
        new() { ["u"] = Number(values.U), ["p"] = Number(values.P), ["m"] = Number(values.M) };

    private static JsonObject ToObject<T>(IEnumerable<T> items, Func<T, string> key, Func<T, JsonNode?> value) =>
        new(items.Select(item => KeyValuePair.Create(key(item), value(item))));

    private static JsonNode? Number(double value) => double.IsFinite(value) ? JsonValue.Create(value) : null;

    private static ModelFit ReadFit(ParameterSection json, LineageTree tree) => new(
        ReadParameters(json, tree),
        json.OptionalNumber("logLikelihood"),
        (long)json.OptionalNumber("sites"),
        (int)json.OptionalNumber("patterns"),
        json.OptionalSection("standardErrors") is { } errors ? ReadEstimation(json, errors, tree) : null);

    private static ModelParameters ReadParameters(ParameterSection json, LineageTree tree)
    {
        const string NotNegative = "a number of 0 or more";
        var invariantFraction = json.Number("invariantFraction", value => value is >= 0 and < 1, "a number from 0 to below 1");
        var (exchange, lengths) = (json.Section("exchangeabilities"), json.Section("branchLengths"));
        if (lengths.Keys.FirstOrDefault(name => tree.Find(name) is null or LineageTree.Root) is { } stranger)
        {
            throw lengths.Problem(stranger, "is not a branch of this tree. Use parameters that were fitted on the same tree.");
        }

        var exchangeabilities = new Exchangeabilities(Exchange("up"), Exchange("um"), Exchange("pm"));
        return new ModelParameters(
            invariantFraction,
            json.Number("gammaShape", value => value is >= 1e-3 and <= 1e4, "a number from 0.001 to 10000"),
            (int)json.Number(
                "rateCategories",
                value => double.IsInteger(value) && value is >= 1 and <= ModelParameters.MaxRateCategories,
                $"a whole number from 1 to {ModelParameters.MaxRateCategories}"),
            ReadFrequencies(json, "invariantFrequencies", value => value >= 0, NotNegative),
            ReadFrequencies(json, "equilibrium", value => value > 0, "a number above 0"),
            exchangeabilities.Sum() > 0
                ? exchangeabilities
                : throw json.Problem("exchangeabilities", "are all 0. At least one must be above 0."),
            [0, .. tree.Branches.Select(node =>
                lengths.Number(tree.Names[node], value => value is >= 0 and <= 1e6, "a length from 0 to 1000000"))]);

        double Exchange(string pair) => exchange.Number(pair, value => value >= 0, NotNegative);
    }

    private static PerState ReadFrequencies(ParameterSection json, string key, Func<double, bool> isValid, string expected)
    {
        var section = json.Section(key);
        var values = new PerState(section.Number("u", isValid, expected), section.Number("p", isValid, expected),
            section.Number("m", isValid, expected));

        // Our own output must come back to the last digit; figures rounded by hand are made to sum to 1.
        return Math.Abs(values.Sum() - 1) switch
        {
            < 1e-9 => values,
            < 0.02 => values.Normalised(),
            _ => throw json.Problem(key, $"sum to {values.Sum():G4}. They must sum to 1."),
        };
    }

    private static Estimation ReadEstimation(ParameterSection json, ParameterSection errors, LineageTree tree)
    {
        var standardErrors = new ModelParameters(
            errors.OptionalNumber("invariantFraction"),
            errors.OptionalNumber("gammaShape"),
            (int)json.OptionalNumber("rateCategories"),
            ErrorsByState("invariantFrequencies"),
            ErrorsByState("equilibrium"),
            new Exchangeabilities(
                Error("exchangeabilities", "up"), Error("exchangeabilities", "um"), Error("exchangeabilities", "pm")),
            [.. tree.Names.Select(name => Error("branchLengths", name))]);
        return new Estimation(
            json.IsTrue("converged"),
            (int)json.OptionalNumber("freeParameters"),
            standardErrors,
            [.. json.Texts("undeterminedBranches").Select(tree.Find).OfType<int>()],
            [.. json.Texts("notes")]);

        double Error(string section, string key) => errors.OptionalSection(section)?.OptionalNumber(key) ?? double.NaN;

        PerState ErrorsByState(string section) => new(Error(section, "u"), Error(section, "p"), Error(section, "m"));
    }
}
