namespace PhyloEpi.Tracks.Regions;

/// <summary>The thresholds of the paper's section 3.3.</summary>
/// <param name="MaxGap">The most bases from one C to the next within a region.</param>
/// <param name="MinLength">The fewest bases from a region's first C through its last G.</param>
/// <param name="FastFraction">A region is dynamic if more than this share of its sites is fast.</param>
public sealed record RegionRules(int MaxGap = 20, int MinLength = 50, double FastFraction = 0.5)
{
    /// <summary>The largest <see cref="MaxGap"/>: a dataset keeps no conservation for a longer gap.</summary>
    public const int GapLimit = 1000;
}

/// <summary>A maximal run of closely spaced sites.</summary>
public readonly record struct SiteRun(Interval Span, int Sites, int FastSites)
{
    public double FastFraction => (double)FastSites / Sites;

    public bool IsDynamic(RegionRules rules) => FastFraction > rules.FastFraction;
}

/// <summary>Finds the dense runs among one chromosome's sites, fed to it in order with repeats left out.</summary>
public sealed class RegionCaller(RegionRules rules)
{
    private int firstStart;
    private int lastStart;
    private int sites;
    private int fastSites;

    /// <summary>Where the run that has not yet ended began.</summary>
    public int? OpenRunStart => sites > 0 ? firstStart : null;

    /// <summary>Takes the next site, and returns the run before it if that has just ended and is long enough.</summary>
    public SiteRun? Add(int start, bool isFast)
    {
        var ended = start - lastStart > rules.MaxGap ? Finish() : null;
        if (sites == 0)
        {
            firstStart = start;
        }

        lastStart = start;
        sites++;
        fastSites += isFast ? 1 : 0;
        return ended;
    }

    /// <summary>Ends the open run, and returns it if it is long enough.</summary>
    public SiteRun? Finish()
    {
        var run = new SiteRun(new Interval(firstStart, lastStart + Interval.SiteLength), sites, fastSites);
        sites = 0;
        fastSites = 0;
        return run.Sites > 0 && run.Span.Length >= rules.MinLength ? run : null;
    }
}
