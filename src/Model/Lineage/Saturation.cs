using PhyloEpi.Tracks.Model.Samples;

namespace PhyloEpi.Tracks.Model.Lineage;

/// <summary>
/// Where sites change more than once, long distances fall short of the sum of their branches, and every ancestor seems
/// to lie beside the lineage. They are stretched by (exp(k d) − 1) / k, with the k that makes them fit a tree best.
/// </summary>
internal static class Saturation
{
    private const int Quartets = 400;
    private const int QuartetSize = 4;

    // Noise alone lets some stretch fit a little better, so it must do so in this share of the resamples.
    private const double MinShare = 0.9;

    // The values of k that are tried, times the longest distance.
    private static readonly double[] Strengths = [0, 0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4];

    /// <summary>The k, which is 0 unless stretching surely helps.</summary>
    public static double Rate(Distances distances, int[] nodes)
    {
        var longest = nodes.SelectMany(_ => nodes, distances.Observed).DefaultIfEmpty().Max();
        if (nodes.Length <= QuartetSize || longest <= 0)
        {
            return 0;
        }

        var random = Mixer.RandomFor(seed: 0, piece: 0);
        var quartets = Enumerable.Range(0, Quartets).Select(_ => Quartet(random, nodes)).ToList();
        double Total(Distance distance, double rate) => quartets.Sum(quartet => Misfit(distance, quartet, rate));
        var rate = Strengths.Select(strength => strength / longest).MinBy(rate => Total(distances.Observed, rate));
        var helps = rate > 0 && distances.Share(distance => Total(distance, rate) < Total(distance, 0)) >= MinShare;
        return helps ? rate : 0;
    }

    private static int[] Quartet(Random random, int[] nodes)
    {
        HashSet<int> chosen = [];
        while (chosen.Count < QuartetSize)
        {
            chosen.Add(nodes[random.Next(nodes.Length)]);
        }

        return [.. chosen];
    }

    public static double Stretch(double distance, double rate) =>
        rate == 0 ? distance : (Math.Exp(rate * distance) - 1) / rate;

    /// <summary>
    /// On a tree, the two longer of the three ways to pair four nodes are equally long. Their gap is scaled back to the
    /// units of the data, so that stretching is neither rewarded nor punished for its own sake.
    /// </summary>
    private static double Misfit(Distance distance, int[] quartet, double rate)
    {
        (double Length, double Slope) Pairing(int a, int b, int c, int d)
        {
            var first = Stretch(distance(quartet[a], quartet[b]), rate);
            var second = Stretch(distance(quartet[c], quartet[d]), rate);
            return (first + second, 2 + rate * (first + second));
        }

        Span<(double Length, double Slope)> pairings = [Pairing(0, 1, 2, 3), Pairing(0, 2, 1, 3), Pairing(0, 3, 1, 2)];
        pairings.Sort();
        return (pairings[2].Length - pairings[1].Length) / (pairings[2].Slope + pairings[1].Slope);
    }
}
