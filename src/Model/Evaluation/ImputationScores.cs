namespace PhyloEpi.Tracks.Model.Evaluation;

/// <summary>How well each method recovered the hidden states. This is the shape of <c>evaluate --json</c>.</summary>
/// <param name="Scored">The hidden states whose site kept another observation.</param>
public sealed record ImputationScores(
    int Seed, int Hidden, int Scored, IReadOnlyDictionary<string, MethodScores> Methods);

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
