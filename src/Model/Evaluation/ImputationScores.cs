using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Model.Evaluation;

/// <summary>How well each method recovered the hidden states. This is the shape of <c>evaluate --json</c>.</summary>
/// <param name="Scored">The hidden states whose site kept another observation.</param>
public sealed record ImputationScores(int Seed, int Hidden, int Scored, IReadOnlyDictionary<string, MethodScores> Methods)
{
    internal static ImputationScores Of(LineageTree tree, int seed, Outcomes outcomes)
    {
        var trials = outcomes.Trials;
        int[] all = [.. Enumerable.Range(0, trials.Length)];
        var byCellType = Groups(tree.Names, trial => trial.Node);
        var byCategory = Groups(RateCategories.Names, trial => (int)trial.Category);
        var byState = Groups(States.Letters, trial => (int)trial.Truth);
        var baseline = outcomes.Methods.Single(method => method.Method == Evaluator.Majority).Guesses;
        var methods = outcomes.Methods.ToDictionary(method => method.Method, method => ScoresOf(method.Guesses));
        return new(seed, outcomes.Hidden, trials.Length, methods);

        (string Name, int[] Members)[] Groups(IReadOnlyList<string> names, Func<Trial, int> groupOf) =>
        [
            .. all.GroupBy(index => groupOf(trials[index]))
                .OrderBy(group => group.Key)
                .Select(group => (names[group.Key], group.ToArray())),
        ];

        double Hit(Guess[] guesses, int index) => guesses[index].State == trials[index].Truth ? 1 : 0;

        MethodScores ScoresOf(Guess[] guesses)
        {
            var overall = ScoreOf(all);
            var lead = ClusteredMean.Of(all.Select(index => (trials[index], Hit(guesses, index) - Hit(baseline, index))));
            var calibration = overall.LogLoss is null
                ? null
                : CalibrationBin.Of(trials.Zip(guesses, (trial, guess) => (guess.Chances!.Value, trial.Truth)));
            return new MethodScores(
                overall.Accuracy,
                overall.Lower,
                overall.Upper,
                overall.LogLoss,
                calibration is null ? null : CalibrationBin.ExpectedError(calibration),
                new Difference(lead.Mean, lead.NormalInterval().Lower, lead.NormalInterval().Upper),
                byCellType.ToDictionary(group => group.Name, group => ScoreOf(group.Members)),
                byCategory.ToDictionary(group => group.Name, group => ScoreOf(group.Members)),
                byState.ToDictionary(group => group.Name, group => ScoreOf(group.Members)),
                calibration);

            Score ScoreOf(int[] members)
            {
                var accuracy = ClusteredMean.Of(members.Select(index => (trials[index], Hit(guesses, index))));
                var (lower, upper) = accuracy.WilsonInterval();
                var logLoss = members.Average(index => LogLoss(guesses[index], trials[index].Truth));
                return new Score(members.Length, accuracy.Mean, lower, upper, logLoss);
            }
        }
    }

    // The floor keeps one impossible outcome from making the mean infinite.
    private static double? LogLoss(Guess guess, MethylationState truth) =>
        guess.Chances is { } chances ? -Math.Log(Math.Max(chances[(int)truth], 1e-15)) : null;
}

/// <param name="Lower">With <paramref name="Upper"/>, the accuracy's 95% confidence interval.</param>
/// <param name="LogLoss">In nats; null for a method without probabilities.</param>
public sealed record Score(int Scored, double Accuracy, double Lower, double Upper, double? LogLoss);

/// <summary>A difference in accuracy on the same hidden states, with its 95% confidence interval.</summary>
public sealed record Difference(double Estimate, double Lower, double Upper);

/// <summary>One method's overall <see cref="Score"/>, and those of the groups that have any scored state.</summary>
/// <param name="ByState">By the true state.</param>
public sealed record MethodScores(
    double Accuracy,
    double Lower,
    double Upper,
    double? LogLoss,
    double? CalibrationError,
    Difference VersusMajority,
    IReadOnlyDictionary<string, Score> ByCellType,
    IReadOnlyDictionary<string, Score> ByCategory,
    IReadOnlyDictionary<string, Score> ByState,
    IReadOnlyList<CalibrationBin>? Calibration);
