using System.Text.Json;
using PhyloEpi.Tracks.Model.Levels;
using PhyloEpi.Tracks.Model.Levels.Fitting;
using PhyloEpi.Tracks.Model.Levels.Imputation;
using PhyloEpi.Tracks.Model.Levels.Inference;
using PhyloEpi.Tracks.Model.Lineage;
using static PhyloEpi.Tracks.Model.Tests.CountStudies;

namespace PhyloEpi.Tracks.Model.Tests.Levels;

public sealed class EstimateTests
{
    private static readonly LineageTree Lineage = Tree(-1, 0, 1, 1, 0);
    private static readonly Sample[] TwoOfEach = SamplesAt(0, 0, 1, 1, 2, 2, 3, 3, 4, 4);

    [Theory]
    [InlineData(2)]
    [InlineData(30)]
    [InlineData(12_000)]
    public void IntervalsCoverTheTruthAndEstimatesBeatRawLevels(int depth)
    {
        var random = new Random(depth);
        var baselines = Arrays.Of(1500, _ => 0.02 + 0.96 * random.NextDouble());
        double Level(int node, int site) => node == 2 && site / 8 % 10 == 0 ? 1 - baselines[site] : baselines[site];
        var reads = Reads(TwoOfEach, baselines.Length, depth, Level, dispersion: 0.02);
        var found = Analyse(Lineage, reads).Estimates.Nodes[2];
        var raw = new double[reads.SiteCount];
        reads.Levels(2, raw);

        var sites = Enumerable.Range(0, reads.SiteCount);
        var covered = sites.Average(site =>
            found.Lower[site] <= Level(2, site) && Level(2, site) <= found.Upper[site] ? 1 : 0);
        Assert.InRange(covered, 0.92, 0.995);
        Assert.True(sites.Sum(site => Math.Abs(found.Estimate[site] - Level(2, site)))
            < sites.Sum(site => Math.Abs(raw[site] - Level(2, site))));
    }

    [Fact]
    public void StateChancesFollowTheUsersThresholds()
    {
        var reads = Reads(TwoOfEach, 1200, 60, (_, site) => Baseline(site));
        const int SiteAtThreeTenths = 18;
        reads.Total[4][SiteAtThreeTenths] = reads.Total[5][SiteAtThreeTenths] = 0;
        var usual = Analyse(Lineage, reads).Estimates.Nodes[2].StateChances;
        var shifted = Analyse(Lineage, reads, new(new StateThresholds(0.5, 0.6))).Estimates.Nodes[2].StateChances;
        Assert.InRange(usual[(int)MethylationState.Partial][SiteAtThreeTenths], 0.95, 1);
        Assert.InRange(shifted[(int)MethylationState.Unmethylated][SiteAtThreeTenths], 0.95, 1);
    }

    [Fact]
    public void TheCorrectionLearnsFromNothingOfTheCellThatItPredicts()
    {
        var reads = Reads(TwoOfEach, 64, 20, (_, site) => Baseline(site));
        var tables = new ModelTables(Lineage, TwoOfEach, CountModelFit.Fit(Lineage, CountSource.Of([reads]), Options));
        var study = new UsualAssay(tables, [reads], Options.Thresholds);

        // A site on its own: its reads would otherwise reach its neighbours' predictions, faintly, through the classes.
        float[] Features(int methylated, int total)
        {
            var site = CountSource.Of([reads]).Read(new SiteRange(0, 20, 21));
            site.Methylated[2][0] = methylated;
            site.Total[2][0] = total;
            var examples = CorrectionFit.Examples(study, new Posterior(Lineage), site);
            return examples.Single(example => example.Node == 1).Features;
        }

        Assert.Equal(Features(0, 1), Features(90, 100), (one, other) => Math.Abs(one - other) < 1e-3);
    }

    [Fact]
    public void ResultsDoNotDependOnThreadsOrRanges()
    {
        var reads = Reads(TwoOfEach, 2500, 20, (node, site) => node == 4 && site / 8 % 16 == 1 ? 0.4 : Baseline(site));
        var source = CountSource.Of([reads]);
        string Results(int threads, int rangeLength)
        {
            var options = Options with { Threads = threads };
            var parameters = CountModelFit.Fit(Lineage, source, options);
            var model = new CountModel(Lineage, source, parameters, options);
            var parts = source.Ranges(rangeLength).Select(model.Infer).ToList();
            var changes = Called(Lineage, source, options);
            Assert.NotEmpty(changes);
            var chances = parts.SelectMany(part =>
                part.ChangeChance.Zip(part.Nodes[3].StateChances[1]).Select(pair => $"{pair}"));
            return JsonSerializer.Serialize(new { parameters, changes, chances });
        }

        Assert.Equal(Results(1, 2500), Results(3, 333));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TwoThousandNodesDoNotUnderflow(bool isStar)
    {
        // The last 100 cell types, whose messages come first, disagree with all the others.
        var tree = Tree([.. Enumerable.Range(0, 2000).Select(node => isStar ? Math.Min(node - 1, 0) : node - 1)]);
        var samples = SamplesAt([.. tree.Branches]);
        var reads = Reads(samples, 8, 200, (node, _) => node < 1900 ? 0.9 : 0.05);
        var parameters = ParameterUpdate.Initial(tree, Arrays.Of(tree.Count, _ => 0.01f), new(0.5f, 100));
        var found = new CountModel(tree, CountSource.Of([reads]), parameters, Options).Infer(new SiteRange(0, 0, 8));
        Assert.All(found.ChangeChance, chance => Assert.InRange(chance, 0.99, 1));
        Assert.All(found.Nodes[0].Estimate, level => Assert.InRange(level, 0.8, 0.95));
        Assert.InRange(found.Nodes[1900..].SelectMany(node => node.Estimate).Average(), 0.02, 0.15);
        Assert.All(found.Nodes, node => Assert.Equal(1, node.StateChances.Sum(chances => chances[0]), 1e-3));
    }

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(9, 60, 500)]
    [InlineData(40, 1, 0)]
    public void OddStudiesGiveProperChances(int sites, int replicates, int depth)
    {
        var samples = SamplesAt([.. Enumerable.Repeat(2, replicates), 4]);
        var (found, changes) = Analyse(Lineage, Reads(samples, sites, depth, (_, site) => Baseline(site)));
        Assert.Empty(changes);
        Assert.All(found.ChangeChance, chance => Assert.InRange(chance, 0, 1));
        var cells = found.Nodes.SelectMany(_ => Enumerable.Range(0, sites), (node, site) => (node, site));
        foreach (var (node, site) in cells)
        {
            float[] ascending = [0, node.Lower[site], node.Estimate[site], node.Upper[site], 1];
            Assert.Equal(ascending.Order(), ascending);
            Assert.Equal(1, node.StateChances.Sum(chances => chances[site]), 1e-3);
        }
    }
}
