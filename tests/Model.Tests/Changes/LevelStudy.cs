using MathNet.Numerics.Distributions;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Tests.Changes;

public enum Assay
{
    Reads,
    LevelsOfReads,
    Array,
    SummedCounts,
}

/// <summary>Simulated sites that lie far apart, measured by any assay, drawn without any of the model's code.</summary>
internal sealed class LevelStudy(LineageTree tree, (int Node, Assay Assay)[] samples, int seed = 1)
{
    public const int Sites = 2000;

    private const int Spacing = 20_000;
    private const int RegionLength = 300;
    private const int CpgsOnARead = 6;

    private readonly Random random = new(seed);

    /// <summary>One site in so many changes, on each branch in turn.</summary>
    public int ChangeEvery { get; init; } = int.MaxValue;

    public double Shift { get; init; } = 0.4;

    public int? ChangedBranch(int site) =>
        site % ChangeEvery == ChangeEvery - 1 ? 1 + site / ChangeEvery % (tree.Count - 1) : null;

    public CountSource Draw()
    {
        var reads = ReadCounts.Empty([.. samples.Select(Describe)], Arrays.Of(Sites, site => site * Spacing));
        for (var site = 0; site < Sites; site++)
        {
            var baseline = random.Next(3) switch { 0 => 0.04, 1 => 0.93, _ => 0.15 + 0.7 * random.NextDouble() };
            var donorSpread = 0.2 / Math.Sqrt(Gamma.Sample(random, 2.5, 2.5));
            var probeBias = Normal.Sample(random, 0, 0.4);
            foreach (var (sample, (node, assay)) in samples.Index())
            {
                var isChanged = ChangedBranch(site) is { } branch && tree.IsBelow(node, branch);
                var level = isChanged ? baseline + Math.CopySign(Shift, 0.5 - baseline) : baseline;
                var ofDonor = Nudged(Math.Clamp(level, 0.02, 0.98), Normal.Sample(random, 0, donorSpread));
                (reads.Methylated[sample][site], reads.Total[sample][site]) = Measure(assay, ofDonor, probeBias);
            }
        }

        var areRegions = samples.All(sample => sample.Assay == Assay.SummedCounts);
        int[]? ends = areRegions ? Array.ConvertAll(reads.Starts, start => start + RegionLength) : null;
        return CountSource.Of([reads with { Ends = ends }]);
    }

    private static Sample Describe((int Node, Assay Assay) sample, int index) =>
        new($"s{index}", sample.Node, sample.Assay is Assay.Reads or Assay.SummedCounts)
        {
            Unit = sample.Assay switch
            {
                Assay.Array => SiteUnit.Probe,
                Assay.SummedCounts => SiteUnit.Region,
                _ => SiteUnit.Cpg,
            },
        };

    private static double Nudged(double level, double logOdds) => 1 / (1 + (1 - level) / level * Math.Exp(-logOdds));

    private static (int, int) AsLevel(double level) => ((int)(level * ReadCounts.LevelScale), ReadCounts.LevelScale);

    private (int Methylated, int Total) Measure(Assay assay, double level, double probeBias)
    {
        var depth = random.Next(5, 60);
        var methylated = Binomial.Sample(random, level, depth);
        return assay switch
        {
            Assay.Reads => (methylated, depth),
            Assay.LevelsOfReads => AsLevel((double)methylated / depth),
            Assay.Array => AsLevel(0.08 + 0.8 * Nudged(level, probeBias)),
            _ => (methylated * CpgsOnARead, depth * CpgsOnARead),
        };
    }
}
