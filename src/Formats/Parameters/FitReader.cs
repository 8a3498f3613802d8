using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Formats.Parameters;

/// <summary>Reads one fit of the paper's model from a <see cref="ParameterFile"/>, and checks its values.</summary>
internal static class FitReader
{
    private const string NotNegative = "a number of 0 or more";

    public static ModelFit Read(ParameterSection json, LineageTree tree) => new(
        ReadParameters(json, tree),
        json.OptionalNumber("logLikelihood"),
        (long)json.OptionalNumber("sites"),
        (int)json.OptionalNumber("patterns"),
        json.OptionalSection("standardErrors") is { } errors ? ReadEstimation(json, errors, tree) : null);

    private static ModelParameters ReadParameters(ParameterSection json, LineageTree tree) => new(
        json.Number("invariantFraction", value => value is >= 0 and < 1, "a number from 0 to below 1"),
        json.Number("gammaShape", value => value is >= 1e-3 and <= 1e4, "a number from 0.001 to 10000"),
        ReadRateCategories(json),
        ReadFrequencies(json, "invariantFrequencies", value => value >= 0, NotNegative),
        ReadFrequencies(json, "equilibrium", value => value > 0, "a number above 0"),
        ReadExchangeabilities(json),
        ReadBranchLengths(json.Section("branchLengths"), tree));

    private static int ReadRateCategories(ParameterSection json) => (int)json.Number(
        "rateCategories",
        value => double.IsInteger(value) && value is >= 1 and <= ModelParameters.MaxRateCategories,
        $"a whole number from 1 to {ModelParameters.MaxRateCategories}");

    private static PerState ReadFrequencies(
        ParameterSection json, string key, Func<double, bool> isValid, string expected)
    {
        var section = json.Section(key);
        var values = new PerState(Share("u"), Share("p"), Share("m"));

        // Our own output must come back to the last digit; figures rounded by hand are made to sum to 1.
        return Math.Abs(values.Sum() - 1) switch
        {
            < 1e-9 => values,
            < 0.02 => values.Normalised(),
            _ => throw json.Problem(key, $"sum to {values.Sum():G4}. They must sum to 1."),
        };

        double Share(string state) => section.Number(state, isValid, expected);
    }

    private static Exchangeabilities ReadExchangeabilities(ParameterSection json)
    {
        var section = json.Section("exchangeabilities");
        var values = new Exchangeabilities(Exchange("up"), Exchange("um"), Exchange("pm"));
        if (values.Sum() == 0)
        {
            throw json.Problem("exchangeabilities", "are all 0. At least one must be above 0.");
        }

        return values;

        double Exchange(string pair) => section.Number(pair, value => value >= 0, NotNegative);
    }

    private static double[] ReadBranchLengths(ParameterSection lengths, LineageTree tree)
    {
        if (lengths.Keys.FirstOrDefault(name => tree.Find(name) is null or LineageTree.Root) is { } stranger)
        {
            throw lengths.Problem(
                stranger, "is not a branch of this tree. Use parameters that were fitted on the same tree.");
        }

        return [0, .. tree.Branches.Select(LengthOf)];

        double LengthOf(int node) =>
            lengths.Number(tree.Names[node], value => value is >= 0 and <= 1e6, "a length from 0 to 1000000");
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
