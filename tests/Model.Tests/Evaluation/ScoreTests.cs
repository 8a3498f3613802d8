using PhyloEpi.Tracks.Model.Evaluation;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Model.Tests.Evaluation;

public class ScoreTests
{
    private const MethylationState U = MethylationState.Unmethylated, M = MethylationState.Methylated;

    [Fact]
    public void ScoresEqualThoseWorkedByHand()
    {
        Trial[] trials =
        [
            new(0, 0, 0, U, RateCategory.Invariant),
            new(0, 5000, 1, M, RateCategory.Fast),
            new(1, 0, 1, U, RateCategory.Fast),
        ];
        Guess[] joint = [new(U, new(0.95, 0.05, 0)), new(U, new(0.55, 0.2, 0.25)), new(U, new(0.51, 0.2, 0.29))];
        Guess[] majority = [new(U), new(M), new(U)];
        var outcomes = new Outcomes(4, trials, [(Evaluator.Joint, joint), (Evaluator.Majority, majority)]);

        var tree = new LineageTree([("A", -1), ("B", 0), ("Unassayed", 0)]);
        var methods = new Scorer(tree, outcomes).Scores(seed: 1).Methods;

        var scores = methods[Evaluator.Joint];
        Assert.Equal(2 / 3.0, scores.Accuracy, 12);
        Assert.Equal(-Math.Log(0.95 * 0.25 * 0.51) / 3, scores.LogLoss!.Value, 12);
        Assert.Equal((0.05 + (2 * 0.03)) / 3, scores.CalibrationError!.Value, 12);
        Assert.Equal(-1 / 3.0, scores.VersusMajority.Estimate, 12);
        Assert.Equal([("A", 1, 1), ("B", 2, 0.5)], Groups(scores.ByCellType));
        Assert.Equal([("invariant", 1, 1), ("fast", 2, 0.5)], Groups(scores.ByCategory));
        Assert.Equal([("u", 2, 1), ("m", 1, 0)], Groups(scores.ByState));
        Assert.Null(methods[Evaluator.Majority].LogLoss);

        static (string, int, double)[] Groups(IReadOnlyDictionary<string, Score> groups) =>
            [.. groups.Select(group => (group.Key, group.Value.Scored, group.Value.Accuracy))];
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(0.0)]
    public void IntervalsCoverTheTruthAsOftenAsTheySay(double dependence)
    {
        const double Truth = 0.85;
        var random = new Random(1);

        var covered = Enumerable.Range(0, 1000)
            .Select(_ => ClusteredMean.Of(Study()).WilsonInterval())
            .Count(interval => interval.Lower <= Truth && Truth <= interval.Upper);

        Assert.InRange(covered, 930, 975);

        IEnumerable<(Trial, double)> Study() =>
            from site in Enumerable.Range(0, 200)
            let shared = random.NextDouble()
            from node in Enumerable.Range(0, 5)
            let draw = random.NextDouble() < dependence ? shared : random.NextDouble()
            select (new Trial(0, site * 5000, node, U, RateCategory.Slow), draw < Truth ? 1.0 : 0);
    }
}
