using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Model.Simulation.Designs;

/// <summary>The CpGs of one chromosome, with the levels that all cell types start from.</summary>
public sealed record Background(int[] Starts, double[] Levels, bool IsSexChromosome = false)
{
    public const int MeanSpacing = 130;

    private const int MinRunSites = 5;
    private const int MaxRunSites = 10;

    private const double MeanDomainSites = 12;
    private const double UnmethylatedShare = 0.15;
    private const double PartialShare = 0.15;

    /// <summary>Like a whole genome's: mostly methylated, in domains of about a dozen CpGs.</summary>
    public static Background Draw(int sites, bool isSexChromosome, int seed)
    {
        var random = Mixer.RandomFor(seed, isSexChromosome ? -2 : -3);
        var starts = new int[sites];
        var levels = new double[sites];
        var state = MethylationState.Methylated;
        var chances = new PerState(UnmethylatedShare, PartialShare, 1 - UnmethylatedShare - PartialShare);
        for (var site = 0; site < sites; site++)
        {
            var gap = SiteLayout.ClosestSpacing + (int)random.Exponential(MeanSpacing - SiteLayout.ClosestSpacing);
            starts[site] = site == 0 ? gap : starts[site - 1] + gap;
            state = random.Chance(1 / MeanDomainSites) ? random.State(chances) : state;
            levels[site] = ReadSampler.DrawLevel(random, state);
        }

        return new Background(starts, levels, isSexChromosome);
    }

    /// <summary>Cuts the sites into runs of 5 to 10.</summary>
    internal List<Range> Runs(Random random)
    {
        List<Range> runs = [];
        var first = 0;
        while (first + MaxRunSites <= Starts.Length)
        {
            var end = first + random.Next(MinRunSites, MaxRunSites + 1);
            runs.Add(first..end);
            first = end;
        }

        return runs;
    }

    /// <summary>The mean shift that the sites have room for.</summary>
    internal double Achieved(Range sites, double shift) =>
        Levels[sites].Average(level => Math.Clamp(level + shift, 0, 1) - level);
}
