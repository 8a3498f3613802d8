namespace PhyloEpi.Tracks.Model.Evaluation;

/// <summary>
/// The mean of a value over trials, with 95% intervals. States at one site, and at sites close together, tend to be
/// right or wrong together. So the independent unit is a window of the genome, and the variance is cluster-robust.
/// </summary>
internal sealed record ClusteredMean(int Count, double Mean, double Variance)
{
    public const int WindowBases = 1000;

    // The normal distribution has 95% within this many.
    private const double Deviations = 1.959963984540054;

    /// <param name="values">At least one, in genome order.</param>
    public static ClusteredMean Of(IEnumerable<(Trial Trial, double Value)> values)
    {
        List<(double Sum, int Count)> windows = [];
        var current = (Chromosome: -1, Window: 0);
        foreach (var (trial, value) in values)
        {
            var own = (trial.Chromosome, trial.Start / WindowBases);
            if (own != current)
            {
                current = own;
                windows.Add(default);
            }

            windows[^1] = (windows[^1].Sum + value, windows[^1].Count + 1);
        }

        var count = windows.Sum(window => window.Count);
        var mean = windows.Sum(window => window.Sum) / count;
        var squares = windows.Sum(window => Math.Pow(window.Sum - (mean * window.Count), 2)) / count / count;
        var variance = windows.Count > 1 ? squares * windows.Count / (windows.Count - 1) : double.PositiveInfinity;
        return new ClusteredMean(count, mean, variance);
    }

    /// <summary>For a difference of two shares.</summary>
    public (double Lower, double Upper) NormalInterval()
    {
        var reach = Deviations * Math.Sqrt(Variance);
        return (Math.Max(-1, Mean - reach), Math.Min(1, Mean + reach));
    }

    /// <summary>For a share: Wilson's interval, from the number of independent trials that vary as much.</summary>
    public (double Lower, double Upper) WilsonInterval()
    {
        var independent = Variance > 0 ? Math.Clamp(Mean * (1 - Mean) / Variance, 1, Count) : Count;
        var pull = Deviations * Deviations / independent;
        var centre = Mean + (pull / 2);
        var reach = Math.Sqrt((pull * Mean * (1 - Mean)) + (pull * pull / 4));
        var lower = (centre - reach) / (1 + pull);
        var upper = (centre + reach) / (1 + pull);
        return (Math.Clamp(lower, 0, Mean), Math.Clamp(upper, Mean, 1));
    }
}
