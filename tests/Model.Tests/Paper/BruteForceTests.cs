using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Model.Tests.Paper;

public class BruteForceTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 25)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheLikelihoodIsTheSumOverAllHistories(int seed)
    {
        var random = new RandomCase(seed);
        var expected = random.Observed[0]
            .Select((_, site) => Math.Log(random.Histories(site).Sum(history => history.Probability))).Sum();

        var scored = ModelFitter.Score(random.Tree, RandomCase.Count(random.Observed), random.Parameters);

        Assert.Equal(expected, scored.LogLikelihood, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void CategoriesRatesAndReconstructionsAreTheBestOfAllHistories(int seed)
    {
        var random = new RandomCase(seed);
        var classifier = new SiteClassifier(random.Tree, random.Parameters);
        var sites = classifier.Classify(random.Observed);
        var posteriors = classifier.Posteriors(random.Observed);
        double[] rates = [0, .. random.Parameters.Rates()];

        for (var site = 0; site < sites.Rates.Length; site++)
        {
            var histories = random.Histories(site).ToList();
            var total = histories.Sum(history => history.Probability);
            double[] classes = [.. Enumerable.Range(0, rates.Length).Select(ChanceOfClass)];
            var inClass = histories.Where(history => history.RateClass == sites.RateClasses[site]).ToList();
            var reconstructed = sites.States.Select(column => (int)column[site]);
            var chosen = inClass.Single(history => history.States.SequenceEqual(reconstructed));

            Assert.Equal(classes, posteriors[site].RateClasses, (left, right) => Math.Abs(left - right) < 1e-10);
            Assert.Equal(classes.Max(), classes[sites.RateClasses[site]], 1e-9);
            Assert.Equal(classes.Zip(rates, (chance, rate) => chance * rate).Sum(), sites.Rates[site], 1e-6);
            Assert.Equal(1, chosen.Probability / inClass.Max(history => history.Probability), 1e-9);
            foreach (var (node, marginal) in posteriors[site].States.Index())
            {
                Assert.All([0, 1, 2], state => Assert.Equal(ChanceOfState(node, state), marginal[state], 1e-10));
            }

            double ChanceOfClass(int rateClass) =>
                histories.Where(history => history.RateClass == rateClass).Sum(history => history.Probability) / total;

            double ChanceOfState(int node, int state) =>
                histories.Where(history => history.States[node] == state).Sum(history => history.Probability) / total;
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void GradientsEqualFiniteDifferences(int seed)
    {
        var random = new RandomCase(seed, maxNodes: 40, sites: 30);
        var patterns = RandomCase.Count(random.Observed);
        var space = new ParameterSpace(
            random.Tree, BranchGroups.Of(random.Tree, patterns), random.Parameters.InvariantFrequencies,
            new FitOptions(random.Parameters.RateCategories));
        var likelihood = new Likelihood(random.Tree, patterns);
        var jitter = new Random(seed);
        var start = space.Start(0.3, 0.8);
        double[] point = [start[0], .. start[1..].Select(value => value + jitter.NextDouble() - 0.5)];
        var parameters = space.ParametersAt(point);

        var slopes = space.SlopesAt(point, parameters, likelihood.At(parameters).Gradient);

        const double Step = 1e-5;
        Assert.All(slopes, (slope, axis) =>
            Assert.Equal((ValueAt(axis, Step) - ValueAt(axis, -Step)) / (2 * Step), slope, 1e-5));

        double ValueAt(int axis, double shift)
        {
            double[] moved = [.. point];
            moved[axis] += shift;
            return likelihood.At(space.ParametersAt(moved)).Value;
        }
    }

    [Fact]
    public void AThousandChildrenOfAnUnobservedNodeDoNotUnderflow()
    {
        // After the first half, all u, the root's best state in the end is behind by far more than a double holds.
        var tree = new LineageTree([("root", -1), .. Enumerable.Range(0, 1000).Select(child => ($"c{child}", 0))]);
        var parameters = Simulation.BloodLineage.Parameters with
        {
            RateCategories = 1,
            BranchLengths = [0, .. tree.Branches.Select(_ => 0.05)]
        };
        var children = tree.Branches.Select(node => new[] { (MethylationState)(node <= 500 ? 0 : 2) });
        MethylationState[][] states = [[MethylationState.Missing], .. children];
        var step = RandomCase.Transitions(parameters, 0.05);
        double[] byRoot = [.. Enumerable.Range(0, 3)
            .Select(root => Math.Log(parameters.Equilibrium[root]) + (500 * Math.Log(step[root, 0] * step[root, 2])))];
        var expected = Math.Log(1 - parameters.InvariantFraction) + byRoot.Max()
            + Math.Log(byRoot.Sum(value => Math.Exp(value - byRoot.Max())));

        Assert.Equal(expected, ModelFitter.Score(tree, RandomCase.Count(states), parameters).LogLikelihood, 1e-6);
        var rootState = new SiteClassifier(tree, parameters).Classify(states).States[0][0];
        Assert.Equal(Array.IndexOf(byRoot, byRoot.Max()), (int)rootState);
    }

    [Fact]
    public void AChainOfAThousandNodesDoesNotUnderflow()
    {
        var tree = new LineageTree([.. Enumerable.Range(0, 1000).Select(node => ($"n{node}", node - 1))]);
        var parameters = Simulation.BloodLineage.Parameters with
        {
            RateCategories = 1,
            BranchLengths = [0, .. tree.Branches.Select(_ => 0.05)]
        };
        MethylationState[][] states = [.. tree.Names.Select((_, node) => new[] { (MethylationState)(node % 3) })];
        var step = RandomCase.Transitions(parameters, 0.05);
        var expected = Math.Log((1 - parameters.InvariantFraction) * parameters.Equilibrium.U)
            + tree.Branches.Sum(node => Math.Log(step[(node - 1) % 3, node % 3]));

        Assert.Equal(expected, ModelFitter.Score(tree, RandomCase.Count(states), parameters).LogLikelihood, 1e-6);
    }
}
