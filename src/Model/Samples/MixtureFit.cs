namespace PhyloEpi.Tracks.Model.Samples;

/// <param name="Share">0 at the sample's replicates, and 1 at the source.</param>
/// <param name="Score">The share over its standard error among the genome's blocks.</param>
/// <param name="Breadth">
/// About the root of the number of blocks that it rests on. One locus can give an exact share.
/// </param>
internal sealed record Mixture(int Sample, int Source, double Share, double Score, double Breadth)
{
    public double Clarity => Score * Breadth;
}

/// <summary>
/// Measures how far a sample has moved from its replicates towards another cell type, at the sites that mark that cell
/// type. The marks are picked by other samples than those that are measured, so that no noise can pose as a move.
/// </summary>
internal sealed class MixtureFit
{
    // A mark differs by this much from the mean of the other cell types, and from the sample's own.
    private const float MinMark = 0.15f;
    private const int MaxPeers = 24;

    // The variance between libraries, as a share of that of one read, and a floor under it.
    private const float Dispersion = 0.02f;
    private const float MinVariance = 0.002f;

    // If a library of the study spilled into the sample, the marks that it picks show its noise too, and overstate the
    // share. So the share is at most this many times that at the other half's marks.
    private const double MaxExcess = 1.15;

    private readonly Profiles profiles;
    private readonly Labels labels;
    private readonly int sample;
    private readonly int[] own;
    private readonly float[] start;
    private readonly float[] middle;
    private readonly float[] weights;

    /// <param name="noises">See <see cref="Scatter.Noises"/>.</param>
    public MixtureFit(Profiles profiles, Labels labels, int sample, double[] noises)
    {
        this.profiles = profiles;
        this.labels = labels;
        this.sample = sample;
        own = [sample, .. labels.Replicates(sample)];
        start = profiles.Mean(labels.Replicates(sample), profiles.Values);

        // Only a mean that is weighted by precision says nothing of which replicate lies on which side of it.
        middle = profiles.Mean(own, profiles.Values, one => noises[one] > 1 ? 1 / (float)noises[one] : 1);
        weights = Weights();
    }

    public Mixture Towards(int source)
    {
        var peers = Spread.Evenly([.. labels.Trusted.Except(own).Except(labels.Of(source))], MaxPeers);
        var rest = profiles.Mean(peers, profiles.Values);
        var halves = Array.ConvertAll(Halves(labels.Of(source)), half =>
            Measure(profiles.Mean(half.Markers, profiles.Values), profiles.Mean(half.Targets, profiles.Values), rest));
        var moves = Arrays.Of(Profiles.Blocks, block => halves.Sum(half => half.Moves[block]));
        var ways = Arrays.Of(Profiles.Blocks, block => halves.Sum(half => half.Ways[block]));
        var share = moves.Sum() / ways.Sum();
        var least = halves.Min(half => half.Moves.Sum() / half.Ways.Sum());

        // A few blocks can agree by chance, so the error is never taken to be less than that of the reads.
        var scatter = Norm(moves.Zip(ways, (move, way) => move - share * way));
        var error = Math.Max(scatter, halves.Sum(half => half.Error));
        var breadth = Math.Min(moves.Sum() / Norm(moves), ways.Sum() / Norm(ways));
        return new Mixture(sample, source, Math.Min(share, MaxExcess * least), moves.Sum() / error, breadth);
    }

    /// <summary>By block, the sample's move at the marks and the whole way there; and the moves' error.</summary>
    private (double[] Moves, double[] Ways, double Error) Measure(float[] marker, float[] target, float[] rest)
    {
        var moves = new double[Profiles.Blocks];
        var ways = new double[Profiles.Blocks];
        var variance = 0.0;
        for (var site = 0; site < weights.Length; site++)
        {
            var mark = marker[site] - rest[site];
            var way = weights[site] * mark * (target[site] - start[site]);
            if (Math.Min(Math.Abs(mark), Math.Abs(marker[site] - middle[site])) >= MinMark && float.IsFinite(way))
            {
                var block = profiles.BlockOfSite[site];
                moves[block] += weights[site] * mark * (profiles.Values[sample][site] - start[site]);
                ways[block] += way;
                variance += weights[site] * mark * mark;
            }
        }

        return (moves, ways, Math.Sqrt(variance));
    }

    private static double Norm(IEnumerable<double> values) => Math.Sqrt(values.Sum(value => value * value));

    /// <summary>Each half of the source's replicates picks the marks at which the other half is measured.</summary>
    private static (int[] Markers, int[] Targets)[] Halves(int[] source)
    {
        var first = source[..(source.Length / 2)];
        var second = source[(source.Length / 2)..];
        return first is [] ? [(source, source)] : [(first, second), (second, first)];
    }

    /// <summary>
    /// The inverse variance of the sample's difference from its replicates: high near levels of 0 and 1.
    /// </summary>
    private float[] Weights()
    {
        var depths = profiles.Panel.Depths;
        var levels = profiles.Mean(own, profiles.Panel.Levels);
        var inverses = new float[profiles.SiteCount];
        for (var site = 0; site < inverses.Length; site++)
        {
            var reads = 0f;
            foreach (var replicate in own)
            {
                reads += depths[replicate][site];
            }

            var level = (levels[site] * reads + 1) / (reads + 2);
            var sampling = 1 / depths[sample][site] + 1 / (reads - depths[sample][site]);
            var variance = level * (1 - level) * (sampling + 2 * Dispersion) + MinVariance;
            inverses[site] = profiles.Weights[sample][site] > 0 ? 1 / variance : 0;
        }

        return inverses;
    }
}
