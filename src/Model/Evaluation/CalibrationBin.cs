using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Model.Evaluation;

/// <summary>The forecasts whose likeliest state has a chance within one tenth of the scale.</summary>
/// <param name="Predicted">The mean of that chance.</param>
/// <param name="Observed">How often that state was the true one.</param>
public sealed record CalibrationBin(int Scored, double Predicted, double Observed)
{
    private const int Bins = 10;

    internal static CalibrationBin[] Of(IEnumerable<(PerState Chances, MethylationState Truth)> forecasts)
    {
        var scored = new int[Bins];
        var chances = new double[Bins];
        var hits = new double[Bins];
        foreach (var (forecast, truth) in forecasts)
        {
            var chance = forecast[(int)forecast.Likeliest()];
            var bin = Math.Min((int)(chance * Bins), Bins - 1);
            scored[bin]++;
            chances[bin] += chance;
            hits[bin] += forecast.Likeliest() == truth ? 1 : 0;
        }

        var bins = scored.Select((count, bin) => new CalibrationBin(count, chances[bin] / count, hits[bin] / count));
        return [.. bins.Where(bin => bin.Scored > 0)];
    }

    internal static double ExpectedError(IReadOnlyList<CalibrationBin> bins) =>
        bins.Sum(bin => bin.Scored * Math.Abs(bin.Predicted - bin.Observed)) / bins.Sum(bin => bin.Scored);
}
