using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Model.Evaluation;

/// <summary>Marks each method's guesses against the hidden states, over all and by group.</summary>
internal sealed class Scorer(LineageTree tree, Outcomes outcomes)
{
    // The floor keeps one impossible outcome from making the mean log loss infinite.
    private const double LeastChance = 1e-15;

    private readonly Trial[] trials = outcomes.Trials;
    private readonly int[] all = [.. Enumerable.Range(0, outcomes.Trials.Length)];
    private readonly Guess[] baseline = outcomes.Methods.Single(method => method.Method == Evaluator.Majority).Guesses;

    public ImputationScores Scores(int seed)
    {
        var methods = outcomes.Methods.ToDictionary(method => method.Method, method => ScoresOf(method.Guesses));
        return new ImputationScores(seed, outcomes.Hidden, trials.Length, methods);
    }

    private static double? LogLoss(Guess guess, MethylationState truth) =>
        guess.Chances is { } chances ? -Math.Log(Math.Max(chances[(int)truth], LeastChance)) : null;

    private MethodScores ScoresOf(Guess[] guesses)
    {
        var overall = ScoreOf(guesses, all);
        var forecasts = trials.Zip(guesses, (trial, guess) => (guess.Chances!.Value, trial.Truth));
        var calibration = overall.LogLoss is null ? null : CalibrationBin.Of(forecasts);
        return new MethodScores(
            overall.Accuracy,
            overall.Lower,
            overall.Upper,
            overall.LogLoss,
            CalibrationError: calibration is null ? null : CalibrationBin.ExpectedError(calibration),
            VersusMajority: LeadOverBaseline(guesses),
            ByCellType: ByGroup(guesses, tree.Names, trial => trial.Node),
            ByCategory: ByGroup(guesses, RateCategories.Names, trial => (int)trial.Category),
            ByState: ByGroup(guesses, States.Letters, trial => (int)trial.Truth),
            calibration);
    }

    private Difference LeadOverBaseline(Guess[] guesses)
    {
        var lead = ClusteredMean.Of(all.Select(index => (trials[index], Hit(guesses, index) - Hit(baseline, index))));
        var (lower, upper) = lead.NormalInterval();
        return new Difference(lead.Mean, lower, upper);
    }

    private Dictionary<string, Score> ByGroup(Guess[] guesses, IReadOnlyList<string> names, Func<Trial, int> groupOf) =>
        all.GroupBy(index => groupOf(trials[index]))
            .OrderBy(group => group.Key)
            .ToDictionary(group => names[group.Key], group => ScoreOf(guesses, [.. group]));

    private Score ScoreOf(Guess[] guesses, int[] members)
    {
        var accuracy = ClusteredMean.Of(members.Select(index => (trials[index], Hit(guesses, index))));
        var (lower, upper) = accuracy.WilsonInterval();
        var logLoss = members.Average(index => LogLoss(guesses[index], trials[index].Truth));
        return new Score(members.Length, accuracy.Mean, lower, upper, logLoss);
    }

    private double Hit(Guess[] guesses, int index) => guesses[index].State == trials[index].Truth ? 1 : 0;
}
