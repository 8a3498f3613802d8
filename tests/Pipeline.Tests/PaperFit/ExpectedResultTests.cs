using System.Text.Json;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.Pipeline.Tests.Build;

namespace PhyloEpi.Tracks.Pipeline.Tests.PaperFit;

/// <summary>The paper's data against the results of a separate implementation.</summary>
public sealed class ExpectedResultTests : IDisposable
{
    private readonly TempFolder folder = new();

    private static string ExpectedModel => Repository.SharedData("bock2012/expected/model.json");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheFitIsAsGoodAndItsParametersGiveTheSameSitesAgain()
    {
        var fitted = Builds.Run(folder["fitted"], Builds.Blood, "--paper-only");
        var printed = Command.PhyloEpi("model", fitted.Folder).Succeeded();
        var model = JsonElement.Parse(printed);
        var lengths = model.GetProperty("branchLengths");
        var expected = JsonElement.Parse(File.ReadAllText(ExpectedModel));

        Assert.InRange(model.GetProperty("logLikelihood").GetDouble(), -44550.07, -44549.9);
        Assert.True(model.GetProperty("converged").GetBoolean());
        Assert.All(expected.GetProperty("branchLengths").EnumerateObject(), branch =>
            Assert.Equal(branch.Value.GetDouble(), lengths.GetProperty(branch.Name).GetDouble(), 0.005));

        var parameters = folder.Write("model.json", printed);
        var reused = Builds.Run(folder["reused"], Builds.Blood, "--paper-only", "--params", parameters);
        Assert.Equal(Builds.Query(fitted), Builds.Query(reused));
    }

    [Fact]
    public void UnderTheExpectedParametersEveryRowAgreesButForExactTies()
    {
        var dataset = Builds.Run(folder["blood"], Builds.Blood, "--params", ExpectedModel);
        var sites = Builds.Query(dataset).Select(row => string.Join('\t', [
            row["chrom"], row["start"], row["end"], row["category"],
            .. dataset.Tree.Names.Select(name =>
                row[$"{name}.level"] == "NA" ? row[$"{name}.state"] : row[$"{name}.state"].ToUpperInvariant())]));
        var regions = Builds.Query(dataset, "--table", "regions")
            .Select(row => string.Join('\t', row["chrom"], row["start"], row["end"], row["sites"], row["fast_sites"]));
        var differing = Expected("sites.tsv").Zip(sites.Order(StringComparer.Ordinal))
            .Where(pair => pair.First != pair.Second)
            .ToList();

        Assert.Equal(11_226, dataset.Manifest.Totals.Sites);
        Assert.Equal(6, differing.Count);
        Assert.All(differing, pair => AssertIsATie(dataset, pair.First.Split('\t'), pair.Second.Split('\t')));
        Assert.Equal(Expected("regions.tsv"), regions.Order(StringComparer.Ordinal));
        Assert.Equal(-44550.023385, dataset.Models.Genome.LogLikelihood, 1e-4);

        static IEnumerable<string> Expected(string name) =>
            File.ReadLines(Repository.SharedData($"bock2012/expected/{name}")).Skip(1).Order(StringComparer.Ordinal);
    }

    [Fact]
    public void FitsToSingleChromosomesAreUsedAndCanBeReused()
    {
        var dataset = Builds.Run(folder["each"], Builds.Blood, "--paper-only", "--per-chromosome");
        var parameters = folder.Write("model.json", Command.PhyloEpi("model", dataset.Folder).Succeeded());
        var fits = JsonElement.Parse(File.ReadAllText(parameters)).GetProperty("perChromosome");
        var chromosome7 = folder.Write("chr7.json", fits.GetProperty("chr7").GetRawText());
        var separately = dataset.Models.ByChromosome.Values.Sum(fit => fit.LogLikelihood);

        Assert.Equal(19, dataset.Models.ByChromosome.Count);
        Assert.True(separately > dataset.Models.Genome.LogLikelihood + 100);
        Assert.Equal(Builds.Query(dataset), Builds.Query(Reusing(parameters)));
        Assert.Equal(Builds.Query(dataset, "chr7"), Builds.Query(Reusing(chromosome7), "chr7"));

        Dataset Reusing(string file) => Builds.Run(folder["reused"], Builds.Blood, "--paper-only", "--params", file);
    }

    [Theory]
    [InlineData("\"gammaShape\": 0.733538008572", "\"gammaShape\": -1", "\"gammaShape\" is -1, but must be")]
    [InlineData("\"u\": 0.225109542086", "\"u\": 22.5", "\"equilibrium\" sum to 23.27")]
    [InlineData("\"ERY\"", "\"RBC\"", "\"branchLengths.RBC\" is not a branch of this tree")]
    [InlineData("\"rateCategories\": 3,", "", "\"rateCategories\" is missing")]
    [InlineData("\"rateCategories\": 3,", "\"rateCategories\": 3", "line 5: this is not valid JSON")]
    [InlineData("\"rateCategories\": 3,", "\"rateCategories\": 3, \"formatVersion\": 99,", "later version")]
    public void AFaultyParameterFileIsRefusedByName(string original, string replacement, string message)
    {
        var text = File.ReadAllText(ExpectedModel).Replace(original, replacement);

        Assert.Contains(
            message, Command.PhyloEpi(["build", .. Builds.Blood, "--out", folder["out"], "--params",
                folder.Write("model.json", text)]).Refused());
        Assert.False(Path.Exists(folder["out"]));
    }

    // A lone observation is equally likely at every rate. We then say slow; in the expected file, rounding chose.
    private static void AssertIsATie(Dataset dataset, string[] expected, string[] ours)
    {
        var parameters = dataset.Models.Genome.Parameters;
        MethylationState[] states =
            [.. expected[4..].Select(letter => letter == "P" ? MethylationState.Partial : MethylationState.Missing)];
        var classifier = new SiteClassifier(dataset.Tree, parameters);
        var classes = classifier.Posteriors([.. states.Select(state => new[] { state })])[0].RateClasses;
        new JointReconstruction(new BranchTransitions(dataset.Tree, parameters)).Fill(states, category: 1);

        Assert.Equal([.. expected[..3], "slow"], ours[..4]);
        Assert.Equal(("medium", "P"), (expected[3], Assert.Single(expected[4..], letter => char.IsUpper(letter[0]))));
        Assert.Equal(classes[1], classes[2], 1e-14);
        Assert.Equal(
            expected[4..].Select(letter => letter.ToLowerInvariant()),
            states.Select(state => States.Letters[(int)state]));
    }
}
