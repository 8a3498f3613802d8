using System.Globalization;
using System.Text.Json.Nodes;
using PhyloEpi.Tracks.Pipeline.Tests.Build;

namespace PhyloEpi.Tracks.Pipeline.Tests.CountFit;

/// <summary>
/// The count model through the command, on three simulated cell types whose ancestors have no samples.
/// </summary>
public sealed class CountBuildTests(CountBuildTests.Study study) : IClassFixture<CountBuildTests.Study>
{
    [Fact]
    public void PlantedChangesAreListedAndAnUncertainBranchSaysSo()
    {
        var rows = Command.PhyloEpi("query", study.Built, "--table", "changes").Succeeded()
            .TrimEnd().Split('\n').Skip(1).Select(row => row.Split('\t'));
        var called = rows.Where(row => double.Parse(row[7], CultureInfo.InvariantCulture) <= 0.05)
            .Select(row => string.Join(' ', [.. row[..6], row[9]]));

        // The second spans the edge of a tile.
        Assert.Equal(["chr1 101000 101092 T loss 10 NA", "chr1 1021000 1021092 Myeloid loss 10 Lymphoid"], called);
        var manifest = File.ReadAllText(Path.Combine(study.Built, "manifest.json"));
        Assert.Contains("from one on the branch to Lymphoid", manifest);
    }

    [Fact]
    public void ThreadsAndShardsChangeNothing() =>
        Assert.Equal(Results(study.Built), Results(study.Build("small", "--threads", "3", "--shard-sites", "301")));

    [Fact]
    public void PrintedParametersGiveTheSameResults()
    {
        var printed = study.Folder.Write("printed.json", Model(study.Built).ToString());
        var reused = study.Build("reused", "--params", printed);
        Assert.Equal(Results(study.Built), Results(reused));
        Assert.True(JsonNode.DeepEquals(Model(study.Built)["countModel"], Model(reused)["countModel"]));
    }

    [Fact]
    public void GivenParametersAreUsed()
    {
        var json = Model(study.Built);
        json["countModel"]!["cellTypes"]!["T"]!["dispersion"] = 0.25;
        var edited = study.Folder.Write("edited.json", json.ToString());
        Assert.NotEqual(Results(study.Built), Results(study.Build("edited", "--params", edited)));
    }

    [Theory]
    [InlineData("cellTypes", "{}", "\"countModel.cellTypes.Stem\" is missing")]
    [InlineData("rootLevels", "[[1], null]", "\"countModel.rootLevels\" must be 12 by 20")]
    [InlineData("correlation", "{\"share\": 2, \"range\": 9}",
        "\"countModel.correlation\" must have a share from 0 to 1")]
    [InlineData("classTransitions", "\"none\"", "\"countModel.classTransitions\" is incomplete")]
    public void BadParametersAreRefusedByName(string key, string value, string message)
    {
        var json = Model(study.Built);
        json["countModel"]![key] = JsonNode.Parse(value);
        var bad = study.Folder.Write("bad.json", json.ToString());
        Assert.Contains(message, study.Run("refused", "--params", bad).Refused());
    }

    [Fact]
    public void ThePapersResultsAreTheSameWithoutIt()
    {
        static List<Dictionary<string, string>> Sites(string folder) =>
            Builds.Rows(Command.PhyloEpi("query", folder).Succeeded());

        var paperOnly = study.Build("paper", "--paper-only");
        Assert.Null(Model(paperOnly)["countModel"]);
        Assert.Equal(Sites(paperOnly), Sites(study.Built), (paper, both) =>
            !paper.ContainsKey("p_change") && !paper.Except(both).Any());
    }

    [Fact]
    public void HiddenStatesOfTheRealBloodDataMeetTheTargets()
    {
        var methods = JsonNode.Parse(Command.PhyloEpi(
            "evaluate", "--samples", Repository.SharedData("bock2012/samples.tsv"), "--tree",
            Repository.SharedData("bock2012/lineage.nwk"),
            "--genome", "mm9", "--json").Succeeded())!["methods"]!;
        var gain = (double)methods["counts"]!["accuracy"]! - (double)methods["majority"]!["accuracy"]!;
        Assert.InRange(gain, 0.004, 0.03);
        Assert.InRange((double)methods["counts"]!["logLoss"]!, 0.19, 0.235);
        Assert.InRange((double)methods["counts"]!["calibrationError"]!, 0, 0.015);
    }

    private static JsonNode Model(string folder) => JsonNode.Parse(Command.PhyloEpi("model", folder).Succeeded())!;

    private static string Results(string folder) =>
        Command.PhyloEpi("query", folder, "--posteriors").Succeeded()
        + Command.PhyloEpi("query", folder, "--table", "changes").Succeeded();

    public sealed class Study : IDisposable
    {
        private const int Depth = 30;

        public Study()
        {
            var random = new Random(1);
            string[] cellTypes = ["Myeloid", "T", "B"];
            foreach (var cellType in cellTypes)
            {
                var sites = Enumerable.Range(0, 2500).Where(site => site % 250 != cellType[0]);
                Folder.Write($"{cellType}.cov", string.Concat(sites.Select(site => Row(random, cellType, site))));
            }

            Folder.Write("samples.tsv",
                "cell_type\tfile\n" + string.Concat(cellTypes.Select(cellType => $"{cellType}\t{cellType}.cov\n")));
            Folder.Write("lineage.nwk", "(Myeloid,(T,B)Lymphoid)Stem;");
            Built = Build("usual", "--threads", "1");
        }

        public string Built { get; }

        internal TempFolder Folder { get; } = new();

        public void Dispose() => Folder.Dispose();

        private static string Row(Random random, string cellType, int site)
        {
            var cluster = site / 10;
            var position = cluster * 10_000 + 1001 + site % 10 * 10;
            var usual = cluster % 2 == 0 ? 0.9 : 0.03;
            var level = (cluster, cellType) is (10, "T") or (102, "Myeloid") ? 0.2 : usual;
            var methylated = Enumerable.Range(0, Depth).Count(_ => random.NextDouble() < level);
            return FormattableString.Invariant(
                $"chr1\t{position}\t{position}\t{100.0 * methylated / Depth}\t{methylated}\t{Depth - methylated}\n");
        }

        internal CommandResult Run(string name, params string[] options) => Command.PhyloEpi(
            ["build", "--samples", Folder["samples.tsv"], "--tree", Folder["lineage.nwk"], "--genome", "mm9", "--out",
                Folder[name], .. options]);

        internal string Build(string name, params string[] options)
        {
            Run(name, options).Succeeded();
            return Folder[name];
        }
    }
}
