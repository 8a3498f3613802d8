using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Annotation;
using PhyloEpi.Tracks.Model.Simulation.Designs;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Simulation;

/// <summary>A study with donors and planted changes on a still background, written as input files.</summary>
public sealed class PlannedStudy
{
    /// <summary>Each chromosome is simulated in memory.</summary>
    public const int MostSites = 250_000;

    // One site in so many is drawn on a sex chromosome.
    private const int SitesPerSexLinkedSite = 20;

    private readonly StudyPlan plan;
    private readonly List<(Chromosome Chromosome, Background Background)> chromosomes;

    private PlannedStudy(StudyPlan plan, List<(Chromosome, Background)> chromosomes)
    {
        this.plan = plan;
        this.chromosomes = chromosomes;
    }

    public int Sites => chromosomes.Sum(chromosome => chromosome.Background.Starts.Length);

    /// <summary>
    /// On drawn positions and levels: at the start of the longest autosome, and of X if there is one.
    /// </summary>
    public static PlannedStudy OnDrawnSites(StudyPlan plan, Genome genome, int sites)
    {
        var longestFirst = genome.Chromosomes.OrderByDescending(chromosome => chromosome.Length).ToList();
        var autosome = longestFirst.First(chromosome => !SexChromosomes.Includes(chromosome.Name));
        var sexLinked = longestFirst.Find(chromosome => SexChromosomes.Includes(chromosome.Name));
        var sexLinkedSites = sexLinked is null ? 0 : sites / SitesPerSexLinkedSite;
        var background = sites <= MostSites ? Background.Draw(sites - sexLinkedSites, false, plan.Seed) : null;
        if (background is null || background.Starts[^1] + Interval.SiteLength > autosome.Length)
        {
            throw new InputException($"--design takes at most {MostSites:N0} sites, which must fit on "
                + $"{autosome.Name}, {Background.MeanSpacing} bases apart. Give fewer --sites.");
        }

        List<(Chromosome, Background)> chromosomes = [(autosome, background)];
        if (sexLinkedSites > 0)
        {
            chromosomes.Add((sexLinked!, Background.Draw(sexLinkedSites, true, plan.Seed)));
        }

        return new PlannedStudy(plan, chromosomes);
    }

    /// <param name="path">A bedGraph of levels.</param>
    public static PlannedStudy OnGivenSites(StudyPlan plan, Genome genome, string path)
    {
        List<(Chromosome, Background)> chromosomes = [];
        foreach (var sites in LevelGraph.Read(path, genome, MostSites).GroupBy(site => site.Chromosome))
        {
            int[] starts = [.. sites.Select(site => site.Start)];
            double[] levels = [.. sites.Select(site => site.Level)];
            chromosomes.Add((sites.Key, new Background(starts, levels, SexChromosomes.Includes(sites.Key.Name))));
        }

        return new PlannedStudy(plan, chromosomes);
    }

    /// <param name="places">How many get a planted change.</param>
    /// <returns>The number of changes that found room.</returns>
    public int Write(string folder, int places, int threads, IBuildProgress progress)
    {
        var simulator = new PlanSimulator(plan);
        using var calls = SimulatedFolder.Create(folder, plan.Tree, simulator.Samples);
        var shares = Shares.Of(places, chromosomes.ConvertAll(chromosome => chromosome.Background.Starts.Length));
        progress.Begin("Simulating reads", Sites);
        var planted = 0;
        foreach (var ((chromosome, background), share) in chromosomes.Zip(shares))
        {
            var (reads, changes) = simulator.Simulate(chromosome.Index, background, share);
            calls.Write(chromosome, reads, changes, threads);
            planted += changes.Count;
            progress.Advance(reads.SiteCount);
        }

        return planted;
    }
}
