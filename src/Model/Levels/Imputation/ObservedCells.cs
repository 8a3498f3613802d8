using System.Numerics;
using PhyloEpi.Tracks.Model.Levels.Inference;
using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Levels.Imputation;

/// <summary>
/// What each cell type shows in a stretch, and the depth to expect of it. Arrays are by node and then by site.
/// </summary>
internal sealed class ObservedCells
{
    private static readonly float[] Logs = Arrays.Of(1024, count => MathF.Log(Math.Max(count, 1)));

    private readonly float[] typicalLogDepths;
    private readonly float[][] usualExcess;

    public ObservedCells(ModelTables tables, float[] typicalLogDepths, ReadCounts reads)
    {
        this.typicalLogDepths = typicalLogDepths;
        Levels = Arrays.Zeros<double>(tables.Tree.Count, reads.SiteCount);
        Excess = Arrays.Zeros<float>(tables.Tree.Count, reads.SiteCount);
        CoveredNodes = new int[reads.SiteCount];
        var excessSums = new float[reads.SiteCount];
        for (var node = 0; node < Levels.Length; node++)
        {
            reads.Levels(node, Levels[node]);
            var depths = Depths(reads, tables.Replicates[node]);
            for (var site = 0; site < depths.Length; site++)
            {
                if (depths[site] > 0)
                {
                    Excess[node][site] = Log(depths[site]) - typicalLogDepths[node];
                    excessSums[site] += Excess[node][site];
                    CoveredNodes[site]++;
                }
            }
        }

        usualExcess = LevelVector.Columns(tables.Tree.Count, reads.SiteCount);
        for (var node = 0; node < Levels.Length; node++)
        {
            for (var site = 0; site < excessSums.Length; site++)
            {
                var others = CoveredNodes[site] - (Covers(node, site) ? 1 : 0);
                usualExcess[node][site] = (excessSums[site] - Excess[node][site]) / Math.Max(1, others);
            }
        }
    }

    /// <summary>The observed level, or NaN.</summary>
    public double[][] Levels { get; }

    /// <summary>The log depth over the cell type's typical one; 0 without reads.</summary>
    public float[][] Excess { get; }

    /// <summary>By site.</summary>
    public int[] CoveredNodes { get; }

    /// <summary>
    /// Each cell type's mean log depth where it has reads. One with no reads gets the mean of the others.
    /// </summary>
    public static float[] TypicalLogDepths(ModelTables tables, ReadCounts[] stretches)
    {
        float? MeanLogDepth(int[] replicates) => stretches
            .SelectMany(reads => Depths(reads, replicates))
            .Where(depth => depth > 0)
            .Average(depth => (float?)Log(depth));

        var means = Array.ConvertAll(tables.Replicates, MeanLogDepth);
        var overall = means.Average() ?? 0;
        return Array.ConvertAll(means, mean => mean ?? overall);
    }

    public bool Covers(int node, int site) => !double.IsNaN(Levels[node][site]);

    /// <summary>The mean excess of the other cell types: a cell's own depth never enters its forecast.</summary>
    public float UsualExcess(int node, int site) => usualExcess[node][site];

    public float UsualLogDepth(int node, int site) => typicalLogDepths[node] + UsualExcess(node, site);

    public Vector<float> UsualLogDepths(int node, int first) =>
        new Vector<float>(typicalLogDepths[node]) + new Vector<float>(usualExcess[node], first);

    private static float Log(int depth) => Logs[Math.Min(depth, Logs.Length - 1)];

    private static int[] Depths(ReadCounts reads, int[] replicates)
    {
        var depths = new int[reads.SiteCount];
        foreach (var sample in replicates.Select(sample => new SampleReads(reads, sample)))
        {
            for (var site = 0; site < depths.Length; site++)
            {
                depths[site] += sample.Depth(site);
            }
        }

        return depths;
    }
}
