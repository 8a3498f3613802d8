using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Model.Simulation;

/// <summary>Random draws, quick enough for the hundreds of millions that a genome takes.</summary>
internal static class Draws
{
    /// <summary>The most trials for which <see cref="Binomial"/> does not underflow.</summary>
    public const int MaxTrials = 1000;

    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    public static double Between(this Random random, double low, double high) =>
        low + ((high - low) * random.NextDouble());

    public static double Exponential(this Random random, double mean) => -mean * Math.Log(1 - random.NextDouble());

    /// <summary>A factor around 1, close to log-normal with the given deviation.</summary>
    public static double Factor(this Random random, double deviation) =>
        Math.Exp(2 * deviation * (random.NextDouble() + random.NextDouble() + random.NextDouble() - 1.5));

    public static MethylationState State(this Random random, PerState chances) => random.NextDouble() switch
    {
        var draw when draw < chances.U => MethylationState.Unmethylated,
        var draw when draw < chances.U + chances.P => MethylationState.Partial,
        _ => MethylationState.Methylated,
    };

    public static int Binomial(this Random random, int trials, double probability)
    {
        // Counting the rarer outcome takes the fewest steps.
        var rarer = Math.Min(probability, 1 - probability);
        var odds = rarer / (1 - rarer);
        var count = 0;
        var chanceOfCount = Math.Pow(1 - rarer, trials);
        var left = random.NextDouble() - chanceOfCount;
        while (left > 0 && count < trials)
        {
            chanceOfCount *= odds * (trials - count) / (count + 1);
            count++;
            left -= chanceOfCount;
        }

        return probability <= 0.5 ? count : trials - count;
    }
}
