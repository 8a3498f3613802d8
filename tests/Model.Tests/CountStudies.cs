using MathNet.Numerics.Distributions;
using PhyloEpi.Tracks.Model.Changes;
using PhyloEpi.Tracks.Model.Levels;
using PhyloEpi.Tracks.Model.Levels.Fitting;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Tests;

/// <summary>Simulated reads from known levels, drawn without any of the model's code.</summary>
internal static class CountStudies
{
    public static CountOptions Options { get; } = new(new StateThresholds());

    public static LineageTree Tree(params int[] parents) =>
        new([.. parents.Select((parent, node) => ($"n{node}", parent))]);

    public static Sample[] SamplesAt(params int[] nodes) =>
        [.. nodes.Select((node, sample) => new Sample($"s{sample}", node))];

    /// <summary>Sites come in clusters of eight, far apart.</summary>
    public static int[] Starts(int sites) => Arrays.Of(sites, site => site / 8 * 5000 + site % 8 * 12);

    /// <summary>A level for each cluster, the same in every cell type.</summary>
    public static double Baseline(int site) => (site / 8 % 4) switch { 0 => 0.02, 1 => 0.92, 2 => 0.3, _ => 0.75 };

    public static ReadCounts Reads(
        Sample[] samples, int sites, int depth, Func<int, int, double> level, double dispersion = 0.01)
    {
        var random = new Random(1);
        var weight = 1 / dispersion - 1;
        var totals = Array.ConvertAll(samples, _ => Arrays.Of(sites, _ => random.Next(depth / 2, depth * 3 / 2 + 1)));
        var methylated = Arrays.Of(samples.Length, sample => Arrays.Of(sites, site =>
        {
            var mean = level(samples[sample].Node, site);
            var scattered = Beta.Sample(random, weight * mean, weight * (1 - mean));
            return Binomial.Sample(random, scattered, totals[sample][site]);
        }));
        return new ReadCounts(samples, Starts(sites), methylated, totals);
    }

    public static (SiteEstimates Estimates, IReadOnlyList<BranchChange> Changes) Analyse(
        LineageTree tree, ReadCounts reads, CountOptions? options = null)
    {
        var source = CountSource.Of([reads]);
        options ??= Options;
        var model = new CountModel(tree, source, CountModelFit.Fit(tree, source, options), options);
        return (model.Infer(new SiteRange(0, 0, reads.SiteCount)), Called(tree, source, options));
    }

    public static List<BranchChange> Called(LineageTree tree, CountSource source, CountOptions? options = null) =>
    [
        .. new ChangeCaller(tree, source, options ?? Options).Call(new Caveats[tree.Count], _ => { })
            .Where(change => change.QValue <= 0.05),
    ];
}
