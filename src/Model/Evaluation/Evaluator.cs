using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Evaluation;

public sealed record EvaluationOptions(StateThresholds Thresholds)
{
    public const int DefaultSeed = 1;

    public int Seed { get; init; } = DefaultSeed;

    public int RateCategories { get; init; } = 3;

    public bool WithCountModel { get; init; }

    /// <summary>With more sites than this, the paper's model is refitted to evenly spread ranges of them.</summary>
    public long MostFitSites { get; init; } = long.MaxValue;

    public int Threads { get; init; } = 1;
}

/// <summary>The paper's section 3.1: hides states, refits without them, and asks each method for them.</summary>
public static class Evaluator
{
    public const string Joint = "joint";
    public const string Nearest = "nearest";
    public const string Majority = "majority";
    public const string Counts = "counts";

    /// <summary>How many times <see cref="Run"/> reports each site as done.</summary>
    public const int Passes = 2;

    // Sites are worked through in ranges of about this many states, in whole tiles of the count model.
    private const int StatesPerRange = 1 << 18;

    /// <summary>Null if no hidden state has another observed state at its site.</summary>
    /// <param name="advance">Hears of sites as they are done, on any thread.</param>
    public static ImputationScores? Run(
        LineageTree tree, CountSource source, EvaluationOptions options, Action<long> advance)
    {
        var rangeLength = Math.Max(1, StatesPerRange / tree.Count / CountSource.TileLength) * CountSource.TileLength;
        SiteRange[] ranges = [.. source.Ranges(rangeLength)];
        var mask = new Mask(tree, source, ranges, options.Seed, options.Threads);
        var outcomes = Try(tree, source, ranges, mask, options, advance);
        return outcomes.Trials.Length == 0 ? null : new Scorer(tree, outcomes).Scores(options.Seed);
    }

    internal static Outcomes Try(
        LineageTree tree,
        CountSource source,
        SiteRange[] ranges,
        Mask mask,
        EvaluationOptions options,
        Action<long> advance)
    {
        var imputers = new Imputers(tree, mask.Hide(source), ranges, options);
        advance(source.SiteCount);
        var results = Work.Map(ranges, options.Threads, range =>
        {
            var reads = source.Read(range);
            var quiz = Quiz.Of(tree, reads, range.Chromosome, mask, options.Thresholds);
            var answers = imputers.Answer(range, reads.Starts, quiz.Visible, quiz.Cells);
            advance(range.Count);
            return (Answers: answers, Trials: quiz.Trials(range.Chromosome, reads.Starts, answers.Categories));
        });

        var neighbours = Array.ConvertAll(results, result => result.Answers.Nearest);
        List<(string, Guess[])> methods =
        [
            (Joint, [.. results.SelectMany(result => result.Answers.Joint)]),
            (Nearest, [.. NearestCpg.Guesses(neighbours, imputers.StateShares)]),
            (Majority, [.. results.SelectMany(result => result.Answers.Majority)]),
        ];
        if (options.WithCountModel)
        {
            methods.Add((Counts, [.. results.SelectMany(result => result.Answers.Counts!)]));
        }

        return new Outcomes(mask.Count, [.. results.SelectMany(result => result.Trials)], methods);
    }
}
