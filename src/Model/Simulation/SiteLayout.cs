namespace PhyloEpi.Tracks.Model.Simulation;

/// <summary>
/// Places CpGs as reduced-representation sequencing finds them: in clusters, some tight and some loose.
/// </summary>
internal static class SiteLayout
{
    /// <summary>The room that a site needs on average.</summary>
    public const int MinBasesPerSite = 8;

    public const int ClosestSpacing = 2;
    private const double MeanClusterSites = 7;
    private const double TightShare = 0.4;
    private const double TightSpacing = 7;
    private const double LooseSpacing = 55;
    private const double MostRoomForClusters = 0.8;

    /// <summary>
    /// Each site's start within the bases from <paramref name="first"/> on, and whether it opens a cluster.
    /// </summary>
    public static (int[] Starts, bool[] OpensCluster) Draw(Random random, int sites, int first, int bases)
    {
        var gaps = new double[sites];
        var opens = new bool[sites];
        var within = 0.0;
        var between = random.Exponential(1);
        var spacing = 0.0;
        for (var site = 0; site < sites; site++)
        {
            opens[site] = site == 0 || random.Chance(1 / MeanClusterSites);
            if (opens[site])
            {
                spacing = random.Chance(TightShare) ? TightSpacing : LooseSpacing;
                gaps[site] = random.Exponential(1);
                between += gaps[site];
            }
            else
            {
                gaps[site] = random.Exponential(spacing);
                within += gaps[site];
            }
        }

        // Clusters keep their spacing if there is room, and the gaps between them share out the rest.
        var room = bases - ((double)ClosestSpacing * sites);
        var withinScale = Math.Min(1, MostRoomForClusters * room / Math.Max(within, 1));
        var betweenScale = (room - (within * withinScale)) / between;
        var starts = new int[sites];
        var next = first;
        for (var site = 0; site < sites; site++)
        {
            starts[site] = next + (int)(gaps[site] * (opens[site] ? betweenScale : withinScale));
            next = starts[site] + ClosestSpacing;
        }

        return (starts, opens);
    }
}
