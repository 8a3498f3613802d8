using MathNet.Numerics.Statistics;

namespace PhyloEpi.Tracks.Model.Noise.Platforms;

/// <summary>
/// Guesses the noise of a platform without replicates, from how samples that are next to each other in lineage order
/// differ. Some real differences then count as noise, which errs towards fewer calls.
/// </summary>
internal static class RelativesFit
{
    // Fewer than a quarter of the pairs are taken to differ really. A normal error is within so many deviations then.
    private const double Quantile = 0.75;
    private const float DeviationsAtQuantile = 1.15f;

    private const int MinDifferences = 20;
    private const float PriorFreedom = 8;

    /// <param name="samples">The platform's, in lineage order.</param>
    public static LevelVariance Fit(int[] samples, ReadCounts[] stretches)
    {
        var all = stretches[0].Samples;
        var differences = Arrays.Of(LevelVariance.LevelBands, _ => new List<float>());
        foreach (var reads in stretches)
        {
            for (var site = 0; site < reads.SiteCount; site++)
            {
                AddDifferences(differences, reads, samples, site);
            }
        }

        var (least, most) = PlausibleDeviations(all[samples[0]].Unit);
        float DeviationOf(List<float> ofBand) => ofBand.Count < MinDifferences
            ? least
            : Math.Clamp(ArrayStatistics.QuantileInplace([.. ofBand], Quantile) / DeviationsAtQuantile, least, most);
        var variances = Array.ConvertAll(differences, ofBand => MathF.Pow(DeviationOf(ofBand), 2));
        var assumed = LevelVariance.Assumed(all, deviation: 1, PriorFreedom);
        return assumed with { ByLevel = new VarianceFactor(variances) };
    }

    // In a panel of markers most relatives really differ, so what is known of the assay bounds the guess. Donors differ
    // by about 0.03 on an array or over a region. A CpG's level may rest on anything from one read to some twenty.
    private static (float Least, float Most) PlausibleDeviations(SiteUnit unit) =>
        unit == SiteUnit.Cpg ? (0.11f, 0.5f) : (0.05f, 0.08f);

    private static void AddDifferences(List<float>[] byBand, ReadCounts reads, int[] samples, int site)
    {
        float[] angles =
        [
            .. samples.Where(sample => reads.Total[sample][site] > 0)
                .Select(sample => AngleScale.AngleOf(new SampleReads(reads, sample).Level(site))),
        ];
        if (angles.Length > 1)
        {
            var band = LevelVariance.LevelBand(ArrayStatistics.MedianInplace([.. angles]));
            byBand[band].AddRange(angles.Zip(angles.Skip(1), (one, next) => Math.Abs(one - next) / MathF.Sqrt(2)));
        }
    }
}
