using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Noise;
using static PhyloEpi.Tracks.Model.Tests.CountStudies;

namespace PhyloEpi.Tracks.Model.Tests.Noise;

public sealed class NoiseFitTests
{
    private static readonly LineageTree Lineage = Tree(-1, 0, 1, 1, 0);
    private static readonly Sample[] TwoOfEach = SamplesAt(0, 0, 1, 1, 2, 2, 3, 3, 4, 4);

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.06)]
    public void DispersionIsLearntFromReplicates(double dispersion)
    {
        // Cell types differ widely, and that must not count as noise.
        var reads = Reads(TwoOfEach, 3000, 40, (node, _) => 0.3 + 0.1 * node, dispersion);
        var (dispersions, correlation) = NoiseFit.Fit(Lineage, TwoOfEach, [reads]);
        Assert.All(dispersions, found => Assert.InRange(found, 0.7 * dispersion, 1.3 * dispersion));
        Assert.InRange(correlation.Share, 0, 0.05);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(4)]
    public void ANoisyLibraryIsFoundWithoutReplicates(int noisy)
    {
        var samples = SamplesAt(0, 1, 2, 3, 4);
        var reads = Reads(samples, 3000, 40, (_, site) => Baseline(site));
        var poor = Reads(samples, 3000, 40, (_, site) => Baseline(site), dispersion: 0.15);
        reads.Methylated[noisy] = poor.Methylated[noisy];

        var (dispersions, _) = NoiseFit.Fit(Lineage, samples, [reads]);

        Assert.InRange(dispersions[noisy], 0.11, 0.2);
        Assert.All(dispersions.Where((_, node) => node != noisy), found => Assert.InRange(found, 0.005, 0.02));
    }

    [Fact]
    public void TheNullKeepsDepthDispersionAndCorrelation()
    {
        var reads = Reads(TwoOfEach, 4000, 40, (node, _) => 0.3 + 0.1 * node);
        var noise = StudyNoise.WithoutTrends(Array.ConvertAll(TwoOfEach, _ => 0.032f), new(0.6f, 64));
        var bins = Array.ConvertAll(TwoOfEach, _ => Arrays.Of(reads.SiteCount, _ => LevelGrid.BinOf(0.5)));

        var redrawn = new NullReads(noise, new bool[TwoOfEach.Length]).Draw(reads, bins, seed: 1);

        var (dispersions, correlation) = NoiseFit.Fit(Lineage, TwoOfEach, [redrawn]);
        Assert.Equal(reads.Total, redrawn.Total);
        Assert.Equal(0.032, dispersions.Average(), 0.006);
        Assert.Equal(0.6 * Math.Exp(-12.0 / 64), correlation.At(12), 0.08);
        Assert.Equal(redrawn.Methylated[0].Average(), redrawn.Methylated[^1].Average(), 0.6);
    }
}
