using MathNet.Numerics.Distributions;

namespace PhyloEpi.Tracks.Model.Simulation.Designs;

/// <summary>Draws the reads of a <see cref="StudyPlan"/>, one chromosome at a time.</summary>
public sealed class PlanSimulator(StudyPlan plan)
{
    private const double Dispersion = 0.01;

    // The poor library has this share of the molecules, and reads each of them up to so many times.
    private const double PoorLibraryMolecules = 0.2;
    private const int MostCopies = 10;

    public IReadOnlyList<Sample> Samples { get; } = plan.Samples();

    /// <param name="chromosome">Its number, which picks its random numbers.</param>
    /// <param name="places">How many get a planted change.</param>
    /// <returns>Each change's delta is what its sites had room for.</returns>
    public (ReadCounts Reads, List<PlantedChange> Changes) Simulate(int chromosome, Background background, int places)
    {
        var random = Mixer.RandomFor(plan.Seed, chromosome);
        var changes = new ChangePlanter(plan, background, random).Plant(places);
        double[][] levels = [.. Samples.Select(sample => LevelsOf(sample.Node, background, changes))];
        new CohortEffects(plan, Samples, background, levels, random).Apply();

        var sites = background.Starts.Length;
        var reads = ReadCounts.Empty(Samples, background.Starts);
        for (var sample = 0; sample < Samples.Count; sample++)
        {
            var isPoor = plan.Cohort == Cohort.Duplicates && sample == plan.OddCellType * plan.Replicates;
            for (var site = 0; site < sites; site++)
            {
                var level = Scatter(random, levels[sample][site]);
                var (methylated, total) = isPoor ? DrawDuplicated(random, level) : Draw(random, level, plan.Depth);
                reads.Methylated[sample][site] = methylated;
                reads.Total[sample][site] = total;
            }
        }

        PlantedChange Achieved(PlantedChange change) => change with
        {
            Delta = background.Achieved(change.FirstSite..(change.FirstSite + change.Sites), change.Delta),
        };

        return (reads, [.. changes.OrderBy(change => change.FirstSite).Select(Achieved)]);
    }

    private static double Scatter(Random random, double level)
    {
        if (level <= 0 || level >= 1)
        {
            return Math.Clamp(level, 0, 1);
        }

        var urn = 1 / Dispersion - 1;
        return Beta.Sample(random, urn * level, urn * (1 - level));
    }

    private static (int Methylated, int Total) Draw(Random random, double level, double depth)
    {
        var total = Math.Min(Poisson.Sample(random, depth), Draws.MaxTrials);
        return (random.Binomial(total, level), total);
    }

    private (int Methylated, int Total) DrawDuplicated(Random random, double level)
    {
        var molecules = Draw(random, level, PoorLibraryMolecules * plan.Depth);
        int Copies(int count) => Enumerable.Range(0, count).Sum(_ => random.Next(1, MostCopies + 1));
        var methylated = Copies(molecules.Methylated);
        return (methylated, methylated + Copies(molecules.Total - molecules.Methylated));
    }

    private double[] LevelsOf(int node, Background background, List<PlantedChange> changes)
    {
        double[] levels = [.. background.Levels];
        foreach (var change in changes)
        {
            // Each branch of the path takes an equal step, which all its descendants inherit.
            int[] path = [.. plan.Tree.PathUp(change.Branch, change.Since)];
            var shift = change.Delta * path.Count(step => plan.Tree.IsBelow(node, step)) / path.Length;
            foreach (ref var level in levels.AsSpan(change.FirstSite, change.Sites))
            {
                level = Math.Clamp(level + shift, 0, 1);
            }
        }

        return levels;
    }
}
