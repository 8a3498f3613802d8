using System.Text.Json.Nodes;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Pipeline.Tests.Build;

namespace PhyloEpi.Tracks.Pipeline.Tests.Report;

/// <summary>The report on the paper's own data, against the published figures, bedtools and NumPy.</summary>
public sealed class BloodReportTests(BloodReportTests.BloodBuild blood) : IClassFixture<BloodReportTests.BloodBuild>
{
    private static string Islands => Repository.SharedData("mm9/cpgIslandExt.txt.gz");

    private static string Genes => Repository.SharedData("mm9/ensembl_genes.bed.gz");

    [Fact]
    public void ShowsTheKnownFigures()
    {
        var report = Reports.DataOf(blood.Dataset);

        Assert.Equal(0.222, report.Number("totals.imputedStates") / 13 / 11_226, 0.0005);
        Assert.All(report.Counts("totals.sitesByCategory").Zip([0.612, 0.128, 0.117, 0.144]), pair =>
            Assert.Equal(pair.Second, pair.First / 11_226.0, 0.002));
        Assert.Equal(0.605, report.Number("model.parameters.8.value"), 0.0005);
        Assert.Equal(0.98, report.Number("model.branches.0.length"), 0.01);
        Assert.Equal(3.33, report.Number("model.branches.7.length"), 0.01);
        Assert.Equal(197, report.Counts("regions.fastFractions").Sum());

        // The first two are the optima of a separate likelihood under SciPy's L-BFGS-B.
        Assert.Equal(
            [(16, -48677.08), (17, -45492.29), (20, -44550.02)],
            report.Items("model.comparison.models").Select(
                model => ((int)model.At("parameters"), Math.Round(model.Number("logLikelihood"), 2))));
    }

    [Fact]
    public void TheCommonestStateBeatsThePapersMethodAndTheCountModelBeatsBoth()
    {
        var json = Command.PhyloEpi(["evaluate", .. Builds.Blood, "--json", "--threads", "1"]).Succeeded();
        var printed = JsonNode.Parse(json)!.At("methods");

        Assert.True(JsonNode.DeepEquals(Reports.DataOf(blood.Dataset).At("evaluation.methods"), printed));
        Assert.Equal(0.889, printed.Number("joint.accuracy"), 0.01);
        Assert.Equal(0.316, printed.Number("joint.logLoss"), 0.02);
        Assert.Equal(0.901, printed.Number("majority.accuracy"), 0.01);
        Assert.Equal(0.768, printed.Number("nearest.accuracy"), 0.02);
        Assert.True(printed.Number("joint.versusMajority.upper") < 0);
        Assert.True(printed.Number("counts.versusMajority.lower") > 0);
    }

    [Fact]
    public void OverlapsEqualThoseOfBedtools()
    {
        using var folder = new TempFolder();
        var sites = Builds.Query(blood.Dataset);
        var bed = folder.Write(
            "sites.bed", string.Concat(sites.Select(site => $"{site["chrom"]}\t{site["start"]}\t{site["end"]}\n")));
        var islands = $"zcat '{Islands}' | tail -n +2 | cut -f2-4";
        var promoters = $"zcat '{Genes}' | "
            + $"awk -v OFS='\\t' '{{ tss = $6 == \"-\" ? $3 : $2; print $1, (tss > 500 ? tss - 500 : 0), tss + 500 }}'";
        var inIsland = Overlaps(islands);
        var inPromoter = Overlaps(promoters);
        var inGene = Overlaps($"zcat '{Genes}' | cut -f1-3");
        var report = Reports.DataOf(blood.Dataset);

        Assert.Equal(inIsland, sites.Select(site => site["island"] is not ("false" or "NA")));
        Assert.Equal(inPromoter, sites.Select(site => site["promoter"] == "unclassified"));
        Assert.Equal(inGene, sites.Select(site => site["gene"] != "NA"));
        Assert.Equal(
            Categories(site => inIsland[site]),
            Sum(report.Items("adjacency.1.groups").Select(group => group.At("categories"))));
        Assert.Equal(Categories(site => inIsland[site]), Sum(report.Items("islandProfile.bins").Skip(16).Take(10)));
        Assert.Equal(
            Categories(site => inPromoter[site]), report.Counts("promoters.sites.0.groups.unclassified.categories"));
        Assert.Equal(
            Categories(site => inPromoter[site] && !inIsland[site]),
            report.Counts("promoters.sites.1.groups.unclassified.categories"));

        // The flanks: every pair of an island and a site outside all islands, with fewer than 4,000 bases between them.
        var outsideIslands = $"bedtools intersect -v -a '{bed}' -b <({islands})";
        var pairs = Shell($"{outsideIslands} | bedtools window -w 4000 -a - -b <({islands})")
            .Select(line => line.Split('\t')[1..].Where(cell => char.IsDigit(cell[0])).Select(int.Parse).ToArray())
            .CountBy(pair => pair[0] < pair[2] ? 15 - ((pair[2] - pair[1]) / 250) : 26 + ((pair[0] - pair[3]) / 250));
        var bins = report.Items("islandProfile.bins").Select(
            (bin, index) => KeyValuePair.Create(index, bin.AsArray().GetValues<int>().Sum()));
        Assert.Equal(pairs.OrderBy(pair => pair.Key), bins.Where(bin => bin.Key is < 16 or >= 26));

        bool[] Overlaps(string features) => [.. Shell($"{features} | bedtools intersect -c -a '{bed}' -b -").Select(
            line => !line.EndsWith("\t0", StringComparison.Ordinal))];

        long[] Categories(Func<int, bool> isTaken) =>
            [.. "invariant slow medium fast".Split(' ').Select(
                name => sites.Where((site, index) => isTaken(index) && site["category"] == name).LongCount())];

        static long[] Sum(IEnumerable<JsonNode> rows) =>
            [.. Enumerable.Range(0, 4).Select(category => rows.Sum(row => (long)row[category]!))];
    }

    [Fact]
    public void DepthAndAgreementEqualNumPys()
    {
        const string Script = """
            import gzip, sys, numpy as np
            files = [map(str.split, gzip.open(path, 'rt')) for path in sys.argv[1:]]
            reads = [{tuple(row[:2]): (int(row[4]), int(row[4]) + int(row[5])) for row in rows} for rows in files]
            levels = np.array([[own[site][0] / own[site][1] for own in reads] for site in reads[0] if site in reads[1]])
            states = (levels >= 0.1).astype(int) + (levels > 0.8)
            depths = [total for _, total in reads[0].values()]
            print(len(depths), np.quantile(depths, 0.5, method='lower'),
                  len(levels), np.mean(states[:, 0] == states[:, 1]), np.corrcoef(levels.T)[0, 1])
            """;
        var folder = Repository.SharedData("bock2012");
        var expected = Command.Run(Command.Python, "-c", Script, $"{folder}/ERY_1.cov.gz", $"{folder}/ERY_2.cov.gz");

        var sample = Reports.DataOf(blood.Dataset).Items("inputs.samples")
            .Single(sample => (string?)sample["name"] == "ERY_1");

        string[] ours = ["sites", "medianDepth", "agreement.sites", "agreement.sameState", "agreement.correlation"];
        var theirs = expected.Succeeded().Split(' ');
        Assert.All(ours, (path, index) =>
            Assert.Equal(double.Parse(theirs[index], provider: null), sample.Number(path), 1e-6));
    }

    [Fact]
    public void StatesChangesAndSupportEqualThoseOfTheQueries()
    {
        var report = Reports.DataOf(blood.Dataset);
        var sites = Builds.Query(blood.Dataset);
        var tree = blood.Dataset.Tree;
        var observed =
            from site in sites
            from name in tree.Names
            where site[$"{name}.level"] != "NA"
            select (IsVariable: site["category"] != "invariant", State: site[$"{name}.state"]);
        var invariant = sites.Where(site => site["category"] == "invariant");
        var pairs = sites.Where(site => site["MEP.level"] != "NA" && site["ERY.level"] != "NA");
        var changes = Builds.Query(blood.Dataset, "--table", "changes").FindAll(
            change => double.Parse(change["q_value"], provider: null) <= 0.05);

        var bins = report.Items("inputs.levelHistogram");
        Assert.Equal(
            ByState(observed.Select(cell => cell.State)),
            Enumerable.Range(0, 3).Select(state => bins.Sum(bin => (long)bin[state]!)));
        Assert.Equal(
            ByState(observed.Where(cell => cell.IsVariable).Select(cell => cell.State)),
            report.Counts("model.variableStates"));
        Assert.Equal(ByState(invariant.Select(site => site["HSC.state"])), report.Counts("model.invariantStates"));
        Assert.Equal(
            pairs.Average(site => site["MEP.state"] != site["ERY.state"] ? 1 : 0),
            report.Number("model.branches.7.observedChange"), 12);
        Assert.NotEmpty(changes);
        Assert.Equal(ByBranch("gain"), report.Counts("changes.gains"));
        Assert.Equal(ByBranch("loss"), report.Counts("changes.losses"));

        static long[] ByState(IEnumerable<string> states) =>
            [.. "upm".Select(letter => states.LongCount(state => state[0] == letter))];

        IEnumerable<long> ByBranch(string direction) =>
            from name in tree.Names
            select changes.LongCount(change => change["branch"] == name && change["direction"] == direction);
    }

    private static string[] Shell(string script)
    {
        Command.Run("bedtools", "--version").Succeeded();
        return Command.Run("bash", "-o", "pipefail", "-c", script).Succeeded().TrimEnd().Split('\n');
    }

    /// <summary>Built on first use, so that a test is skipped where the data are absent.</summary>
    public sealed class BloodBuild : IDisposable
    {
        private readonly TempFolder folder = new();

        public Dataset Dataset => field ??= Builds.Run(
            folder["blood"], Builds.Blood,
            "--islands", Islands, "--genes", Genes, "--evaluate", "--shard-sites", "300");

        public void Dispose() => folder.Dispose();
    }
}
