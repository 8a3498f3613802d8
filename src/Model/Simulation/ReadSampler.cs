namespace PhyloEpi.Tracks.Model.Simulation;

/// <summary>How well a cluster is covered.</summary>
/// <param name="Missing">The chance that a cell type has no read at a site.</param>
internal readonly record struct Coverage(double Depth, double Missing)
{
    public static Coverage Deep => new(38, 0);

    /// <summary>A mixture, as in Bock et al. (2012), that leaves 22% of states missing.</summary>
    public static Coverage Draw(Random random)
    {
        var tier = random.NextDouble() switch
        {
            < 0.52 => Deep,
            < 0.74 => new(16, 0.12),
            < 0.82 => new(4, 0.5),
            _ => new Coverage(1.3, 0.88),
        };
        return tier with { Depth = tier.Depth * random.Factor(0.5) };
    }
}

/// <summary>Draws reads into a block of counts whose samples are each node's replicates in turn.</summary>
internal sealed class ReadSampler(Random random, ReadCounts counts, double[] sampleDepthFactors, int replicates)
{
    private const int MaxRedraws = 20;
    private const double ReplicateLoss = 0.06;

    private static readonly StateThresholds Thresholds = new();

    public static double DrawLevel(Random random, MethylationState state) => state switch
    {
        MethylationState.Unmethylated => Math.Min(0.09, random.Exponential(0.015)),
        MethylationState.Methylated => Math.Max(0.82, 1 - random.Exponential(0.06)),
        _ => random.Between(0.15, 0.75),
    };

    /// <summary>Draws depths and reads for one cell type at one site.</summary>
    public void Draw(int site, int node, double level, Coverage coverage)
    {
        var lost = replicates > 1 && random.Chance(ReplicateLoss + coverage.Missing) ? random.Next(replicates) : -1;
        for (var replicate = 0; replicate < replicates; replicate++)
        {
            var sample = (node * replicates) + replicate;
            var depth = coverage.Depth * sampleDepthFactors[sample] * random.Factor(0.35);
            var total = replicate == lost ? 0 : (int)Math.Clamp(Math.Round(depth), 1, Draws.MaxTrials);
            counts.Total[sample][site] = total;
            counts.Methylated[sample][site] = random.Binomial(total, level);
        }
    }

    /// <summary>
    /// Draws until the reads show the given state. The paper's model describes states as they are read, noise
    /// included, so adding noise again would bias a fit to the simulation.
    /// </summary>
    public void DrawShowing(MethylationState state, int site, int node, double level, Coverage coverage)
    {
        for (var redraws = 0; ; redraws++)
        {
            // A lone read cannot show a partial state.
            var extraDepth = redraws < MaxRedraws ? 0 : redraws;
            Draw(site, node, level, coverage with { Depth = coverage.Depth + extraDepth });
            if (Thresholds.StateOf(MeanLevel(site, node)) == state)
            {
                return;
            }
        }
    }

    private double MeanLevel(int site, int node)
    {
        var sum = 0.0;
        var covered = 0;
        for (var sample = node * replicates; sample < (node + 1) * replicates; sample++)
        {
            var total = counts.Total[sample][site];
            if (total > 0)
            {
                sum += (double)counts.Methylated[sample][site] / total;
                covered++;
            }
        }

        return sum / covered;
    }
}
