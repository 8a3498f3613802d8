using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.Model.Simulation;

namespace PhyloEpi.Tracks.Model.Tests.Paper;

public class FitTests
{
    [Fact]
    public void SimulatedParametersAreRecoveredWithinTheirStandardErrors()
    {
        var truth = BloodLineage.Parameters with { Exchangeabilities = new(0.45, 0.1, 0.45) };

        // The paper reads the invariant frequencies off all constant sites. That is unbiased only if variable sites
        // that happen to be constant have the same frequencies, so they are made to.
        truth = truth with
        {
            InvariantFrequencies = ModelFitter.InvariantFrequencies(
            Simulate(BloodLineage.Tree, truth with { InvariantFraction = 0 }, 400_000, 9))
        };
        var fit = ModelFitter.Fit(BloodLineage.Tree, Simulate(BloodLineage.Tree, truth, 200_000), new FitOptions());
        Func<ModelParameters, double>[] parameters =
        [
            p =>
                p.InvariantFraction, p =>
                    p.GammaShape, p =>
                        p.Equilibrium.U, p => p.Equilibrium.M, p => p.Exchangeabilities.Up, p => p.Exchangeabilities.Um,
            .. BloodLineage.Tree.Branches.Select(node => (Func<ModelParameters, double>)(p => p.BranchLengths[node])),
        ];

        Assert.True(fit.Estimation!.Converged);
        Assert.Empty(fit.Estimation.Notes);
        Assert.All(parameters, parameter =>
        {
            var expected = parameter(truth);
            var error = parameter(fit.Estimation.StandardErrors);
            Assert.InRange(error / expected, 0.001, 0.04);
            Assert.Equal(expected, parameter(fit.Parameters), 4 * error);
        });
    }

    [Fact]
    public void StandardErrorsMatchTheSpreadOfRepeatedFits()
    {
        var fits = Enumerable.Range(0, 40)
            .Select(seed => Simulate(BloodLineage.Tree, BloodLineage.Parameters, 4000, seed))
            .Select(patterns => ModelFitter.Fit(BloodLineage.Tree, patterns, new FitOptions()))
            .ToList();
        var lengths = fits.Select(fit => fit.Parameters.BranchLengths[2]);
        var spread = MathNet.Numerics.Statistics.Statistics.StandardDeviation(lengths);

        Assert.InRange(fits.Average(fit => fit.Estimation!.StandardErrors.BranchLengths[2]) / spread, 0.7, 1.4);
    }

    [Fact]
    public void NeitherThreadsNorTheOrderOfCountingChangeADigit()
    {
        var first = Simulate(BloodLineage.Tree, BloodLineage.Parameters, 90_000, 1);
        var second = Simulate(BloodLineage.Tree, BloodLineage.Parameters, 90_000, 2);
        PatternCounts forward = new(first.Nodes), backward = new(first.Nodes);
        forward.Add(first);
        forward.Add(second);
        backward.Add(second);
        backward.Add(first);

        var one = ModelFitter.Fit(BloodLineage.Tree, forward, new(Threads: 1));
        var three = ModelFitter.Fit(BloodLineage.Tree, backward, new(Threads: 3));

        Assert.Equal(one.LogLikelihood, three.LogLikelihood);
        Assert.Equal(one.Parameters.BranchLengths, three.Parameters.BranchLengths);
    }

    [Fact]
    public void ATreeOfHundredsOfNodesIsFitted()
    {
        var tree = RandomCase.RandomTree(new Random(3), 200);
        var fit = ModelFitter.Fit(tree, Simulate(tree, BloodLineage.ParametersOn(tree), 1500), new FitOptions());

        Assert.True(fit.Estimation!.Converged);
        Assert.Equal(0.4, fit.Parameters.BranchLengths.Skip(1).Average(), 0.04);
    }

    [Fact]
    public void BranchesThatTheDataCannotDetermineAreNamed()
    {
        var tree = new LineageTree([("Stem", -1), ("Mono", 0), ("Lymphoid", 0), ("T", 2), ("B", 2), ("NK", 2)]);
        var fit = ModelFitter.Fit(
            tree, Simulate(tree, BloodLineage.ParametersOn(tree), 50_000, unobserved: [0, 2, 5]), new FitOptions());

        Assert.Equal([1, 2, 5], fit.Estimation!.UndeterminedBranches);
        Assert.Equal(fit.Parameters.BranchLengths[1], fit.Parameters.BranchLengths[2]);
        var notes = fit.Estimation.Notes;
        Assert.Contains(notes, note => note.Contains("branches to Mono, Lymphoid: only their total length"));
        Assert.Contains(notes, note => note.Contains("branch to NK: no cell type on one side was assayed"));
    }

    [Fact]
    public void AFitThatRunsOutOfIterationsSaysSo()
    {
        var patterns = Simulate(BloodLineage.Tree, BloodLineage.Parameters, 5000);

        var fit = ModelFitter.Fit(BloodLineage.Tree, patterns, new FitOptions(MaxIterations: 2));

        Assert.False(fit.Estimation!.Converged);
        Assert.Contains(fit.Estimation.Notes, note => note.Contains("has not converged"));
    }

    [Theory]
    [InlineData("u", "u")]
    [InlineData("uuum", "uuum")]
    [InlineData("um", "mu")]
    [InlineData("p.", ".m")]
    public void ScantDataGiveAFiniteFit(string parent, string child)
    {
        var tree = new LineageTree([("parent", -1), ("child", 0)]);
        MethylationState[][] states = [StatesOf(parent), StatesOf(child)];

        var fit = ModelFitter.Fit(tree, RandomCase.Count(states), new FitOptions());

        Assert.InRange(fit.LogLikelihood, -10, 1e-9);
        Assert.All(new SiteClassifier(tree, fit.Parameters).Classify(states).Rates, rate => Assert.InRange(rate, 0, 3));
    }

    [Theory]
    [InlineData(1, "medium")]
    [InlineData(2, "slow fast")]
    [InlineData(3, "slow medium fast")]
    [InlineData(4, "slow medium medium fast")]
    [InlineData(6, "slow slow medium medium fast fast")]
    public void AnyNumberOfBinsIsNamedByThirds(int bins, string names) =>
        Assert.Equal(names.Split(' '),
            Enumerable.Range(1, bins).Select(bin => RateCategories.Names[(int)RateCategories.OfClass(bin, bins)]));

    [Theory]
    [InlineData(7, 10, 9, 10, MethylationState.Partial)]
    [InlineData(1, 20, 3, 20, MethylationState.Partial)]
    [InlineData(4, 5, 0, 0, MethylationState.Partial)]
    [InlineData(8001, 10000, 0, 0, MethylationState.Methylated)]
    [InlineData(0, 1, 19, 100, MethylationState.Unmethylated)]
    [InlineData(0, 0, 0, 0, MethylationState.Missing)]
    public void AStateComesFromTheMeanOfCoveredReplicates(int m1, int n1, int m2, int n2, MethylationState expected)
    {
        var level = new double[1];
        new ReadCounts([new("a", 0), new("b", 0)], [5], [[m1], [m2]], [[n1], [n2]]).Levels(0, level);

        Assert.Equal(expected, new StateThresholds().StateOf(level[0]));
    }

    private static MethylationState[] StatesOf(string letters) =>
        [.. letters.Select(letter => (MethylationState)"upm.".IndexOf(letter))];

    private static PatternCounts Simulate(
        LineageTree tree, ModelParameters parameters, int sites, int seed = 0, int[]? unobserved = null)
    {
        var random = new Random(seed);
        var sampler = new HistorySampler(tree, parameters);
        var site = new MethylationState[tree.Count];
        MethylationState[][] states = [.. tree.Names.Select(_ => new MethylationState[sites])];
        for (var index = 0; index < sites; index++)
        {
            sampler.DrawStates(random, sampler.DrawOrigin(random), site);
            for (var node = 0; node < tree.Count; node++)
            {
                var isMissing = unobserved?.Contains(node) ?? random.Chance(0.05);
                states[node][index] = isMissing ? MethylationState.Missing : site[node];
            }
        }

        return RandomCase.Count(states);
    }
}
