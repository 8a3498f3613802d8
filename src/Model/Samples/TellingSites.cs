namespace PhyloEpi.Tracks.Model.Samples;

/// <summary>
/// Picks the sites at which samples differ most. The rest would add noise and no signal. The choice ignores which cell
/// type a sample is said to be, so that it cannot favour the sheet.
/// </summary>
internal static class TellingSites
{
    private const int MinSites = 1_000;
    private const double MinScore = 3;
    private const int Flank = 2;

    // Beyond this depth, differences between libraries outweigh those between reads.
    private const float MaxDepth = 50;

    // Keeps one stray read from making a fully methylated or unmethylated site look variable.
    private const float MinReadVariance = 0.01f;

    // Replicates that differ by 0.14 beyond their reads' noise have this variance.
    private const double PolymorphicVariance = 0.01;

    // A swap makes the replicates of two cell types disagree, at just the sites that reveal it.
    private const int SwappedCellTypes = 2;

    /// <returns>In ascending order.</returns>
    public static int[] Of(Departures departures, int maxSites)
    {
        var scores = WithNeighbours(Scores(departures));
        int[] ranked = [.. Enumerable.Range(0, scores.Length)];
        Array.Sort(Array.ConvertAll(scores, score => -score), ranked);

        var samples = departures.Panel.Samples;
        var replicates = Enumerable.Range(0, samples.Count).GroupBy(sample => samples[sample].Node)
            .Select(cellType => cellType.ToArray()).Where(cellType => cellType.Length > 1).ToArray();
        List<int> chosen = [];
        foreach (var site in ranked)
        {
            var hasEnough = chosen.Count >= (scores[site] >= MinScore ? maxSites : MinSites);
            if (hasEnough || float.IsNegativeInfinity(scores[site]))
            {
                break;
            }

            if (!IsPolymorphic(departures, replicates, site))
            {
                chosen.Add(site);
            }
        }

        chosen.Sort();
        return [.. chosen];
    }

    /// <summary>Chi-squared among the samples, as a z-score; minus infinity where under half cover the site.</summary>
    private static float[] Scores(Departures departures)
    {
        var scores = new float[departures.Consensus.Length];
        var covering = new int[scores.Length];
        foreach (var (values, depths) in departures.Values.Zip(departures.Panel.Depths))
        {
            for (var site = 0; site < scores.Length; site++)
            {
                scores[site] += Math.Min(depths[site], MaxDepth) * values[site] * values[site];
                covering[site] += SitePanel.Weight(depths[site]) > 0 ? 1 : 0;
            }
        }

        var needed = Math.Max(2, (covering.DefaultIfEmpty().Max() + 1) / 2);
        for (var site = 0; site < scores.Length; site++)
        {
            var level = departures.Consensus[site];
            var chiSquared = scores[site] / Math.Max(level * (1 - level), MinReadVariance);
            var freedom = covering[site] - 1;
            var score = (chiSquared - freedom) / MathF.Sqrt(2 * freedom);
            scores[site] = covering[site] >= needed ? score : float.NegativeInfinity;
        }

        return scores;
    }

    /// <summary>Changes come in runs, so a site in a variable run counts even if its own reads are few.</summary>
    private static float[] WithNeighbours(float[] scores)
    {
        float[] best = [.. scores];
        for (var site = Flank; site < scores.Length - Flank; site++)
        {
            var sum = 0f;
            for (var near = site - Flank; near <= site + Flank; near++)
            {
                sum += Math.Min(scores[near], (float)MinScore);
            }

            best[site] = Math.Max(scores[site], sum / MathF.Sqrt(2 * Flank + 1));
        }

        return best;
    }

    /// <summary>Whether replicates disagree in many cell types, as donors' variants and batches make them.</summary>
    private static bool IsPolymorphic(Departures departures, int[][] replicates, int site)
    {
        Span<double> variances = stackalloc double[replicates.Length];
        var known = 0;
        foreach (var cellType in replicates)
        {
            variances[known] = ReplicateVariance(departures, cellType, site);
            known += double.IsNaN(variances[known]) ? 0 : 1;
        }

        variances[..known].Sort();
        var kept = Math.Max(0, known - SwappedCellTypes);
        var sum = 0.0;
        foreach (var variance in variances[..kept])
        {
            sum += variance;
        }

        return sum > PolymorphicVariance * kept;
    }

    /// <summary>Beyond that of their reads; NaN unless two cover the site.</summary>
    private static double ReplicateVariance(Departures departures, int[] replicates, int site)
    {
        var count = 0;
        var sum = 0.0;
        var squares = 0.0;
        var sampling = 0.0;
        foreach (var sample in replicates)
        {
            if (SitePanel.Weight(departures.Panel.Depths[sample][site]) > 0)
            {
                var value = departures.Values[sample][site];
                count++;
                sum += value;
                squares += value * value;
                sampling += departures.Panel.SamplingVariance(sample, site);
            }
        }

        return count < 2 ? double.NaN : (squares - sum * sum / count) / (count - 1) - sampling / count;
    }
}
