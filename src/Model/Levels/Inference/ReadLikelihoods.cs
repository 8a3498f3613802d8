using System.Numerics;
using System.Runtime.InteropServices;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Levels.Inference;

/// <summary>The likelihood of each node's own reads at each hidden level, for a stretch of sites.</summary>
internal sealed class ReadLikelihoods(LineageTree tree)
{
    // No level is less likely than this share of the best, so that a node's reads can be divided out again.
    private const float Least = 1e-12f;

    private const int FoursOfLevels = LevelGrid.Count / 4;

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

        Span<Vector4> logsBySite = stackalloc Vector4[LevelVector.Lanes * FoursOfLevels];
        for (var node = 0; node < tree.Count; node++)
        {
            var replicates = Array.ConvertAll(
                tables.Replicates[node],
                sample => (Reads: new SampleReads(reads, sample), Noise: tables.Noise[sample]));
            for (var first = 0; first < sites; first += LevelVector.Lanes)
            {
                logsBySite.Clear();
                foreach (ref readonly var replicate in replicates.AsSpan())
                {
                    AddLogChances(logsBySite, replicate.Reads, first, replicate.Noise);
                }

                Transpose(logsBySite, MemoryMarshal.Cast<LevelVector, Vector4>(Block(first).Slice(node, 1)));
                Block(first)[node].Exponentiate(Least);
            }
        }
    }

    private static void AddLogChances(Span<Vector4> logsBySite, in SampleReads reads, int first, ReadNoise noise)
    {
        var lanes = Math.Min(LevelVector.Lanes, reads.SiteCount - first);
        for (var lane = 0; lane < lanes; lane++)
        {
            var (methylated, depth) = reads[first + lane];
            var own = MemoryMarshal.Cast<float, Vector4>(noise.LogChances(methylated, depth))[..FoursOfLevels];
            var sums = logsBySite.Slice(lane * FoursOfLevels, FoursOfLevels);
            for (var four = 0; four < FoursOfLevels; four++)
            {
                sums[four] += own[four];
            }
        }
    }

    // Four sites by four levels at a time.
    private static void Transpose(ReadOnlySpan<Vector4> bySite, Span<Vector4> byLevel)
    {
        const int Site = FoursOfLevels;
        var level = LevelVector.Lanes / 4;
        for (var fourSites = 0; fourSites < level; fourSites++)
        {
            for (var fourLevels = 0; fourLevels < FoursOfLevels; fourLevels++)
            {
                var from = bySite.Slice((4 * fourSites * Site) + fourLevels, (3 * Site) + 1);
                var to = byLevel.Slice((4 * fourLevels * level) + fourSites, (3 * level) + 1);
                var turned = Matrix4x4.Transpose(Matrix4x4.Create(from[0], from[Site], from[2 * Site], from[3 * Site]));
                (to[0], to[level], to[2 * level], to[3 * level]) = (turned.X, turned.Y, turned.Z, turned.W);
            }
        }
    }
}
