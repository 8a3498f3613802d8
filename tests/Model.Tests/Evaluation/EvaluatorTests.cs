using PhyloEpi.Tracks.Model.Evaluation;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.Model.Simulation;

namespace PhyloEpi.Tracks.Model.Tests.Evaluation;

public class EvaluatorTests
{
    private static readonly LineageTree Tree = new([("Stem", -1), ("Left", 0), ("Leaf", 1), ("Right", 0)]);
    private static readonly EvaluationOptions Options = new(new StateThresholds());

    [Fact]
    public void HidesATenthOfEachCellTypeOrTenThousand()
    {
        int[] observed = [150_000, 99_999, 9, 0];
        int[] starts = [.. Enumerable.Range(0, observed[0]).Select(site => 2 * site)];
        var totals = Array.ConvertAll(observed, sites => Array.ConvertAll(starts, start => start < 2 * sites ? 5 : 0));
        Sample[] samples = [.. Tree.Names.Select((name, node) => new Sample(name, node))];
        var reads = new ReadCounts(samples, starts, totals, totals);
        var source = CountSource.Of([reads]);

        var mask = MaskOf(source, 7000, seed: 1);
        var other = MaskOf(source, 7000, seed: 2);

        Assert.Equal([10_000, 9_999, 0, 0], observed.Select((_, node) => mask.HiddenSites(reads, 0, node).Length));
        Assert.Equal(19_999, mask.Count);
        Assert.Equal(mask.HiddenSites(reads, 0, 0), MaskOf(source, observed[0], seed: 1).HiddenSites(reads, 0, 0));

        // Independent choices share 10,000 × 10,000 / 150,000 sites, give or take 25.
        Assert.InRange(mask.HiddenSites(reads, 0, 0).Intersect(other.HiddenSites(reads, 0, 0)).Count(), 567, 767);
        Assert.InRange(mask.HiddenSites(reads, 0, 0).Intersect(mask.HiddenSites(reads, 0, 1)).Count(), 567, 767);
    }

    [Fact]
    public void NoHiddenLevelOrDepthReachesAnyMethod()
    {
        var original = Simulate(1500);
        var altered = Simulate(1500);
        var mask = MaskOf(CountSource.Of(original), 1024, seed: 1);
        foreach (var (chromosome, reads) in altered.Index())
        {
            foreach (var (index, sample) in reads.Samples.Index())
            {
                foreach (var site in mask.HiddenSites(original[chromosome], chromosome, sample.Node))
                {
                    var wasLow = 2 * reads.Methylated[index][site] < reads.Total[index][site];
                    reads.Methylated[index][site] = wasLow ? 200 : 0;
                    reads.Total[index][site] = 200;
                }
            }
        }

        var options = Options with { WithCountModel = true };
        var before = Try(original, 1024, options);
        var after = Try(altered, 1024, options);

        Assert.Equal(["joint", "nearest", "majority", "counts"], before.Methods.Select(method => method.Method));
        Assert.All(before.Methods.Zip(after.Methods), pair => Assert.Equal(pair.First.Guesses, pair.Second.Guesses));
        Assert.Equal(before.Trials.Select(trial => trial.Category), after.Trials.Select(trial => trial.Category));
        var changedTruths = before.Trials.Zip(after.Trials).Count(pair => pair.First.Truth != pair.Second.Truth);
        Assert.True(changedTruths > 0.8 * before.Trials.Length);
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(5000, 2)]
    public void TrialsAndBaselinesEqualAPlainScan(int rangeLength, int threads)
    {
        var study = Simulate(600);
        var mask = MaskOf(CountSource.Of(study), 100, seed: 1);
        MethylationState[][][] visible = [.. study.Select(
            (reads, chromosome) => Observations.Of(mask.Hide(reads, chromosome), Tree, Options.Thresholds).States)];
        var expected =
            from chromosome in Enumerable.Range(0, study.Length)
            let truth = Observations.Of(study[chromosome], Tree, Options.Thresholds).States
            let starts = study[chromosome].Starts
            from site in Enumerable.Range(0, starts.Length)
            let others = visible[chromosome].Select(column => column[site]).Where(IsObserved).ToList()
            from node in Enumerable.Range(0, Tree.Count)
            let own = visible[chromosome][node]
            where IsObserved(truth[node][site]) && !IsObserved(own[site]) && others.Count > 0
            let observed = own.Index().Where(other => IsObserved(other.Item))
            let closest = observed.MinBy(other => Math.Abs(starts[other.Index] - starts[site])).Item
            let commonest = others.MaxBy(state => (Count(others, state), CountInCellType(node, state)))
            select (chromosome, starts[site], node, truth[node][site], closest, commonest);

        var outcomes = Try(study, rangeLength, Options with { Threads = threads });

        Assert.InRange(outcomes.Trials.Length, 250, outcomes.Hidden - 1);
        var nearest = outcomes.Methods[1].Guesses;
        var majority = outcomes.Methods[2].Guesses;
        Assert.Equal(expected, outcomes.Trials.Select((trial, index) =>
            (trial.Chromosome, trial.Start, trial.Node, trial.Truth, nearest[index].State, majority[index].State)));

        int CountInCellType(int node, MethylationState state) => visible.Sum(states => Count(states[node], state));

        static int Count(IEnumerable<MethylationState> states, MethylationState state) =>
            states.Count(other => other == state);

        static bool IsObserved(MethylationState state) => state != MethylationState.Missing;
    }

    [Fact]
    public void TheNearestCpgIsNeverOnAnotherChromosome()
    {
        NearestCpg[] ranges =
        [
            new(0, [10], [[MethylationState.Methylated]], []),
            new(1, [12], [[MethylationState.Missing]], [new Cell(0, 0)]),
        ];

        var guess = NearestCpg.Guesses(ranges, [new PerState(0.2, 0.5, 0.3)]).Single();

        Assert.Equal(MethylationState.Partial, guess.State);
    }

    private static ReadCounts[] Simulate(int sites)
    {
        var simulator = new StudySimulator(new SimulationDesign(Tree, BloodLineage.ParametersOn(Tree)));
        return [.. Enumerable.Range(0, 2).Select(
            chromosome => simulator.Simulate(chromosome, sites, 0, 200 * sites, changes: 0).Counts)];
    }

    private static Mask MaskOf(CountSource source, int rangeLength, int seed) =>
        new(Tree, source, [.. source.Ranges(rangeLength)], seed, threads: 2);

    private static Outcomes Try(ReadCounts[] study, int rangeLength, EvaluationOptions options)
    {
        var source = CountSource.Of(study);
        var mask = MaskOf(source, rangeLength, options.Seed);
        return Evaluator.Try(Tree, source, [.. source.Ranges(rangeLength)], mask, options, _ => { });
    }
}
