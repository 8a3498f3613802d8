namespace PhyloEpi.Tracks.Model.Samples;

/// <summary>Finds samples that read as slightly methylated wherever the others are unmethylated.</summary>
internal static class Conversion
{
    private const double MaxUnmethylatedLevel = 0.05;
    private const int ReadsPerRun = 200;
    private const int MinRuns = 5;

    // Sound libraries' floors differ by up to 0.01. Arrays' backgrounds differ by more.
    private const double MinRiseOfCounts = 0.025;
    private const double MinRiseOfLevels = 0.04;

    public static IEnumerable<Finding> Failures(SitePanel panel)
    {
        var consensus = panel.Consensus();
        var platforms = Enumerable.Range(0, panel.Samples.Count).GroupBy(sample => panel.Samples[sample].HasCounts);
        foreach (var platform in platforms)
        {
            var floors = platform.ToDictionary(sample => sample, sample => Floor(panel, sample, consensus));
            var usual = Spread.Typical(floors.Values);
            var minRise = platform.Key ? MinRiseOfCounts : MinRiseOfLevels;
            foreach (var sample in platform.Where(sample => floors[sample] > usual + minRise))
            {
                var evidence = $"reads {100 * floors[sample]:F1}% methylated at unmethylated sites, where the others "
                    + $"read {100 * usual:F1}%.";
                yield return new Finding(sample, SampleFault.Conversion, evidence);
            }
        }
    }

    /// <summary>
    /// The level at unmethylated sites, as the lower quartile of runs of them: failed conversion lifts every run, where
    /// real gains lift some.
    /// </summary>
    private static double Floor(SitePanel panel, int sample, float[] consensus)
    {
        List<double> runs = [];
        var methylated = 0.0;
        var reads = 0.0;
        for (var site = 0; site < panel.SiteCount; site++)
        {
            if (consensus[site] <= MaxUnmethylatedLevel)
            {
                var depth = Math.Min(panel.Depths[sample][site], ReadsPerRun);
                methylated += depth * panel.Levels[sample][site];
                reads += depth;
            }

            if (reads >= ReadsPerRun)
            {
                runs.Add(methylated / reads);
                methylated = 0;
                reads = 0;
            }
        }

        return runs.Count < MinRuns ? double.NaN : runs.Order().ElementAt(runs.Count / 4);
    }
}
