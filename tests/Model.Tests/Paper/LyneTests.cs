using System.Text.Json;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.Model.Simulation;

namespace PhyloEpi.Tracks.Model.Tests.Paper;

/// <summary>Against the values that the authors' R package, lyne, gives for the sites that it ships.</summary>
public class LyneTests
{
    private static readonly LineageTree Tree = BloodLineage.Tree;

    private readonly JsonElement expected =
        JsonElement.Parse(File.ReadAllText(Repository.SharedData("lyne/expected.json")));
    private readonly PatternCounts patterns = ReadPatterns();

    [Theory]
    [InlineData("oneRate", 1, false)]
    [InlineData("gamma", 3, false)]
    [InlineData("gammaAndInvariant", 3, true)]
    public void LogLikelihoodsAgree(string model, int categories, bool hasInvariantClass)
    {
        var given = GivenParameters();
        var parameters = given with
        {
            RateCategories = categories,
            InvariantFraction = hasInvariantClass ? given.InvariantFraction : 0
        };

        Assert.Equal(expected.GetProperty("logLikelihood").GetProperty(model).GetDouble(),
            ModelFitter.Score(Tree, patterns, parameters).LogLikelihood, 0.001);
    }

    [Fact]
    public void GammaRatesAndInvariantFrequenciesAgree()
    {
        var given = GivenParameters();

        Assert.Equal(expected.GetProperty("gammaRates").EnumerateArray().Select(rate => rate.GetDouble()),
            given.Rates().Select(rate => Math.Round(rate, 6)));
        Assert.All([0, 1, 2], state =>
            Assert.Equal(given.InvariantFrequencies[state], ModelFitter.InvariantFrequencies(patterns)[state], 1e-11));
    }

    [Fact]
    public void TheFitReachesTheBestKnownOptimum()
    {
        var fit = ModelFitter.Fit(Tree, patterns, new FitOptions());

        Assert.True(fit.Estimation!.Converged);
        Assert.InRange(fit.LogLikelihood - expected.GetProperty("bestLogLikelihood").GetDouble(), -0.001, 0.1);
    }

    private static PatternCounts ReadPatterns()
    {
        string[][] rows =
            [.. File.ReadLines(Repository.SharedData("lyne/states.tsv")).Select(line => line.Split('\t'))];
        Assert.Equal(Tree.Names, rows[0]);
        return RandomCase.Count(
            [.. Tree.Names.Select((_, node) =>
                rows[1..].Select(row => (MethylationState)"upm.".IndexOf(row[node][0])).ToArray())]);
    }

    private ModelParameters GivenParameters()
    {
        var json = expected.GetProperty("parameters");
        return new ModelParameters(
            json.GetProperty("invariantFraction").GetDouble(),
            json.GetProperty("gammaShape").GetDouble(),
            json.GetProperty("rateCategories").GetInt32(),
            PerState.From(state => Number("invariantFrequencies", States.Letters[state])),
            PerState.From(state => Number("equilibrium", States.Letters[state])),
            new Exchangeabilities(
                Number("exchangeabilities", "up"),
                Number("exchangeabilities", "um"),
                Number("exchangeabilities", "pm")),
            [0, .. Tree.Branches.Select(node => Number("branchLengths", Tree.Names[node]))]);

        double Number(string section, string key) => json.GetProperty(section).GetProperty(key).GetDouble();
    }
}
