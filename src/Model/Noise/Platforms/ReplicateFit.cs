using MathNet.Numerics;

namespace PhyloEpi.Tracks.Model.Noise.Platforms;

/// <summary>
/// Learns a platform's noise from its replicates, by expectation maximisation. Residuals are Student's t, so a site at
/// which donors really differ is taken for a noisy site, and hardly affects the others.
/// </summary>
internal static class ReplicateFit
{
    private const int Rounds = 3;
    private const float StartingDeviation = 0.04f;

    // Replicates that are copies of each other must not make a platform look exact.
    private const float LeastDeviation = 0.01f;

    private static readonly float[] PriorFreedoms = [2, 3, 4, 6, 8, 12, 16, 32, 64];

    /// <param name="cellTypes">The platform's samples, by cell type.</param>
    public static LevelVariance Fit(int[][] cellTypes, ReadCounts[] stretches)
    {
        var samples = stretches[0].Samples;
        var variance = LevelVariance.Assumed(samples, StartingDeviation, PriorFreedoms[0]);
        for (var round = 0; round < Rounds; round++)
        {
            variance = WithUsualSite(variance, [.. Scatters().Select(site => (site.Squares, site.Freedom))]);
            Refit(variance.ByLevel, measurement => measurement.LevelBand);
            Refit(variance.ByDepth, measurement => measurement.DepthBand);
            Refit(variance.ByCellType, measurement => samples[measurement.Sample].Node);
        }

        return WithUsualSite(variance, [.. Scatters().Select(site => (site.Squares, site.Freedom))]);

        IEnumerable<SiteScatter> Scatters()
        {
            var scatter = new SiteScatter(cellTypes, variance);
            foreach (var reads in stretches)
            {
                for (var site = 0; site < reads.SiteCount; site++)
                {
                    scatter.Load(reads, site);
                    yield return scatter;
                }
            }
        }

        void Refit(VarianceFactor factor, Func<Measurement, int> bandOf)
        {
            foreach (var site in Scatters())
            {
                var siteFactor = variance.SiteFactor(site.Squares, site.Freedom);
                foreach (var measurement in site.Measurements)
                {
                    factor.Add(bandOf(measurement), measurement.Square / siteFactor, measurement.Freedom);
                }
            }

            factor.Update();
        }
    }

    // How noisy the usual site is, and how much the sites differ in that.
    private static LevelVariance WithUsualSite(LevelVariance variance, (float Squares, int Freedom)[] all)
    {
        var sites = Array.FindAll(all, site => site.Freedom > 0);
        var (prior, scale) = PriorFreedoms
            .Select(prior => (Prior: prior, Scale: BestScale(sites, prior)))
            .MaxBy(fit => LogLikelihood(sites, fit.Prior, fit.Scale));
        var usual = Math.Max(variance.Usual * (float)scale, LeastDeviation * LeastDeviation);
        return variance with { Usual = usual, PriorFreedom = prior };
    }

    private static double BestScale((float Squares, int Freedom)[] sites, float prior)
    {
        const int Steps = 8;
        const double LeastScale = 1e-6;
        var scale = 1.0;
        for (var step = 0; step < Steps && sites.Length > 0; step++)
        {
            var squares = 0.0;
            var freedom = 0.0;
            var weights = 0.0;
            foreach (var site in sites)
            {
                var weight = (prior + site.Freedom) / (prior + site.Squares / scale);
                squares += weight * site.Squares;
                freedom += site.Freedom;
                weights += weight;
            }

            // The weights average 1 at the best scale, and dividing by their mean gets there in far fewer steps.
            scale = Math.Max(LeastScale, squares / freedom / (weights / sites.Length));
        }

        return scale;
    }

    private static double LogLikelihood((float Squares, int Freedom)[] sites, float prior, double scale) =>
        sites.CountBy(site => site.Freedom).Sum(alike => alike.Value * LogConstant(alike.Key, prior, scale))
        - sites.Sum(site => (prior + site.Freedom) / 2 * Math.Log(1 + site.Squares / (prior * scale)));

    private static double LogConstant(int freedom, float prior, double scale) =>
        SpecialFunctions.GammaLn((prior + freedom) / 2)
        - SpecialFunctions.GammaLn(prior / 2)
        - freedom / 2.0 * Math.Log(prior * scale);
}
