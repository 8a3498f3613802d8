namespace PhyloEpi.Tracks.Model.Samples;

/// <summary>
/// How far each sample's levels lie from the consensus, apart from its genome-wide trend. A cell type that has lost
/// methylation everywhere would otherwise seem related to every other that has.
/// </summary>
/// <param name="Values">By sample and then site; 0 where the sample has no weight.</param>
internal sealed record Departures(SitePanel Panel, float[] Consensus, float[][] Values)
{
    private const int TrendSites = 16_384;

    public static Departures Of(SitePanel panel)
    {
        var consensus = panel.Consensus();
        var values = new float[panel.Samples.Count][];
        for (var sample = 0; sample < values.Length; sample++)
        {
            values[sample] = FromTrend(panel.Levels[sample], panel.Depths[sample], consensus);
        }

        return new Departures(panel, consensus, values);
    }

    private static float[] FromTrend(float[] levels, float[] depths, float[] consensus)
    {
        var trend = new Line();
        var step = Math.Max(1, levels.Length / TrendSites);
        for (var site = 0; site < levels.Length; site += step)
        {
            var weight = SitePanel.Weight(depths[site]);
            if (weight > 0)
            {
                trend.Add(consensus[site], levels[site] - consensus[site], weight);
            }
        }

        var intercept = trend.Points > 0 ? (float)trend.Intercept : 0;
        var slope = 1 + (float)trend.Slope;
        var departures = new float[levels.Length];
        for (var site = 0; site < levels.Length; site++)
        {
            if (SitePanel.Weight(depths[site]) > 0)
            {
                departures[site] = levels[site] - intercept - slope * consensus[site];
            }
        }

        return departures;
    }
}
