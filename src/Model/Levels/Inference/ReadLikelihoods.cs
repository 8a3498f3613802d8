using System.Runtime.InteropServices;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Levels.Inference;

/// <summary>The likelihood of each node's own reads at each hidden level, for a stretch of sites.</summary>
internal sealed class ReadLikelihoods(LineageTree tree)
{
    // No level is less likely than this share of the best, so that a node's reads can be divided out again.
    private const float Least = 1e-12f;

    private LevelVector[] byBlockAndNode = [];

    /// <summary>By node, for the block that begins at a site.</summary>
    public Span<LevelVector> Block(int first) =>
        byBlockAndNode.AsSpan(first / LevelVector.Lanes * tree.Count, tree.Count);

    public void Load(ModelTables tables, ReadCounts reads)
    {
        var sites = LevelVector.Padded(reads.SiteCount);
        if (byBlockAndNode.Length < sites / LevelVector.Lanes * tree.Count)
        {
            byBlockAndNode = new LevelVector[sites / LevelVector.Lanes * tree.Count];
        }

        var logs = new float[sites * LevelGrid.Count];
        for (var node = 0; node < tree.Count; node++)
        {
            Array.Clear(logs);
            foreach (var sample in tables.Replicates[node])
            {
                AddLogChances(logs, new SampleReads(reads, sample), tables.Noise[sample]);
            }

            for (var first = 0; first < sites; first += LevelVector.Lanes)
            {
                var byLevel = MemoryMarshal.Cast<LevelVector, float>(Block(first).Slice(node, 1));
                Transpose(logs.AsSpan(first * LevelGrid.Count), byLevel);
                Block(first)[node].Exponentiate(Least);
            }
        }
    }

    private static void AddLogChances(float[] logs, SampleReads reads, ReadNoise noise)
    {
        for (var site = 0; site < reads.SiteCount; site++)
        {
            var (methylated, depth) = reads[site];
            var ofSite = logs.AsSpan(site * LevelGrid.Count, LevelGrid.Count);
            RowMath.AddScaled(ofSite, noise.LogChances(methylated, depth), 1);
        }
    }

    private static void Transpose(ReadOnlySpan<float> bySite, Span<float> byLevel)
    {
        for (var level = 0; level < LevelGrid.Count; level++)
        {
            var lanes = byLevel.Slice(level * LevelVector.Lanes, LevelVector.Lanes);
            for (var lane = 0; lane < LevelVector.Lanes; lane++)
            {
                lanes[lane] = bySite[lane * LevelGrid.Count + level];
            }
        }
    }
}
