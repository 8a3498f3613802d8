using MathNet.Numerics.Distributions;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Samples;

namespace PhyloEpi.Tracks.Model.Tests.Samples;

public enum Donors
{
    None,

    /// <summary>Every donor gives every cell type.</summary>
    Crossed,

    /// <summary>The same, but the sheet does not say so.</summary>
    CrossedUnnamed,

    /// <summary>Each sample has a donor of its own, with private variants.</summary>
    Own,

    /// <summary>The same, but 30% of donors carry each variant.</summary>
    SharedVariants,

    /// <summary>The replicates of a cell type come from one donor.</summary>
    PerCellType,
}

/// <summary>Simulated reads on a still background, with runs of sites shifted below branches and in donors.</summary>
internal sealed record MadeUpStudy(LineageTree Tree, int Seed = 1)
{
    private const int RunLength = 8;
    private const double VariantRuns = 0.015;

    public int Sites { get; init; } = 12_000;

    public int Depth { get; init; } = 30;

    public int Replicates { get; init; } = 2;

    public int RegionsPerBranch { get; init; } = 10;

    public Donors Donors { get; init; }

    /// <summary>Without counts, levels have normal errors as on an array.</summary>
    public bool HasCounts { get; init; } = true;

    public Func<int, bool> IsSampled { get; init; } = _ => true;

    /// <summary>Alters a node's true level at every site.</summary>
    public Func<int, double, double> Trend { get; init; } = (_, level) => level;

    public static LineageTree TreeOf(params int[] parents) =>
        new([.. parents.Select((parent, node) => ($"n{node}", parent))]);

    /// <summary>Each node hangs on one of the nodes between the one before it and the root.</summary>
    public static LineageTree RandomTree(int nodes, int seed)
    {
        var random = new Random(seed);
        List<int> parents = [LineageTree.NoParent];
        while (parents.Count < nodes)
        {
            var parent = parents.Count - 1;
            while (parent != LineageTree.Root && random.NextDouble() < 0.5)
            {
                parent = parents[parent];
            }

            parents.Add(parent);
        }

        return TreeOf([.. parents]);
    }

    public SitePanel Draw()
    {
        var random = new Random(Seed);
        Sample[] samples =
        [
            .. from node in Enumerable.Range(0, Tree.Count).Where(IsSampled)
               from replicate in Enumerable.Range(1, Replicates)
               let name = $"{Tree.Names[node]}_{replicate}"
               select new Sample(name, node, HasCounts) { Donor = DonorOf(node, replicate) },
        ];
        var byDonor = samples.Select(sample => sample.Donor).Distinct().ToList();
        var branches = Tree.Branches.SelectMany(branch => Enumerable.Repeat(branch, RegionsPerBranch))
            .Concat(Enumerable.Repeat(Tree.Count, Sites)).Take(Sites / RunLength).ToArray();
        random.Shuffle(branches);

        var panel = new SitePanel(
            Donors == Donors.CrossedUnnamed ? [.. samples.Select(sample => sample with { Donor = null })] : samples,
            Array.ConvertAll(samples, _ => new float[Sites]),
            Array.ConvertAll(samples, _ => new float[Sites]));
        foreach (var (run, branch) in branches.Index())
        {
            var baseline = random.NextDouble() < 0.2 ? 0.01 : Beta.Sample(random, 4, 1.3);
            var direction = baseline < 0.5 ? 1 : -1;
            var variants = Variants(random, byDonor.Count);
            foreach (var (index, sample) in samples.Index())
            {
                var isBelow = branch <= sample.Node && sample.Node < Tree.SubtreeEnd(branch);
                var shift = (isBelow ? 0.4 : 0) + variants[byDonor.IndexOf(sample.Donor)];
                DrawRun(random, panel, index, run, Trend(sample.Node, Math.Clamp(baseline + direction * shift, 0, 1)));
            }
        }

        return panel;
    }

    private string? DonorOf(int node, int replicate) => Donors switch
    {
        Donors.None => null,
        Donors.Crossed or Donors.CrossedUnnamed => $"d{replicate}",
        Donors.PerCellType => $"d{node}",
        _ => $"d{node}_{replicate}",
    };

    private double[] Variants(Random random, int donors)
    {
        var size = 0.2 + 0.3 * random.NextDouble();
        var isCommon = random.NextDouble() < VariantRuns / 0.3;
        var chance = Donors switch
        {
            Donors.None => 0,
            Donors.SharedVariants => isCommon ? 0.3 : 0,
            _ => VariantRuns,
        };
        return [.. Enumerable.Range(0, donors).Select(_ => random.NextDouble() < chance ? size : 0)];
    }

    private void DrawRun(Random random, SitePanel panel, int sample, int run, double level)
    {
        for (var site = run * RunLength; site < (run + 1) * RunLength; site++)
        {
            var depth = HasCounts ? random.Next(Depth / 2, Depth * 3 / 2 + 1) : CountSource.NominalDepth;
            var seen = HasCounts
                ? (double)Binomial.Sample(random, level, depth) / depth
                : Normal.Sample(random, level, 0.03);
            panel.Levels[sample][site] = (float)Math.Clamp(seen, 0, 1);
            panel.Depths[sample][site] = depth;
        }
    }
}
